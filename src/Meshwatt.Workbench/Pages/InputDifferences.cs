using System.Security.Cryptography;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using Meshwatt.Workbench.Runs;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Workbench.Pages;

/// <summary>Where the options, keys and files of two runs differ: a row for each key, and for each entry of a long list.</summary>
internal static class InputDifferences
{
    private const int MostRows = 200;
    private const int MostEntries = 24;

    /// <summary>A list of up to this many entries is read at a glance.</summary>
    private const int ShortList = 6;

    public static Section Of(RunStore store, Run first, Run second)
    {
        var (before, after) = (Inputs(store, first), Inputs(store, second));
        List<string[]> rows =
        [
            .. before.Keys.Union(after.Keys).SelectMany(key => Rows(key, before.GetValueOrDefault(key), after.GetValueOrDefault(key))),
        ];
        var table = new Table([new("Input"), new($"Run {first.Id}"), new($"Run {second.Id}")], [.. rows.Take(MostRows)]);
        return new(
            "What differs in the inputs",
            rows.Count == 0 ? [new Paragraph("Nothing: the case, its files and the options are the same.")]
                : rows.Count > MostRows ? [table, new Paragraph($"And {Whole(rows.Count - MostRows)} more.")]
                : [table]
        );
    }

    public static IEnumerable<string[]> Rows(string key, WrittenValue? before, WrittenValue? after) =>
        (before, after) switch
        {
            ({ Entries: { } one }, { Entries: { } other }) when one.Count == other.Count && one.Zip(other, Same).All(same => same) => [],
            ({ Entries: { } one }, { Entries: { } other }) when Math.Max(one.Count, other.Count) > ShortList => Entries(key, one, other),
            ({ } one, { } other) when Same(one.Text, other.Text) => [],
            _ =>
            [
                [key, Describe(before), Describe(after)],
            ],
        };

    private static double? Number(string text) => new Setting("", text).Number;

    private static bool Same(string one, string other) => one == other || (Number(one) is { } number && number == Number(other));

    private static string Describe(WrittenValue? value) =>
        value switch
        {
            null => "not given",
            { Entries: { Count: > MostEntries } entries } when entries.All(entry => Number(entry) is not null) =>
                $"{Whole(entries.Count)} numbers, from {entries.MinBy(Number)} to {entries.MaxBy(Number)}",
            _ => value.Text,
        };

    /// <summary>Names are matched wherever they stand, and numbers by their place.</summary>
    private static IEnumerable<string[]> Entries(string key, IReadOnlyList<string> before, IReadOnlyList<string> after)
    {
        var (gone, added) = (before.Except(after).ToList(), after.Except(before).ToList());
        if (gone.Count + added.Count > 0 && before.Concat(after).All(entry => Number(entry) is null))
        {
            yield return
            [
                $"{key}, only in this run",
                .. new[] { gone, added }.Select(names => string.Join(", ", names.DefaultIfEmpty("none"))),
            ];
            yield break;
        }

        if (before.Count != after.Count)
        {
            yield return [$"{key}, number of entries", Whole(before.Count), Whole(after.Count)];
        }

        string At(IReadOnlyList<string> list, int place) => place < list.Count ? list[place] : "not given";
        var places = Enumerable
            .Range(0, Math.Max(before.Count, after.Count))
            .Where(place => !Same(At(before, place), At(after, place)))
            .ToList();
        foreach (var place in places.Take(MostEntries))
        {
            yield return [$"{key}, entry {Whole(place + 1)}", At(before, place), At(after, place)];
        }

        if (places.Count > MostEntries)
        {
            var rest = Count(places.Count - MostEntries, "more entry differs", "more entries differ");
            yield return [$"{key}: {rest}", Describe(WrittenValue.Of(before)), Describe(WrittenValue.Of(after))];
        }
    }

    /// <summary>The options, the keys of the run's copy of its case with its scenario and changes, and a hash of each other file.</summary>
    private static OrderedDictionary<string, WrittenValue> Inputs(RunStore store, Run run)
    {
        var (workspace, copies, order) = (store.Workspace, RunStore.Inputs(run.Id), run.Order);
        var main = workspace.Own($"{copies}/{order.Case}");
        var text = store.CaseText(run);
        var keys = new CaseKeys(text, order.Values("set"), order.Values("scenario") is [var scenario] ? scenario : null).Values;
        var inputs = new OrderedDictionary<string, WrittenValue> { ["Case"] = new(order.Case) };
        string[] byKey = [OfferedStudies.LabelOf("set"), OfferedStudies.LabelOf("vary")];
        foreach (var option in RunWords.Options(order).Where(option => !byKey.Contains(option.Label)))
        {
            inputs[option.Label] = new(option.Text);
        }

        // A case that is a network file has no keys to hold the changes, and a huge one has only its first keys listed.
        var isListed = keys.Count is > 0 and < CaseKeys.MostKeys;
        foreach (var option in isListed ? ["vary"] : (string[])["vary", "set"])
        {
            foreach (var parts in order.Values(option).Select(change => change.Split('=', 2, StringSplitOptions.TrimEntries)))
            {
                inputs[$"{OfferedStudies.LabelOf(option)}: {parts[0]}"] = new(parts[^1]);
            }
        }

        keys.ToList().ForEach(pair => inputs[pair.Key] = pair.Value);
        var search = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.ReparsePoint | FileAttributes.Hidden,
        };
        var files = File.Exists(main) ? Directory.EnumerateFiles(workspace.Own(copies), "*", search) : [];
        foreach (var path in files.Where(path => path != main || !isListed).Order(StringComparer.Ordinal))
        {
            using var file = Workspace.Attempt(path, () => File.OpenRead(path));
            var hash = Convert.ToHexStringLower(SHA256.HashData(file))[..12];
            inputs[$"File {Path.GetRelativePath(Path.GetDirectoryName(main)!, path)}"] = new($"SHA-256 {hash}");
        }

        return inputs;
    }
}
