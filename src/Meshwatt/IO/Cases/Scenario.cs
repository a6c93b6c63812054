using Meshwatt.Domain;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases;

/// <summary>A named variant of a case.</summary>
/// <param name="Name">Its key under <c>scenarios</c>.</param>
/// <param name="Weight">How likely it is, before weights are divided by their sum.</param>
/// <param name="Changes">Paths and their new values, as for <c>--set</c>.</param>
/// <param name="Place">Where it is written.</param>
internal sealed record Scenario(string Name, double Weight, IReadOnlyList<YamlEntry> Changes, Place Place)
{
    public const string Section = "scenarios";

    /// <summary>The section, which no record reads.</summary>
    public static KeyFormat Format { get; } =
        new(
            Section,
            "Variants of the case, such as dear gas, to compare or to plan for together.",
            new(ValueKind.Map, "a map from name to scenario keys") { Item = new("scenario", OwnKeys) }
        );

    private static string[] Keys => [.. OwnKeys().Select(key => key.Name)];

    /// <summary>The scenarios of a case, in its order. Their mistakes go to <paramref name="problems"/>.</summary>
    public static IReadOnlyList<Scenario> In(YamlMap root, Problems problems) =>
        [.. Entries(root.Find(Section), "write each as `name: {set: {KEY: VALUE}}`", problems).Select(entry => Read(entry, problems))];

    public YamlMap ApplyTo(YamlMap root, Problems problems) =>
        Changes.Aggregate(root, (tree, change) => Overrides.Set(tree, change.Key, change.Place, () => change.Value, problems));

    /// <summary>A warning for each <c>--set</c> that this scenario sets again, where it is applied last.</summary>
    public IEnumerable<Diagnostic> Overrules(IEnumerable<string> assignments) =>
        from key in assignments.Select(assignment => assignment.Split('=')[0].Trim()).Distinct()
        from change in Changes
        where $"{key}.".StartsWith($"{change.Key}.", StringComparison.Ordinal)
        select change.Place.Says(
            $"the scenario {Wording.Quote(Name)} sets {change.Key} itself, so --set {key} does not reach it; "
                + "edit the scenario to change it there too"
        );

    private static IEnumerable<KeyFormat> OwnKeys() =>
        [
            new(
                "set",
                "What differs from the case: each a path of keys, such as `fuels.gas.price`, and its value.",
                new(ValueKind.Map, "a map from path to value") { Item = new(ValueKind.Other, ""), HoldsPaths = true }
            ),
            new(
                "weight",
                "How likely it is beside the others, for one design across all of them.",
                new NumberShape(Allowed.NotNegative).Format
            )
            {
                Default = "1",
            },
        ];

    private static Scenario Read(YamlEntry entry, Problems problems)
    {
        var keys = Entries(entry, "write it as {set: {KEY: VALUE}}, or {} for the case as it is", problems);
        foreach (var stray in keys.Where(key => !Keys.Contains(key.Key)))
        {
            var remedy = Wording.Nearest(stray.Key, Keys) is { } near ? $"did you mean '{near}'?" : "put its changes under set";
            problems.Error(stray.Place.Says($"a scenario has no key {Wording.Quote(stray.Key)}; {remedy}"));
        }

        var weight = 1.0;
        if (keys.FirstOrDefault(key => key is { Key: "weight", Value.IsBlank: false }) is { } given)
        {
            var text = (given.Value as YamlScalar)?.Text ?? "";
            weight = (text.EndsWith('%') ? Numerals.Plain(text[..^1]) / 100 : Numerals.Plain(text)) ?? -1;
            if (weight < 0)
            {
                problems.Error(given.Place.Says($"weight must be {new NumberShape(Allowed.NotNegative).Expects}; write one such as 0.3"));
            }
        }

        return new(
            entry.Key,
            weight,
            Entries(keys.FirstOrDefault(key => key.Key == "set"), "write it as {fuels.gas.price: 0.06}", problems),
            entry.Place
        );
    }

    private static IReadOnlyList<YamlEntry> Entries(YamlEntry? entry, string remedy, Problems problems)
    {
        if (entry is { Value: not YamlMap and { IsBlank: false } })
        {
            problems.Error(entry.Place.Says($"{Wording.Quote(entry.Key)} must have keys below it; {remedy}"));
        }

        return (entry?.Value as YamlMap)?.Entries ?? [];
    }
}
