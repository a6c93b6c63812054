using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>A dispatch as its operator reads it: the horizon as it is, and nothing to buy.</summary>
internal static class ScheduleSections
{
    /// <summary>Up to this many spans of running are named one by one.</summary>
    private const int MostSpans = 3;

    public static Section Basis(DispatchResult result) =>
        new(
            "Basis",
            [
                new Facts([
                    CaseFacts.Time(result.Site.Timeline),
                    .. result.Site.Assumptions.Select(each => new Fact(each.Key, each.Text)),
                    .. CaseFacts.Prices(result.Site),
                ]),
            ]
        );

    public static string Answer(DispatchResult result)
    {
        var (steps, timeline) = (result.Operation.Schedule.Steps, result.Site.Timeline);
        return $"Running the site for {Amount(steps.Count * timeline.StepHours)} "
            + $"{(steps.Count * timeline.StepMinutes == 60 ? "hour" : "hours")} from {timeline.Label(steps[0])} "
            + $"{(result.Status == PlanStatus.FailsChecks ? "would cost" : "costs")} {Fixed(result.Cost.Total, 2)} "
            + $"{result.Site.Currency}.";
    }

    public static IEnumerable<(string Label, string Value, string Note)> KeyFigures(DispatchResult result)
    {
        yield return ("Cost", Fixed(result.Cost.Total, 2), result.Site.Currency);
        if (result.Site.Grid.Count > 0)
        {
            yield return ("Imported", Whole(result.Energy.ImportKwh), $"kWh, and {Whole(result.Energy.ExportKwh)} exported");
        }

        if (result.Commitment is { Count: > 0 } units)
        {
            yield return ("Starts", Whole(units.Sum(each => each.Starts)), $"and {Amount(units.Sum(each => each.Hours))} running hours");
        }

        if (result.AcFlow is { Branches.Count: > 0, MinVoltage: { } low, MaxVoltage: { } high })
        {
            yield return ("Lowest voltage", Fixed(low, 4), $"per unit, and {Fixed(high, 4)} at most");
        }
    }

    public static Fact Search(RollingReport rolling, double seconds) =>
        new(
            "Search",
            $"{Count(rolling.Windows, "window")} with {Amount(rolling.LookAheadHours)} hours of look-ahead, "
                + (double.IsFinite(rolling.WorstGap) ? $"each within {Gap(rolling.WorstGap)} of its own optimum" : "not all with a bound")
                + (rolling.Unproved > 0 ? $"; {Whole(rolling.Unproved)} ended before the gap asked for" : "")
                + $". The run as a whole has no bound ({Fixed(seconds, 1)} s)",
            rolling.Unproved > 0 ? Tone.Doubtful : Tone.Good
        );

    public static Fact? Reserve(StudyResult result)
    {
        if (result is not IOperationResult { Operation: { } dispatch, Reserve: { NeededKw: var needed, HeldKw: var held } })
        {
            return null;
        }

        var step = Enumerable.Range(0, held.Count).MinBy(step => Math.Round(held[step] - needed[step], 3));
        var text =
            $"tightest at {result.Site.Timeline.Label(dispatch.Schedule.Steps[step])}, with {Amount(held[step])} kW held and {Amount(needed[step])} kW needed";
        return new("Reserve", text, held[step] >= needed[step] - 0.01 ? Tone.Good : Tone.Bad);
    }

    public static Section? Equipment(DispatchResult result)
    {
        var (dispatch, units) = (result.Operation, result.Commitment);
        List<string[]> rows =
        [
            .. result
                .Sizes.Where(size => size.Kw > 0)
                .Select(size =>
                {
                    var traces = dispatch
                        .Values.Where(trace =>
                            trace.Key.Element == Element.Device && (trace.Key.Node, trace.Key.Name) == (size.Node, size.Technology)
                        )
                        .ToList();
                    IReadOnlyList<double>? Trace(string quantity) => traces.Find(trace => trace.Key.Quantity == quantity).Value;
                    var given = traces
                        .Where(trace => trace.Key.Quantity == Quantity.Injection)
                        .Select(trace =>
                            (trace.Key.Carrier, Kwh: dispatch.Schedule.Timeline.StepHours * trace.Value.Sum(kw => Math.Max(0, kw)))
                        )
                        .Where(each => each.Kwh >= 0.005)
                        .ToList();
                    var use = units.FirstOrDefault(each => (each.Node, each.Technology) == (size.Node, size.Technology));
                    string Given(Func<string, bool> which) =>
                        given.Where(each => which(each.Carrier)).Sum(each => each.Kwh) is > 0 and var kwh ? Whole(kwh) : "";
                    return (string[])
                        [
                            result.Site.Nodes.Count > 1 ? size.Node : "",
                            size.Technology,
                            Given(carrier => carrier == Carrier.Electricity),
                            Given(carrier => carrier != Carrier.Electricity),
                            use is null ? "" : Whole(use.Starts),
                            use is null ? "" : Running(Trace(UnitQuantity.On) ?? [], dispatch.Schedule, use.Hours),
                            Trace(Quantity.Stored) is { } stored && size.Kwh > 0 ? Percent(stored[^1] / size.Kwh.Value, 0) : "",
                        ];
                }),
        ];
        return rows.Count == 0
            ? null
            : new(
                "Equipment",
                [
                    new Table(
                        [
                            new("Node"),
                            new("Technology"),
                            new("Electric kWh", true),
                            new("Thermal kWh", true),
                            new("Starts", true),
                            new("Runs"),
                            new("Ends at", true),
                        ],
                        rows
                    ).WithoutEmptyColumns(),
                ]
            );
    }

    /// <summary>The spans of a single day in which any unit runs, else the hours of all its units.</summary>
    private static string Running(IReadOnlyList<double> on, Schedule schedule, double hours)
    {
        string Clock(int i) => ResultFormat.Time(schedule.Timeline, schedule.Steps[0] + i)[11..16];
        bool Runs(int i) => i >= 0 && i < on.Count && on[i] > 0.5;
        var edges = Enumerable.Range(0, on.Count + 1).Where(i => Runs(i) != Runs(i - 1)).Chunk(2).ToList();
        return edges.Count == 0 ? "never"
            : edges is [[0, var end]] && end == on.Count ? "throughout"
            : edges.Count <= MostSpans && on.Count * schedule.Timeline.StepHours <= 25
                ? string.Join(", ", edges.Select(span => $"{Clock(span[0])}-{Clock(span[1])}"))
            : $"{Amount(hours)} unit-hours";
    }

    public static Section Costs(DispatchResult result)
    {
        var cost = result.Cost;
        List<string[]> rows =
        [
            .. Enum.GetValues<CostCategory>()
                .Where(category => Math.Abs(cost[category]) >= 0.005)
                .Select(category => (string[])[Name(category), Fixed(cost[category], 2)]),
        ];
        var isMonthly = result.Bills.Any(each => result.Site.Tariffs[each.Meter.Tariff] is { Demand.Count: > 0 } or { FixedPerMonth: > 0 });
        return new(
            $"Cost, {result.Site.Currency}",
            [
                new Table([new("Category"), new("Amount", true)], [.. rows, ["Total", Fixed(cost.Total, 2)]]) { EndsWithTotal = true },
                .. isMonthly
                    ?
                    [
                        new Paragraph(
                            "Monthly charges count once for each month touched. Demand is charged above the peak so far, from peak_so_far_kw or --state."
                        ),
                    ]
                    : Array.Empty<Block>(),
            ]
        );

        static string Name(CostCategory category) =>
            category switch
            {
                CostCategory.Om => "Wear and running costs",
                CostCategory.Commitment => "Starts, stops and running hours",
                _ => CostCategories.Name(category),
            };
    }
}
