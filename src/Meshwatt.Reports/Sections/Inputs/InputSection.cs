using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Inputs;

/// <summary>Every input and default of a study, with its files' hashes and the version.</summary>
internal static class InputSection
{
    public const string Title = "Inputs";
    public const string Unlisted =
        "A cost that is not listed is 0, and a limit that is not listed is none. Some defaults have no effect on this study.";

    private const int MostParts = 400;
    private const int LongestValue = 200;

    public static Section[] Of(StudyResult result) => Of(result.Inputs, result.Proof is not null);

    public static Section[] Of(Provenance? inputs, bool isSearch) =>
        inputs is null ? [] : [new(Title, [.. Origin(inputs, isSearch), .. Keys(inputs.Values ?? [])])];

    /// <summary>The version, the command and the files.</summary>
    public static IEnumerable<Block> Origin(Provenance inputs, bool isSearch)
    {
        Fact?[] facts =
        [
            new("Version", $"Meshwatt {ResultFormat.Version}"),
            inputs.Command is null ? null : new("Command", inputs.Command),
            isSearch && inputs.Search is { } options
                ? new(
                    "Search",
                    $"to a gap of {Percent(options.Gap, 4)}, for at most {Amount(options.TimeLimit.TotalSeconds)} s, with "
                        + $"method {ResultFormat.Word(options.Method)}. One that the clock stops may end elsewhere when it is repeated."
                )
                : null,
        ];
        yield return new Facts([.. facts.OfType<Fact>()]);
        if (inputs.Files.Count > 0)
        {
            yield return new Table(
                [new("File"), new("Bytes", IsNumber: true), new("SHA-256")],
                [.. inputs.Files.Select(file => new[] { file.Path, Whole(file.Bytes), file.Sha256 })]
            );
        }
    }

    /// <summary>A row for each part of the case. Parts that are alike, as the nodes of a network file are, share one.</summary>
    private static IEnumerable<Block> Keys(IReadOnlyList<CaseValue> values)
    {
        if (values.Count == 0)
        {
            yield break;
        }

        var parts = values
            .GroupBy(value => value.Part)
            .Select(part => new Part(
                part.Key.Length == 0 ? "case" : part.Key,
                Given(part),
                Pairs(part.Where(value => value.Source == CaseValue.Default))
            ))
            .GroupBy(part => part with { Name = "" }, part => part.Name)
            .ToList();
        yield return new Paragraph($"These are the case's keys, with the defaults of those that it leaves out. {Unlisted}");
        yield return new Table(
            [new("Part of the case"), new("Given"), new("Left to its default")],
            [.. parts.Take(MostParts).Select(alike => new[] { string.Join(", ", alike), alike.Key.Given, alike.Key.Defaults })]
        );
        if (parts.Count > MostParts || values.Any(value => value.Text.Length > LongestValue))
        {
            var rest = parts.Count > MostParts ? $"the other {Count(parts.Count - MostParts, "part")}, and " : "";
            yield return new Paragraph($"report.xlsx has {rest}the long lists in full.");
        }
    }

    private static string Given(IEnumerable<CaseValue> part)
    {
        static string SourceNote(CaseValue value) => value.Source.StartsWith("line ", StringComparison.Ordinal) ? "" : $" ({value.Source})";
        var bySource = part.Where(value => value.Source != CaseValue.Default).GroupBy(SourceNote);
        return string.Join("; ", bySource.Select(same => Pairs(same) + same.Key));
    }

    private static string Pairs(IEnumerable<CaseValue> values) =>
        string.Join(", ", values.Select(value => $"{value.Key}: {Shortened(value.Text)}"));

    private static string Shortened(string text) => text.Length > LongestValue ? text[..LongestValue] + "…" : text;

    private sealed record Part(string Name, string Given, string Defaults);
}
