using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Billing;

/// <summary>A site's meters, what they measure in a dispatch, and how tariffs tell equipment apart.</summary>
internal static class Metering
{
    /// <summary>A generator for emergencies never takes load off the grid, so the utility keeps nothing in reserve for it.</summary>
    public static bool PaysStandby(Technology technology) => technology is { IsDispatchableGenerator: true, IsForEmergencies: false };

    /// <summary>Whether it is PV or wind, whose output a tariff may buy in full.</summary>
    public static bool IsSold(Technology technology) => technology.GivesRenewableElectricity;

    /// <summary>The grid connections that have a tariff, then the nodes that have one.</summary>
    public static IReadOnlyList<Meter> Of(Site site)
    {
        List<Meter> meters =
        [
            .. site.Grid.Where(grid => grid.Tariff is not null).Select(grid => new Meter(grid.Name, grid.Node, grid.Tariff!, isGrid: true)),
        ];
        foreach (var (name, node) in site.Nodes.Where(node => node.Value.Tariff is not null))
        {
            var own = name;
            while (meters.Exists(meter => meter.Name == own))
            {
                own += " (node)";
            }

            meters.Add(new(own, name, node.Tariff!, isGrid: false));
        }

        return meters;
    }

    public static IReadOnlyList<MeterBill> Bills(Site site, Dispatch dispatch, IReadOnlyList<PlannedSize> sizes)
    {
        MeterBill BillOf(Meter meter)
        {
            var netImportKw = NetImport(meter, dispatch);
            var standbyKw = StandbyKw(meter, site, sizes);
            var soldKw = Output(meter, site, dispatch, IsSold);
            return new(meter, BillCalculator.For(site.Tariffs[meter.Tariff], dispatch.Schedule, netImportKw, standbyKw, soldKw));
        }

        return [.. Of(site).Select(BillOf)];
    }

    /// <summary>A node's meter measures all that is at the node, and not what its lines carry past it.</summary>
    public static double[] NetImport(Meter meter, Dispatch dispatch) =>
        meter.IsGrid
            ? Sum(dispatch, key => key.Element == Element.Grid && key.Name == meter.Name, kw => kw)
            : Sum(dispatch, key => key.Node == meter.Node && key.Element is not (Element.Grid or Element.Branch), kw => -kw);

    /// <summary>What some of the equipment behind a meter puts out, less what it takes.</summary>
    public static double[] Output(Meter meter, Site site, Dispatch dispatch, Func<Technology, bool> counts) =>
        Sum(
            dispatch,
            key =>
                key.Element == Element.Device
                && meter.Covers(key.Node)
                && site.Technologies.TryGetValue(key.Name, out var technology)
                && counts(technology),
            kw => kw
        );

    public static double StandbyKw(Meter meter, Site site, IEnumerable<PlannedSize> sizes) =>
        sizes
            .Where(size =>
                meter.Covers(size.Node) && site.Technologies.TryGetValue(size.Technology, out var technology) && PaysStandby(technology)
            )
            .Sum(size => size.Kw);

    private static double[] Sum(Dispatch dispatch, Func<TraceKey, bool> counts, Func<double, double> part)
    {
        var total = new double[dispatch.Schedule.Steps.Count];
        var electric = dispatch.Traces.Where(trace => trace.Key is { Quantity: Quantity.Injection, Carrier: Carrier.Electricity });
        foreach (var (_, kw) in electric.Where(trace => counts(trace.Key)))
        {
            for (var step = 0; step < total.Length; step++)
            {
                total[step] += part(kw[step]);
            }
        }

        return total;
    }
}
