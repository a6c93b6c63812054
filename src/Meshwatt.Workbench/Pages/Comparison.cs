using System.Text.Json;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Workbench.Runs;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Workbench.Pages;

/// <summary>Two runs side by side: their figures, their equipment, the outages that they survive, and where their inputs differ.</summary>
internal sealed class Comparison(RunStore store, Run first, Run second)
{
    /// <summary>Where <c>$</c> is the currency.</summary>
    private static readonly (string Label, string Path)[] Figures =
    [
        ("Cost, $", "cost.total"),
        ("Investment, $", "investment"),
        ("Saving on the baseline, $", "savings.cost"),
        ("CO₂, kg", "co2_kg"),
        ("Import, kWh", "energy.import_kwh"),
        ("Export, kWh", "energy.export_kwh"),
        ("Fuel, kWh", "energy.fuel_kwh"),
        ("The baseline's fuel, kWh", "baseline.energy.fuel_kwh"),
        ("Curtailed, kWh", "energy.curtailed_kwh"),
        ("Renewable share, %", "energy.renewable_share"),
        ("Unserved, kWh", "energy.unserved_kwh"),
        ("Network losses, kWh", "ac.loss_kwh"),
        ("Lowest voltage, pu", "ac.min_voltage"),
        ("Highest voltage, pu", "ac.max_voltage"),
        ("Highest loading, pu", "ac.max_loading"),
        ("SAIFI, interruptions a year", "reliability.saifi"),
        ("SAIDI, hours a year", "reliability.saidi"),
    ];

    private readonly JsonElement?[] results = [store.Result(first.Id), store.Result(second.Id)];

    /// <summary>Why the figures cannot be subtracted; null where they can.</summary>
    public string? Doubt =>
        first.Order.Study != second.Order.Study
            ? "These are different studies, so their figures may not mean the same, and no differences are given."
        : Differs("currency") ? "These runs are in different currencies, so no differences are given."
        : Differs("start") || Differs("end") || (At(results[0], "stages") is null) != (At(results[1], "stages") is null)
            ? "These runs cover different spans of time, so no differences are given."
        : null;

    public IEnumerable<Section> Sections()
    {
        var currency = string.Join(" or ", results.Select(result => At(result, "currency")?.ToString()).OfType<string>().Distinct());
        var sizes =
            from result in results
            from node in Members(At(result, "sizes"))
            from size in Members(node.Value)
            from unit in (string[])["kW", "kWh"]
            select ($"{size.Name} at {node.Name}, {unit}", (string[])["sizes", node.Name, size.Name, unit.ToLowerInvariant()]);
        var costs = results
            .SelectMany(result => Members(At(result, "cost")))
            .Where(part => part.Name != "total")
            .Select(part =>
                (
                    part.Name switch
                    {
                        "om" => "Upkeep",
                        "co2" => "CO₂",
                        var name => char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' '),
                    },
                    (string[])["cost", part.Name]
                )
            );
        var fuels =
            from fuel in results.SelectMany(result => Members(At(result, "energy", "fuels"))).GroupBy(fuel => fuel.Name)
            let units = fuel.Select(each => At(each.Value, "unit")?.ToString()).Distinct().ToList()
            select (
                $"{fuel.Key}, {(units.Count == 1 ? units[0] : "kWh")}",
                (string[])["energy", "fuels", fuel.Key, units.Count == 1 ? "amount" : "kwh"]
            );
        var hasNetwork = results.Any(result => Members(At(result, "ac", "branches")).Count > 0);
        Section?[] sections =
        [
            Numbers(
                "Figures",
                Figures
                    .Where(figure => hasNetwork || !figure.Path.StartsWith("ac.", StringComparison.Ordinal))
                    .Select(figure => (figure.Label.Replace("$", currency, StringComparison.Ordinal), figure.Path.Split('.')))
            ),
            Survival(),
            Numbers("Equipment, existing and new", sizes),
            Numbers("Fuel burnt", fuels),
            Numbers($"Cost by kind, {currency}", costs),
            InputDifferences.Of(store, first, second),
        ];
        return sections.OfType<Section>();
    }

    private static JsonElement? At(JsonElement? json, params string[] path) =>
        path.Aggregate(json, (node, key) =>
            node is { ValueKind: JsonValueKind.Object } map && map.TryGetProperty(key, out var child) ? child : null
        );

    private static List<JsonProperty> Members(JsonElement? json) =>
        json is { ValueKind: JsonValueKind.Object } map ? [.. map.EnumerateObject()] : [];

    private bool Differs(string field) => At(results[0], field)?.ToString() != At(results[1], field)?.ToString();

    private static double? Number(JsonElement? json, params string[] path) =>
        At(json, path) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : null;

    /// <summary>Equipment that a design does not list has no size, and shares are percentages.</summary>
    private static double? Figure(JsonElement? result, string[] path) =>
        path switch
        {
            ["sizes", ..] when At(result, "sizes") is not null => Number(result, path) ?? 0,
            [.., "renewable_share"] => 100 * Number(result, path),
            _ => Number(result, path),
        };

    /// <summary>The percentage of starts that survive so long; null beyond the longest outage that was tried.</summary>
    private static double? Surviving(JsonElement? result, double hours)
    {
        IEnumerable<double> Curve(string axis) =>
            At(result, "survival", "curve", axis)!.Value.EnumerateArray().Select(each => each.GetDouble());
        return Number(result, "survival", "longest_tried_hours") >= hours
            ? 100
                * SurvivalSection.RoundedDown(
                    Curve("hours").Zip(Curve("share")).FirstOrDefault(point => point.First >= hours - 1e-6).Second
                )
            : null;
    }

    private static string[] Row(string label, double?[] pair, bool subtracts, string missing)
    {
        var change = subtracts && pair is [{ } before, { } after] ? AsPrinted(after) - AsPrinted(before) : (double?)null;
        return
        [
            label,
            .. pair.Select(value => value is { } known ? Amount(known) : missing),
            change is { } by ? (by > 0 ? "+" : "") + Amount(by) : "",
        ];
    }

    private Section? Numbers(string title, IEnumerable<(string Label, string[] Path)> wanted) =>
        SideBySide(
            title,
            [
                .. from figure in wanted.DistinctBy(figure => string.Join('\0', figure.Path))
                let pair = Array.ConvertAll(results, result => Figure(result, figure.Path))
                where pair.Any(value => value is { } known && Amount(known) != "0")
                select Row(figure.Label, pair, Doubt is null, "unknown"),
            ]
        );

    /// <summary>No survival counts for more than the longest outage tried, so hours are subtracted only where that is the same.</summary>
    private Section? Survival()
    {
        const string Untested = "not tested";
        double?[] Hours(string field) => Array.ConvertAll(results, result => Number(result, "survival", field));
        var longest = Hours("longest_tried_hours");
        var isAlike = Doubt is null && longest[0] == longest[1];
        return longest.Max() is not { } most
            ? null
            : SideBySide(
                "Outage survival",
                [
                    Row("Shortest survival, hours", Hours("min_hours"), isAlike, Untested),
                    Row(
                        "Mean survival, hours",
                        [.. Hours("mean_hours").Select(mean => mean is { } hours ? SurvivalSection.Rounded(hours) : mean)],
                        isAlike,
                        Untested
                    ),
                    Row("Longest outage tried, hours", longest, false, Untested),
                    .. SurvivalSection
                        .Durations.Where(hours => hours < most)
                        .Union(longest.OfType<double>())
                        .Order()
                        .Select(hours =>
                            Row(
                                $"Starts that survive {SurvivalSection.Hours(hours)}, %",
                                Array.ConvertAll(results, result => Surviving(result, hours)),
                                Doubt is null,
                                Untested
                            )
                        ),
                ]
            );
    }

    private Section? SideBySide(string title, List<string[]> rows) =>
        rows.Count == 0
            ? null
            : new(title, [new Table([new(""), new($"Run {first.Id}", true), new($"Run {second.Id}", true), new("Change", true)], rows)]);
}
