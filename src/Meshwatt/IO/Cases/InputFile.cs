using System.Text.RegularExpressions;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Meters;
using Meshwatt.IO.Networks;
using Meshwatt.IO.Tables;
using Meshwatt.IO.Urdb;
using Meshwatt.IO.WeatherFiles;
using Meshwatt.Results;

namespace Meshwatt.IO.Cases;

/// <summary>Any file that a user may hand over, told by what it holds.</summary>
internal static partial class InputFile
{
    private const int MostColumns = 40;

    /// <summary>A file that cannot be opened counts as a case, whose reader says why.</summary>
    public static FileKind KindOf(string path)
    {
        var extension = Path.GetExtension(path).ToUpperInvariant();
        if (
            extension is ".YAML" or ".YML"
            || !Fence.Allows(path)
            || !File.Exists(path)
            || (extension.Length == 0 && new FileInfo(path).Length == 0)
        )
        {
            return FileKind.Case;
        }

        // Only the URDB's bulk download may be larger than a table.
        var isBulkDownload = extension == ".JSON" && new FileInfo(path).Length > Table.MaxMegabytes << 20;
        return isBulkDownload ? FileKind.Tariff : Reporting(path, () => KindByContent(path, extension));
    }

    private static FileKind KindByContent(string path, string extension)
    {
        var bytes = TextFile.Bytes(path, Table.MaxMegabytes);
        var text = Workbook.Recognises(bytes) ? null : TextFile.Beginning(bytes);
        return text switch
        {
            null => FileKind.Series,
            _ when text.AsSpan().TrimStart().StartsWith('<') => FileKind.Series,
            _ when CaseKey().IsMatch(text.AsSpan(0, Math.Min(text.Length, 1 << 16))) => FileKind.Case,
            _ when NetworkFile.Recognises(path, text) => FileKind.Network,
            _ when UrdbFacts.Recognises(text) => FileKind.Tariff,
            _ when WeatherFile.Recognises(path, text) => FileKind.Weather,
            _ when extension == ".JSON" || text.AsSpan().TrimStart().StartsWith('{') => FileKind.Case,
            _ => FileKind.Series,
        };
    }

    /// <summary>What a file holds; null for a case.</summary>
    /// <param name="settings">For a series, each <c>KEY=VALUE</c> that a case would write beside the file.</param>
    /// <exception cref="CaseException">The file cannot be used.</exception>
    public static FileFacts? Describe(string path, IReadOnlyList<string> settings) =>
        Snapshot.Ensure(() =>
            KindOf(path) switch
            {
                FileKind.Case => null,
                var kind when kind == FileKind.Series || (kind == FileKind.Weather && settings.Count > 0) => Reporting(
                    path,
                    () => Series(Keys(path, settings)),
                    " (on the command line, --set KEY=VALUE gives such a key)"
                ),
                _ when settings.Count > 0 => throw new CaseException([
                    new("--set", 0, $"it changes a case or says how to read a series, and {path} is neither; remove it"),
                ]),
                FileKind.Weather => Reporting(path, () => WeatherFile.Describe(path)),
                FileKind.Tariff => Reporting(path, () => UrdbFacts.Describe(path)),
                _ => Reporting(path, () => NetworkFile.Describe(NetworkFile.Read(path))),
            }
        );

    /// <summary>The keys of a series that names this file, from settings such as <c>unit=kWh</c>.</summary>
    public static ReadingKeys Keys(string path, IReadOnlyList<string> settings)
    {
        var problems = new Problems(path);
        var tree = settings.Aggregate(new YamlMap(new(path, 0), []), (map, setting) => Overrides.Apply(map, setting, problems));
        var keys = (ReadingKeys)RecordShape.Of(typeof(ReadingKeys)).Read(new(tree), new(tree, "", problems));
        return problems.ErrorCount > 0 ? throw problems.ToException() : keys with { File = path };
    }

    /// <summary>Turns a mistake in a file into the exception that commands report.</summary>
    public static T Reporting<T>(string path, Func<T> read, string keyHint = "")
    {
        try
        {
            return read();
        }
        catch (BadInputException error)
        {
            var namesFile = error.Message.StartsWith(path + " ", StringComparison.Ordinal);
            var message = namesFile ? "it" + error.Message[path.Length..] : error.Message;
            var problem = error.Diagnostic ?? new(path, 0, message);
            throw new CaseException([NamesKey().IsMatch(problem.Message) ? problem with { Message = problem.Message + keyHint } : problem]);
        }
    }

    /// <summary>The main column in full, or else the first, and a line on each of the others.</summary>
    private static FileFacts Series(ReadingKeys keys)
    {
        var files = new SeriesFiles("");
        var columns = keys.Column is null ? files.Open(keys).Columns : [];
        SeriesFacts main;
        var isChoice = false;
        try
        {
            main = new(files, keys);
        }
        catch (ChoiceException) when (columns.Count > 0)
        {
            (main, isChoice) = (new(files, keys with { Column = columns[0].Key }), true);
        }

        string Summary(string column)
        {
            try
            {
                return new SeriesFacts(files, keys with { Column = column }).Summary();
            }
            catch (BadInputException error)
            {
                return $"cannot be read: {error.Message}";
            }
        }

        var facts = main.Describe();
        bool IsShown(string heading) =>
            heading.Length > 0
            && columns.Count(column => column.Heading == heading) == 1
            && (heading == main.Readings.Heading || heading == main.Export?.Readings.Heading);
        var others = columns.Where(column => !IsShown(column.Heading)).ToList();
        if (others.Count == 0 || (columns.Count == 1 && main.Readings.Heading.Length == 0))
        {
            return facts;
        }

        List<FileFact> lines = [.. facts.Facts];
        foreach (var column in others.Take(MostColumns))
        {
            var summary = $"{column.Heading}: {Summary(column.Key)}".TrimStart(':', ' ');
            lines.Add(new($"column_{column.Key}", $"Column {column.Key}", summary));
        }

        var unlisted = others.Count - MostColumns;
        if (unlisted > 0)
        {
            lines.Add(new("more_columns", "And", Wording.Count(unlisted, "more column"), unlisted));
        }

        const string Choice =
            "it has several columns, of which the first is described in full; "
            + "a case chooses one with column, and so does --set column=NAME";
        return facts with { Facts = [.. lines], Warnings = isChoice ? [.. facts.Warnings, Choice] : facts.Warnings };
    }

    [GeneratedRegex(
        @"^[ {]*""?format""?: *1 *(?:[,#}\r]|$)|^nodes:",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CaseKey();

    [GeneratedRegex(@"beside the file|\{file: |where: |stamps: |decimal: ")]
    private static partial Regex NamesKey();
}
