using System.Globalization;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases;

/// <summary>Values written as <c>{by_year: {1: ..., 4: ...}}</c>. Each holds from its year until the next.</summary>
internal static class ByYear
{
    private const string Key = "by_year";

    /// <summary>Every such value of a case.</summary>
    public static IEnumerable<Spot> In(Spot spot) =>
        spot.Node[Key] is not null && spot.Parent is not null ? [spot]
        : spot.Node is YamlList list && list.Items.All(item => item is YamlScalar) ? []
        : spot.Children.Where(child => child.Path is not ["scenarios"]).SelectMany(In);

    /// <summary>Reports what keeps a value from being read, and gives the years that it names.</summary>
    public static IReadOnlyList<YamlEntry> Check(Spot spot, Problems problems)
    {
        var entries = (spot.Node[Key] as YamlMap)?.Entries ?? [];
        if (MistakeIn(spot, entries) is { } mistake)
        {
            problems.Error(spot, mistake);
        }

        return entries;
    }

    /// <summary>
    /// The tree with one year's values. A goal whose first year has not come is left out. A value that <see cref="Check"/> refuses
    /// has the nearest that was written, so that the rest of the case can still be checked.
    /// </summary>
    public static YamlMap At(YamlMap root, int year) =>
        new(
            root.Place,
            [.. root.Entries.Select(entry => entry.Key == "scenarios" ? entry : At(entry, year, entry.Key == "goals")).OfType<YamlEntry>()]
        );

    public static int YearOf(YamlEntry entry) =>
        int.TryParse(entry.Key, NumberStyles.None, CultureInfo.InvariantCulture, out var year) ? year : 0;

    private static string? MistakeIn(Spot spot, IReadOnlyList<YamlEntry> entries)
    {
        var isListedCandidate = spot is { IsItem: true, Parent.Key: "candidates" };
        if (!MayChange(spot.Path) || isListedCandidate)
        {
            return $"{spot.Label} cannot change by year; by_year is for prices, equipment costs, emission factors, goals, loads, "
                + "each candidate of a map, and the limits of the grid";
        }

        if (((YamlMap)spot.Node).Entries.FirstOrDefault(entry => entry.Key != Key) is { } other)
        {
            return $"by_year stands for the whole value; move {Wording.Quote(other.Key)} into each year's";
        }

        if (entries.Count == 0)
        {
            return "by_year gives a value for each year in which it changes; write it as {by_year: {1: 0.10, 4: 0.12}}";
        }

        if (entries.FirstOrDefault(entry => YearOf(entry) is < 1 or > 100) is { } odd)
        {
            return $"{Wording.Quote(odd.Key)} is no year of the expansion; count them from 1, as in {{by_year: {{1: ..., 4: ...}}}}";
        }

        if (entries.CountBy(YearOf).FirstOrDefault(year => year.Value > 1) is { Value: > 1 } twice)
        {
            return Invariant($"by_year names year {twice.Key} twice; keep one");
        }

        if (spot.Path is not ["goals", _] && entries.Min(YearOf) > 1)
        {
            return $"{spot.Label} has no value before year {entries.MinBy(YearOf)!.Key}; add one for year 1";
        }

        var isNested = entries.Any(entry => In(spot.Holding(entry.Value)).Any());
        return isNested ? "by_year cannot stand inside another by_year; keep one of them" : null;
    }

    private static YamlEntry? At(YamlEntry entry, int year, bool mayWait)
    {
        YamlEntry? Then(YamlEntry? part) => part is null ? null : At(part, year, mayWait);
        YamlEntry? Of(YamlMap years) =>
            years.Entries.Where(each => YearOf(each) <= year).MaxBy(YearOf) ?? (mayWait ? null : years.Entries.MinBy(YearOf));
        YamlNode? Item(YamlNode item) => item is YamlScalar ? item : Then(entry with { Value = item })?.Value;
        return entry.Value switch
        {
            YamlMap map when map[Key] is YamlMap years => Then(Of(years)) is { } then ? then with { Key = entry.Key } : null,
            YamlMap map when map[Key] is YamlList { Items: [var first, ..] } => Then(entry with { Value = first }),
            YamlMap map when map[Key] is { } other => other is YamlScalar { IsBlank: false } ? entry with { Value = other } : null,
            YamlMap map => entry with { Value = new YamlMap(map.Place, [.. map.Entries.Select(Then).OfType<YamlEntry>()]) },
            YamlList list => entry with { Value = new YamlList(list.Place, [.. list.Items.Select(Item).OfType<YamlNode>()]) },
            _ => entry,
        };
    }

    /// <summary>What is built stays as it was built, so the keys that describe equipment are the same in every year.</summary>
    private static bool MayChange(string[] path) =>
        path switch
        {
            ["tariffs", _, ..] or ["fuels", _, _, ..] => true,
            ["goals", var goal, ..] => goal != "island_all_year",
            ["finance", var key] => key.EndsWith("_price_per_kg", StringComparison.Ordinal),
            ["grid", .., var key] => key is "tariff" or "import_limit_kw" or "export_limit_kw" or "kva" || IsFactor(key),
            ["technologies", _, var key] => key.Split('_') is ["cost" or "om" or "rebate", ..] or [_, "cost"] or ["tax", "credit"]
                || IsFactor(key),
            ["technologies", _, "overhaul", var key] => key.StartsWith("cost", StringComparison.Ordinal),
            ["network", _, _, var key] => key.StartsWith("cost", StringComparison.Ordinal),
            ["nodes", _, "loads" or "lost_load_per_kwh", _, ..] or ["nodes", _, "tariff" or "customers"] => true,
            ["nodes", _, "candidates", _, ..] => true,
            ["nodes", _, "flexibility", _, "cost_per_kwh" or "payment_per_kwh"] => true,
            _ => false,
        };

    private static bool IsFactor(string key) => key.EndsWith("_kg_per_kwh", StringComparison.Ordinal);
}
