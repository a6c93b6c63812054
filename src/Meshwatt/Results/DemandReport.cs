using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>What flexible demand did in a dispatch.</summary>
internal sealed class DemandReport
{
    /// <summary>In kW or °C: less is a solver's rounding.</summary>
    private const double Noise = 1e-4;

    private readonly Schedule schedule;

    public DemandReport(Site site, Dispatch dispatch)
    {
        schedule = dispatch.Schedule;
        Zones =
        [
            .. site.Nodes.SelectMany(node => node.Value.Zones.Select(zone => Of(node.Key, zone.Key, zone.Value.ComfortOn(site.Timeline)))),
        ];
        Loads =
        [
            .. from node in site.Nodes
            where node.Value.Flexibility is not null
            let dropped = dispatch.Injection(node.Key, DemandTraces.DirectControl)
            select new FlexibleLoadReport(
                node.Key,
                Total(dispatch.Injection(node.Key, DemandTraces.Shift), 1),
                Total(dropped, 1),
                Total([.. dropped.Select(kw => kw > 10 * Noise ? 1.0 : 0)], 1)
            ),
        ];
        Fleets =
        [
            .. from node in site.Nodes
            from name in node.Value.Vehicles.Keys
            let missed = dispatch.OrZeros(
                new(Element.Unserved, node.Key, DemandTraces.Fleet(name), Quantity.Injection, Carrier.Electricity)
            )
            let kw = dispatch.Injection(node.Key, DemandTraces.Fleet(name)).Zip(missed, (asked, lacking) => asked + lacking).ToArray()
            select new FleetReport(node.Key, name, Total(kw, -1), Total(kw, 1), Math.Max(0, -kw.Min())),
        ];

        ZoneReport Of(string node, string name, Comfort comfort)
        {
            var (part, min, max) = (DemandTraces.Zone(name), schedule.Values(comfort.MinC), schedule.Values(comfort.MaxC));
            var celsius = dispatch.OfLoad(node, part, DemandTraces.Temperature);
            double[] outside =
            [
                .. celsius.Select((value, step) => Math.Max(min[step] - value, value - max[step]) is > Noise and var degrees ? degrees : 0),
            ];
            return new(node, name, celsius, min, max)
            {
                HeatKwh = Total(dispatch.Injection(node, part, Carrier.Heat), -1),
                CoolingKwh = Total(dispatch.Injection(node, part, Carrier.Cooling), -1),
                ShortfallCHours = Total(outside, 1),
                HoursOutside = Total([.. outside.Select(degrees => (double)Math.Sign(degrees))], 1),
            };
        }
    }

    public IReadOnlyList<ZoneReport> Zones { get; }

    public IReadOnlyList<FlexibleLoadReport> Loads { get; }

    public IReadOnlyList<FleetReport> Fleets { get; }

    /// <summary>Null where the study scheduled no flexible demand.</summary>
    public static DemandReport? Of(StudyResult result) =>
        result.Hvac is { } hvac ? new(result.Site, hvac.Optimal.Dispatch)
        : result is { Proof: not null, Dispatch: { } dispatch }
        && new DemandReport(result.Site, dispatch) is var report
        && report.Zones.Count + report.Loads.Count + report.Fleets.Count > 0
            ? report
        : null;

    /// <summary>The weighted sum over time of the values that have a sign, made positive.</summary>
    private double Total(double[] values, int sign) =>
        values.Select((value, step) => Math.Max(0, sign * value) * schedule.Weights[step]).Sum() * schedule.Timeline.StepHours;
}

/// <summary>A zone's temperature after each step, with its band.</summary>
internal sealed record ZoneReport(string Node, string Name, double[] Celsius, double[] MinC, double[] MaxC)
{
    public double HeatKwh { get; init; }

    public double CoolingKwh { get; init; }

    /// <summary>The degrees by which it is outside its band, times the hours.</summary>
    public double ShortfallCHours { get; init; }

    public double HoursOutside { get; init; }
}

internal sealed record FlexibleLoadReport(string Node, double ShiftedKwh, double DroppedKwh, double ControlHours);

internal sealed record FleetReport(string Node, string Name, double ChargedKwh, double FedBackKwh, double PeakKw);
