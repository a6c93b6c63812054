using System.Text.Json;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Reports.Sections.Outages;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports;

/// <summary>One side of a <see cref="ResultComparison"/>.</summary>
/// <param name="Name">The heading of its column.</param>
/// <param name="Study">The command that made it.</param>
/// <param name="Json">Its <c>result.json</c>; null where it has none.</param>
public sealed record ComparedResult(string Name, string Study, JsonElement? Json);

/// <summary>Two saved results of any study side by side: their figures, their equipment, and the outages that they survive.</summary>
public sealed class ResultComparison(ComparedResult first, ComparedResult second)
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

    private readonly JsonElement?[] results = [first.Json, second.Json];

    /// <summary>Why the figures cannot be subtracted; null where they can.</summary>
    public string? Doubt
    {
        get
        {
            if (first.Study != second.Study)
            {
                return "These are different studies, so their figures may not mean the same, and no differences are given.";
            }

            if (Differs("currency"))
            {
                return "These runs are in different currencies, so no differences are given.";
            }

            if (new[] { first, second }.Where(side => side.Json is { } json && SavedPlan.HasSampledFigures(json)).ToList() is [var sampled])
            {
                return $"{sampled.Name} has the figures of sampled days, and not of the whole year, so no differences are given.";
            }

            var spansDiffer = Differs("start") || Differs("end") || LastYear(results[0]) != LastYear(results[1]);
            return spansDiffer ? "These runs cover different spans of time, so no differences are given." : null;
        }
    }

    /// <summary>A table for each kind of figure that either has.</summary>
    public IEnumerable<Section> Sections()
    {
        var currency = string.Join(" or ", results.Select(result => At(result, "currency")?.ToString()).OfType<string>().Distinct());
        var sizes =
            from result in results
            from node in Members(At(result, "sizes"))
            from size in Members(node.Value)
            from unit in (string[])["kW", "kWh"]
            select ($"{size.Name} at {node.Name}, {unit}", (string[])["sizes", node.Name, size.Name, unit.ToLowerInvariant()]);
        var branches =
            from result in results
            from branch in Members(At(result, "branches"))
            select (branch.Name, (string[])["branches", branch.Name, "kw"]);
        var isPresent = results.Any(result => LastYear(result) is not null);
        var costs = Enum.GetValues<CostCategory>()
            .Select(category => (CostCategories.Name(category, isPresent), (string[])["cost", ResultFormat.Word(category)]));
        var fuels =
            from fuel in results.SelectMany(result => Members(At(result, "energy", "fuels"))).GroupBy(fuel => fuel.Name)
            let units = fuel.Select(each => At(each.Value, "unit")?.ToString()).Distinct().ToList()
            let unit = units.Count == 1 ? units[0] : "kWh"
            let key = units.Count == 1 ? "amount" : "kwh"
            select ($"{fuel.Key}, {unit}", (string[])["energy", "fuels", fuel.Key, key]);
        var hasNetwork = results.Any(result => Members(At(result, "ac", "branches")).Count > 0);
        var figures = Figures
            .Where(figure => hasNetwork || !figure.Path.StartsWith("ac.", StringComparison.Ordinal))
            .Select(figure => (figure.Label.Replace("$", currency, StringComparison.Ordinal), figure.Path.Split('.')));
        Section?[] sections =
        [
            Numbers("Figures", figures),
            Survival(),
            Numbers("Equipment, existing and new", sizes),
            Numbers("Branches built, kVA or a pipe's kW", branches),
            Numbers("Fuel burnt", fuels),
            Numbers($"Cost by kind, {currency}", costs),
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

    /// <summary>Null where the run is not of an expansion.</summary>
    private static double? LastYear(JsonElement? result) =>
        At(result, "stages") is { ValueKind: JsonValueKind.Array } stages
            ? stages.EnumerateArray().Max(stage => Number(stage, "last_year"))
            : null;

    private static double? Number(JsonElement? json, params string[] path) =>
        At(json, path) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : null;

    /// <summary>Equipment that a design does not list has no size, and shares are percentages.</summary>
    private static double? Figure(JsonElement? result, string[] path) =>
        path switch
        {
            ["sizes" or "branches", ..] when At(result, "sizes") is not null => Math.Round(Number(result, path) ?? 0, 1),
            [.., "renewable_share"] => 100 * Number(result, path),
            _ => Number(result, path),
        };

    /// <summary>The percentage of starts that survive so long; null beyond the longest outage that was tried.</summary>
    private static double? Surviving(JsonElement? result, double hours)
    {
        IEnumerable<double> Curve(string axis) =>
            At(result, "survival", "curve", axis)!.Value.EnumerateArray().Select(each => each.GetDouble());
        var wasTried = Number(result, "survival", "longest_tried_hours") >= hours;
        if (!wasTried)
        {
            return null;
        }

        var (_, share) = Curve("hours").Zip(Curve("share")).FirstOrDefault(point => point.First >= hours - 1e-6);
        return 100 * SurvivalSection.RoundedDown(share);
    }

    /// <summary>A size has the one decimal with which the answer above gives it, and any other figure has four digits.</summary>
    private static string[] Row(string label, double?[] pair, bool subtracts, string missing, bool isSize = false)
    {
        string Print(double value) => isSize ? SizeSection.Total([value]) : Amount(value);
        double Printed(double value) => isSize ? value : AsPrinted(value);
        string Signed(double value) => (value > 0 ? "+" : "") + Print(value);
        var change = subtracts && pair is [{ } before, { } after] ? Signed(Printed(after) - Printed(before)) : "";
        return [label, .. pair.Select(value => value is { } known ? Print(known) : missing), change];
    }

    private Section? Numbers(string title, IEnumerable<(string Label, string[] Path)> wanted)
    {
        var rows =
            from figure in wanted.DistinctBy(figure => string.Join('\0', figure.Path))
            let pair = Array.ConvertAll(results, result => Figure(result, figure.Path))
            where pair.Any(value => value is { } known && Amount(known) != "0")
            select Row(figure.Label, pair, Doubt is null, "unknown", isSize: figure.Path[0] == "sizes");
        return SideBySide(title, [.. rows]);
    }

    /// <summary>No survival counts for more than the longest outage tried, so hours are subtracted only where that is the same.</summary>
    private Section? Survival()
    {
        const string Untested = "not tested";
        double?[] Hours(string field) => Array.ConvertAll(results, result => Number(result, "survival", field));
        var longest = Hours("longest_tried_hours");
        var isAlike = Doubt is null && longest[0] == longest[1];

        // Where every start lasts as long as was tried, how much longer is not known.
        string[] Lasting(string label, double?[] pair)
        {
            var isOpen = Hours("min_hours").Zip(longest, (least, tried) => least >= tried).ToArray();
            var row = Row(label, pair, isAlike && !isOpen.Contains(true), Untested);
            return [row[0], .. isOpen.Select((open, i) => open ? $"at least {row[i + 1]}" : row[i + 1]), row[3]];
        }

        string[] Share(double hours)
        {
            var pair = Array.ConvertAll(results, result => Surviving(result, hours));
            return Row($"Starts that survive {SurvivalSection.Hours(hours)}, %", pair, Doubt is null, Untested);
        }

        if (longest.Max() is not { } most)
        {
            return null;
        }

        var means = Array.ConvertAll(Hours("mean_hours"), mean => mean is { } hours ? SurvivalSection.Rounded(hours) : mean);
        var durations = SurvivalSection.Durations.Where(hours => hours < most).Union(longest.OfType<double>()).Order();
        List<string[]> rows =
        [
            Lasting("Shortest survival, hours", Hours("min_hours")),
            Lasting("Mean survival, hours", means),
            Row("Longest outage tried, hours", longest, false, Untested),
            .. durations.Select(Share),
        ];
        return SideBySide("Outage survival", rows);
    }

    private Section? SideBySide(string title, List<string[]> rows) =>
        rows.Count == 0
            ? null
            : new(title, [new Table([new(""), new(first.Name, true), new(second.Name, true), new("Change", true)], rows)]);
}
