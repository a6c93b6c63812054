using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Reports.Charts;

/// <summary>For one node and day at a time: each zone's temperature within its band, and each load before and after.</summary>
internal static class DemandChart
{
    private const string After = "#1f6fb2";

    public static Chart Of(StudyResult result, Schedule schedule, DemandReport report, IReadOnlyList<LoadComparison> loads)
    {
        var timeline = schedule.Timeline;
        var usual = (result as HvacResult)?.SetbackZones;
        var zones = report.Zones.Select((zone, i) => (zone.Node, View: Temperatures(zone, usual?[i])));
        var views = zones.Concat(loads.Select(load => (load.Node, View: BeforeAndAfter(load))));
        var nodes = views.GroupBy(each => each.Node, each => each.View).Select(node => new NodeViews(node.Key, [.. node]));
        var days = schedule
            .Steps.Index()
            .GroupBy(step => timeline[step.Item].Date, step => step.Index)
            .Select(day => new DaySpan(Invariant($"{day.Key:ddd d MMM uuuu}"), day.First(), day.Count()))
            .ToList();

        // It opens on the day with the highest load before.
        double LoadBefore(int step) => loads.Sum(load => load.Carrier == Carrier.Heat ? 0 : load.Before[step]);
        double Peak(DaySpan day) => Enumerable.Range(day.First, day.Count).Max(LoadBefore);
        var shown = days.Index().MaxBy(day => Peak(day.Item)).Index;
        var data = new Data(days, shown, timeline.StepHours, DispatchSection.Minutes(schedule), [.. nodes]);
        return new("demand", "Temperatures after each step, within their bands, and the load before and after", data);
    }

    private static View BeforeAndAfter(LoadComparison load)
    {
        PackedSeries[] lines = [PackedSeries.Of("Before", Palette.Grid, load.Before), PackedSeries.Of("After", After, load.After)];
        return new($"{Wording.Capitalised(load.Carrier)} load", "kW", [], lines);
    }

    private static View Temperatures(ZoneReport zone, ZoneReport? usual)
    {
        // An edge that the case leaves open is drawn a little beyond the temperatures.
        double[] all =
        [
            .. zone.Celsius,
            .. usual?.Celsius ?? [],
            .. zone.MinC.Where(edge => edge > ThermalZone.Coldest),
            .. zone.MaxC.Where(edge => edge < ThermalZone.Hottest),
        ];
        var (low, high) = (all.Min() - 1, all.Max() + 1);
        PackedSeries Edge(IReadOnlyList<double> values) =>
            PackedSeries.Of("Band", "#3fae9a33", [.. values.Select(edge => Math.Clamp(edge, low, high))]);
        return new(
            $"Zone {zone.Name}",
            "°C",
            [Edge(zone.MinC), Edge(zone.MaxC)],
            usual is null
                ? [PackedSeries.Of("Temperature", After, zone.Celsius)]
                : [PackedSeries.Of("Setback", Palette.Grid, usual.Celsius), PackedSeries.Of("Optimal", After, zone.Celsius)]
        );
    }

    private sealed record Data(IReadOnlyList<DaySpan> Days, int Shown, double StepHours, int[] Minutes, IReadOnlyList<NodeViews> Nodes);

    private sealed record DaySpan(string Label, int First, int Count);

    private sealed record NodeViews(string Name, IReadOnlyList<View> Views);

    /// <summary>
    /// One panel. A <paramref name="Band"/> is its lower and upper edge, and makes the lines those of a state at the ends of steps.
    /// </summary>
    private sealed record View(string Title, string Unit, IReadOnlyList<PackedSeries> Band, IReadOnlyList<PackedSeries> Lines);
}
