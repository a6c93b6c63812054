using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.PowerFlow;
using Meshwatt.Results;

namespace Meshwatt.Studies.Bills;

/// <summary>
/// The dispatch in which nothing is decided: the electric loads, less existing PV and wind at full yield, with no losses.
/// </summary>
internal sealed class LoadsAsTheyAre
{
    private readonly Site site;
    private readonly Schedule schedule;
    private readonly Dictionary<TraceKey, double[]> traces = [];

    public LoadsAsTheyAre(Site site, Schedule schedule)
    {
        (this.site, this.schedule) = (site, schedule);
        Sizes =
        [
            .. site.Nodes.SelectMany(node =>
                node.Value.Existing.Select(unit => new PlannedSize(node.Key, unit.Key) { Kw = unit.Value.Kw ?? 0 })
            ),
        ];
        var circuit = new Circuit(site);
        int Island(string node) => circuit.Islands[circuit.BusOf(node)];
        foreach (var island in site.Nodes.Keys.GroupBy(Island))
        {
            Supply([.. island.Select(Place)], [.. site.Grid.Where(grid => Island(grid.Node) == island.Key)]);
        }
    }

    public Dispatch Dispatch => new(schedule, traces);

    public IReadOnlyList<PlannedSize> Sizes { get; }

    /// <summary>Output that no tariff or connection lets out.</summary>
    public double SpilledKwh { get; private set; }

    /// <summary>Load that no available connection reaches.</summary>
    public double UnfedKwh { get; private set; }

    public IReadOnlyList<MeterBill> Bills() => Metering.Bills(site, Dispatch, Sizes);

    private Conditions Place(string name)
    {
        var node = site.Nodes[name];
        var electric = node.Loads.GetValueOrDefault(Carrier.Electricity) ?? 0;
        double[] load = [.. schedule.Values(electric).Zip(schedule.Values(electric.TakenOut ?? 0), (rest, chillers) => rest + chillers)];
        traces[new(Element.Load, name, "", Quantity.Injection, Carrier.Electricity)] = [.. load.Select(kw => -kw)];
        var outputs = new List<double[]>();
        foreach (var size in Sizes.Where(size => size.Node == name))
        {
            if (site.Technologies[size.Technology] is { Resource: { } resource } source && Metering.IsSold(source))
            {
                outputs.Add([
                    .. schedule
                        .Values(resource.Yield)
                        .Zip(schedule.Values(source.Available), (yield, available) => size.Kw * yield * available),
                ]);
                traces[new(Element.Device, name, size.Technology, Quantity.Injection, Carrier.Electricity)] = outputs[^1];
            }
        }

        var premises = new Conditions(load, outputs);
        for (var step = 0; node.Tariff is { } tariff && !site.Tariffs[tariff].MayExport && step < load.Length; step++)
        {
            Spill([premises], step, -premises.Net(step));
        }

        return premises;
    }

    /// <summary>In each step the first connection that is there carries all of its island's power.</summary>
    private void Supply(Conditions[] nodes, GridConnection[] grids)
    {
        var powers = grids
            .Select(grid =>
                traces[new(Element.Grid, grid.Node, grid.Name, Quantity.Injection, Carrier.Electricity)] = new double[schedule.Steps.Count]
            )
            .ToList();
        for (var step = 0; step < schedule.Steps.Count; step++)
        {
            var net = nodes.Sum(node => node.Net(step));
            var live = Array.FindIndex(grids, grid => grid.Available[schedule.Steps[step]] > 0);
            var mostOut =
                live < 0 || (grids[live].Tariff is { } tariff && !site.Tariffs[tariff].MayExport)
                    ? 0
                    : grids[live].ExportLimitKw ?? double.PositiveInfinity;
            Spill(nodes, step, -net - mostOut);
            if (live >= 0)
            {
                powers[live][step] = Math.Max(net, -mostOut);
            }
            else
            {
                UnfedKwh += Kwh(step, Math.Max(net, 0));
            }
        }
    }

    /// <summary>Takes power from the nodes that have some to spare, from each in proportion.</summary>
    private void Spill(Conditions[] nodes, int step, double kw)
    {
        if (kw <= 0)
        {
            return;
        }

        SpilledKwh += Kwh(step, kw);
        var share = kw / nodes.Sum(node => Math.Max(-node.Net(step), 0));
        foreach (var node in nodes.Where(node => node.Net(step) < 0))
        {
            var kept = 1 + (share * node.Net(step) / node.Outputs.Sum(output => output[step]));
            node.Outputs.ForEach(output => output[step] *= kept);
        }
    }

    private double Kwh(int step, double kw) => kw * schedule.Weights[step] * site.Timeline.StepHours;

    private sealed record Conditions(double[] Load, List<double[]> Outputs)
    {
        public double Net(int step) => Load[step] - Outputs.Sum(output => output[step]);
    }
}
