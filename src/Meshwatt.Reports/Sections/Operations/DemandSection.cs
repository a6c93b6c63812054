using Meshwatt.Domain;
using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Operations;

/// <summary>Zones, flexible load and vehicles: what they did, and the load before and after.</summary>
internal static class DemandSection
{
    private const int MostRowsInBrief = 12;

    public static Section? Brief(StudyResult result) => Of(result, isFull: false);

    public static Section? Full(StudyResult result) => Of(result, isFull: true);

    private static Section? Of(StudyResult result, bool isFull)
    {
        if (result.Demand is not { } report)
        {
            return null;
        }

        var loads = report.Changes.Where(load => load.Before.Concat(load.After).Max(Math.Abs) > 1e-3).ToList();
        var schedule = ((result as HvacResult)?.Hvac.Optimal.Dispatch ?? result.Operation!).Schedule;
        var isHvac = result is HvacResult;
        Table[] flexible = isHvac ? [] : [Flexible(report), Fleets(result.Site, report)];
        Table[] tables = [Zones(result, report), .. flexible, BeforeAndAfter(schedule, loads)];
        var mostRows = isFull ? int.MaxValue : MostRowsInBrief;
        var before = isHvac
            ? "Before is on setback."
            : "Before is with zones on setback, vehicles charged at once, and no load moved or dropped.";
        Block[] chart = isFull ? [DemandChart.Of(result, schedule, report, loads)] : [];
        return new(
            isHvac ? "Zones on the optimal set-points" : "Flexible demand",
            [
                .. Notes(result.Site, schedule, report).Select(note => new Paragraph(note)),
                .. tables.Where(table => table.Rows.Count > 0).SelectMany(table => Shortened(table, mostRows)),
                new Paragraph(before),
                .. chart,
            ]
        );
    }

    private static Block[] Shortened(Table table, int mostRows)
    {
        if (table.Rows.Count <= mostRows)
        {
            return [table];
        }

        var top = table with { Rows = [.. table.Rows.Take(mostRows)] };
        return [top, new Paragraph($"The report has {Whole(table.Rows.Count - mostRows)} more.")];
    }

    private static IEnumerable<string> Notes(Site site, Schedule schedule, DemandReport report)
    {
        foreach (var zone in report.Zones.Where(zone => zone.ShortfallCHours > 0))
        {
            yield return $"Zone {zone.Name} at {zone.Node} starts outside its band. It returns as fast as it can, "
                + $"and is outside for {Amount(zone.HoursOutside)} h, a shortfall of {Amount(zone.ShortfallCHours)} °C·h.";
        }

        if (schedule.ReportsYear && site.Nodes.Values.Any(node => node.Zones.Values.Any(zone => zone.InitialC is not null)))
        {
            yield return "A plan stands for a year, in which zones end where they began. Only dispatch and hvac use initial_c.";
        }
    }

    private static Table Zones(StudyResult result, DemandReport report)
    {
        string[] Row(ZoneReport zone)
        {
            var control = result is HvacResult ? "" : Word(result.Site.Nodes[zone.Node].Zones[zone.Name].ControlIn(result.Site));
            var temperatures = Range(Math.Round(zone.Celsius.Min(), 1), Math.Round(zone.Celsius.Max(), 1));
            return [zone.Node, zone.Name, control, Amount(zone.HeatKwh), Amount(zone.CoolingKwh), temperatures];
        }

        Column[] columns =
        [
            new("Node"),
            new("Zone"),
            new("Control"),
            new("Heat, kWh", IsNumber: true),
            new("Cooling, kWh", IsNumber: true),
            new("Temperature, °C", IsNumber: true),
        ];
        return new Table(columns, [.. report.Zones.Select(Row)]).WithoutEmptyColumns();
    }

    private static Table Flexible(DemandReport report) =>
        new(
            [
                new("Node"),
                new("Moved, kWh", IsNumber: true),
                new("Dropped for pay, kWh", IsNumber: true),
                new("Hours of control", IsNumber: true),
            ],
            [
                .. report.Loads.Select(load =>
                    new[] { load.Node, Amount(load.ShiftedKwh), Amount(load.DroppedKwh), Amount(load.ControlHours) }
                ),
            ]
        );

    private static Table Fleets(Site site, DemandReport report) =>
        new(
            [
                new("Node"),
                new("Vehicles"),
                new("Charging"),
                new("Drawn, kWh", IsNumber: true),
                new("Fed back, kWh", IsNumber: true),
                new("Peak, kW", IsNumber: true),
            ],
            [
                .. report.Fleets.Select(fleet =>
                    new[]
                    {
                        fleet.Node,
                        fleet.Name,
                        Word(site.Nodes[fleet.Node].Vehicles[fleet.Name].Charging),
                        Amount(fleet.ChargedKwh),
                        Amount(fleet.FedBackKwh),
                        Amount(fleet.PeakKw),
                    }
                ),
            ]
        );

    private static Table BeforeAndAfter(Schedule schedule, IEnumerable<LoadComparison> loads)
    {
        string Kwh(IReadOnlyList<double> kw) =>
            Amount(kw.Select((value, step) => value * schedule.Weights[step]).Sum() * schedule.Timeline.StepHours);
        return new(
            [
                new("Node"),
                new("Load"),
                new("kWh before", IsNumber: true),
                new("after", IsNumber: true),
                new("Peak kW before", IsNumber: true),
                new("after", IsNumber: true),
            ],
            [
                .. loads.Select(load =>
                    new[]
                    {
                        load.Node,
                        load.Carrier,
                        Kwh(load.Before),
                        Kwh(load.After),
                        Amount(load.Before.Max()),
                        Amount(load.After.Max()),
                    }
                ),
            ]
        );
    }

    private static string Word(Enum choice) => ResultFormat.Word(choice).Replace('_', '-');
}
