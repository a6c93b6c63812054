using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Operations;

/// <summary>A dispatch as its operator reads it: the horizon as it is, and nothing to buy.</summary>
internal static class ScheduleSections
{
    /// <summary>Up to this many spans of running are named one by one.</summary>
    private const int MostSpans = 3;

    public static string Answer(DispatchResult result)
    {
        var (steps, timeline) = (result.Operation.Schedule.Steps, result.Site.Timeline);
        var unit = steps.Count * timeline.StepMinutes == 60 ? "hour" : "hours";
        var verb = result.Status == PlanStatus.FailsChecks ? "would cost" : "costs";
        return $"Running the site for {Amount(steps.Count * timeline.StepHours)} {unit} from {timeline.Label(steps[0])} "
            + $"{verb} {Fixed(result.Cost.Total, 2)} {result.Site.Currency}.";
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

    public static Fact Search(RollingReport rolling, double seconds)
    {
        var windows = $"{Count(rolling.Windows, "window")} with {Amount(rolling.LookAheadHours)} hours of look-ahead";
        var gap = double.IsFinite(rolling.WorstGap) ? $"each within {Gap(rolling.WorstGap)} of its own optimum" : "not all with a bound";
        var unproved = rolling.Unproved > 0 ? $"; {Whole(rolling.Unproved)} ended before the gap asked for" : "";
        var text = $"{windows}, {gap}{unproved}. The run as a whole has no bound ({Fixed(seconds, 1)} s)";
        return new("Search", text, rolling.Unproved > 0 ? Tone.Doubtful : Tone.Good);
    }

    public static Fact? Reserve(StudyResult result)
    {
        if (result is not IOperationResult { Operation: { } dispatch, Reserve: { NeededKw: var needed, HeldKw: var held } })
        {
            return null;
        }

        var step = Enumerable.Range(0, held.Count).MinBy(step => Math.Round(held[step] - needed[step], 3));
        var when = result.Site.Timeline.Label(dispatch.Schedule.Steps[step]);
        var text = $"tightest at {when}, with {Amount(held[step])} kW held and {Amount(needed[step])} kW needed";
        return new("Reserve", text, held[step] >= needed[step] - 0.01 ? Tone.Good : Tone.Bad);
    }

    public static Section? Equipment(DispatchResult result)
    {
        Column[] columns =
        [
            new("Node"),
            new("Technology"),
            new("Electric kWh", true),
            new("Thermal kWh", true),
            new("Starts", true),
            new("Runs"),
            new("Ends at", true),
        ];
        var rows = result.Sizes.Where(size => size.Kw > 0).Select(size => EquipmentRow(result, size)).ToList();
        return rows.Count == 0 ? null : new("Equipment", [new Table(columns, rows).WithoutEmptyColumns()]);
    }

    private static string[] EquipmentRow(DispatchResult result, PlannedSize size)
    {
        var schedule = result.Operation.Schedule;
        var device = (Element.Device, size.Node, size.Technology);
        var traces = result.Operation.Values.Where(trace => (trace.Key.Element, trace.Key.Node, trace.Key.Name) == device).ToList();
        IReadOnlyList<double>? Trace(string quantity) => traces.Find(trace => trace.Key.Quantity == quantity).Value;
        string Output(bool isElectric)
        {
            var total = traces
                .Where(trace => trace.Key.Quantity == Quantity.Injection && (trace.Key.Carrier == Carrier.Electricity) == isElectric)
                .Select(trace => schedule.Timeline.StepHours * trace.Value.Sum(kw => Math.Max(0, kw)))
                .Where(kwh => kwh >= 0.005)
                .Sum();
            return total > 0 ? Whole(total) : "";
        }

        var commitment = result.Commitment.FirstOrDefault(each => (each.Node, each.Technology) == (size.Node, size.Technology));
        var stateOfCharge = Trace(Quantity.Stored) is { } stored && size.Kwh > 0 ? Percent(stored[^1] / size.Kwh.Value, 0) : "";
        return
        [
            result.Site.Nodes.Count > 1 ? size.Node : "",
            size.Technology,
            Output(isElectric: true),
            Output(isElectric: false),
            commitment is null ? "" : Whole(commitment.Starts),
            commitment is null ? "" : Running(Trace(UnitQuantity.On) ?? [], schedule, commitment.Hours),
            stateOfCharge,
        ];
    }

    /// <summary>The spans of a single day in which any unit runs, else the hours of all its units.</summary>
    private static string Running(IReadOnlyList<double> on, Schedule schedule, double hours)
    {
        string Clock(int i) => ResultFormat.Time(schedule.Timeline, schedule.Steps[0] + i)[11..16];
        bool Runs(int i) => i >= 0 && i < on.Count && on[i] > 0.5;
        var spans = Enumerable.Range(0, on.Count + 1).Where(i => Runs(i) != Runs(i - 1)).Chunk(2).ToList();
        var isOneDay = on.Count * schedule.Timeline.StepHours <= 25;
        return spans switch
        {
            [] => "never",
            [[0, var end]] when end == on.Count => "throughout",
            { Count: <= MostSpans } when isOneDay => string.Join(", ", spans.Select(span => $"{Clock(span[0])}-{Clock(span[1])}")),
            _ => $"{Amount(hours)} unit-hours",
        };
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
        var table = new Table([new("Category"), new("Amount", true)], [.. rows, ["Total", Fixed(cost.Total, 2)]]) { EndsWithTotal = true };
        var note = new Paragraph(
            "Monthly charges count once for each month touched. Demand is charged above the peak so far, from peak_so_far_kw or --state."
        );
        return new($"Cost, {result.Site.Currency}", isMonthly ? [table, note] : [table]);

        static string Name(CostCategory category) =>
            category switch
            {
                CostCategory.Om => "Wear and running costs",
                CostCategory.Commitment => "Starts, stops and running hours",
                _ => CostCategories.Name(category),
            };
    }
}
