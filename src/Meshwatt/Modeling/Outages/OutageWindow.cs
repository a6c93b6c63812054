using Meshwatt.Cases;
using Meshwatt.Modeling.Flows;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Outages;

/// <summary>
/// The least load that an outage must drop, for any outage within a run of steps. One linear programme serves them all:
/// an outage is only a choice of its bounds. Equipment and networks obey the plan's equations.
/// </summary>
internal sealed class OutageWindow
{
    /// <summary>The relative error of the losses.</summary>
    private const double Accuracy = 1e-4;
    private const double RoughAccuracy = 0.05;
    private const int RoughPasses = 3;

    private readonly OutagePeriod period;
    private readonly OutageTerms terms;
    private readonly IOutageLoads loads;
    private readonly List<(Inheritance Inheritance, int Step, double Limit)> limits = [];
    private Probe? probe;

    /// <param name="design">The equipment and the network.</param>
    /// <param name="first">Its first step of the horizon, from which the steps of <see cref="Shortfall"/> count.</param>
    /// <param name="count">The number of steps.</param>
    /// <param name="terms">The kind of outage; by default that of the whole grid, with the critical load to serve.</param>
    public OutageWindow(Design design, int first, int count, OutageTerms? terms = null)
    {
        this.terms = terms ??= new();
        period = new(design, first, count, terms);
        loads = terms.Loads(period);
        foreach (var asset in AssetsOf(design))
        {
            ((IEquipment)asset.Technology).Operate(new(period, terms.IsAtWeakest ? Ageing.AtWeakest(design, asset) : asset));
        }

        Renewables.LimitCharging(period);
        FuelStocks.Limit(period);
        if (terms.KeepsGrid)
        {
            Links = [.. design.Site.Grid.Select(connection => new GridLink(period, connection))];
        }

        Flow = new(period);
        ThermalFlow.AddPipes(period);
        ThermalFlow.AddDowngrades(period);
        period.Balance();
        loads.Weigh();
    }

    /// <summary>The design decisions that it rests on.</summary>
    public IEnumerable<Linear> Uses => period.Block.Copies.Select(copy => Linear.Of([~copy.Shared]));

    /// <summary>Whether a quick lower bound will do.</summary>
    public bool IsRough { get; set; }

    public OutagePeriod Period => period;

    public ElectricFlow Flow { get; }

    public IReadOnlyList<GridLink> Links { get; } = [];

    public IOutageLoads Loads => loads;

    /// <summary>The last solution.</summary>
    public Point Point => Probe.Point;

    private Probe Probe => probe ??= new(period.Block);

    /// <summary>The equipment that can help: all of it where heat or cooling is critical, else the electric sources; but none that has no fuel.</summary>
    public static IEnumerable<Asset> AssetsOf(Design design)
    {
        var isThermal = design.Site.Nodes.Values.Any(node => node.Loads.Keys.Any(carrier => carrier != Carrier.Electricity && node.CriticalShare(carrier).Max > 0));
        return design.Assets.Where(asset => !asset.IsAbsent && (isThermal || asset.Technology is IElectricSource)
            && !(asset.Technology is IBurner { Fuel: { } fuel } && FuelStocks.InOutage(design.Site.Fuels[fuel]) == 0));
    }

    public void Hold(Func<int, double> shared) => Probe.Hold(shared);

    /// <summary>Adds rows for good. Its shortfalls are then no lower bounds.</summary>
    public void BackOff(IReadOnlyList<Row> rows) => Probe.Add(rows);

    /// <summary>
    /// The least kWh that must be dropped up to step <paramref name="end"/>, by one dispatch that would serve an outage starting in any step from
    /// <paramref name="from"/> to <paramref name="to"/>. For one start that is exact; for several it is at least each one's.
    /// </summary>
    /// <param name="from">The first start.</param>
    /// <param name="to">The last start.</param>
    /// <param name="end">The first step with the grid back.</param>
    /// <param name="planned">What the plan hands over at a start; null where it has no say.</param>
    public double Shortfall(int from, int to, int end, Func<Handover, int, double?> planned)
    {
        var (parts, steps) = (period.Parts, period.Steps);
        var (begin, early) = (StepsIn(terms.BeginMinutes), Enumerable.Range(0, parts).Count(part => period.MinutesBefore(part) > period.Site.Timeline.StepMinutes - terms.EarlyMinutes - 1e-6));
        bool IsOut(int step) => step >= (from * parts) + begin && step < (end * parts) - early;
        foreach (var load in loads.All)
        {
            for (var step = 0; step < steps; step++)
            {
                Probe.Bound(load.Asked, step, IsOut(step) ? load.Kw[step] : 0, IsOut(step) ? load.Kw[step] : 0);
            }
        }

        limits.Clear();
        var most = new double[steps];
        foreach (var inheritance in period.Inherited)
        {
            var share = ShareLeft(inheritance.Key);
            double Limit(int start) => Math.Max(0, share * planned(inheritance.Key, start) ?? inheritance.Unplanned.Constant(0));
            if (terms.Pooled is not null)
            {
                limits.Add((inheritance, 0, Enumerable.Range(from, to - from + 1).Sum(Limit)));
                Probe.Bound(inheritance.Limited, 0, 0, limits[^1].Limit);
                continue;
            }

            Array.Fill(most, double.PositiveInfinity);
            for (var start = from; start <= to; start++)
            {
                var limit = Limit(start);
                var until = period.MinutesBefore(start * parts) + inheritance.Minutes - 1e-9;
                for (var step = (start * parts) + begin; step < steps && (inheritance.Given is null ? period.MinutesBefore(step) < until : step == (start * parts) + begin); step++)
                {
                    most[step] = Math.Min(most[step], limit);
                    limits.Add((inheritance, step, limit));
                }
            }

            for (var step = 0; step < steps; step++)
            {
                Probe.Bound(inheritance.Limited, step, 0, most[step]);
                if (inheritance.Given is { } given)
                {
                    Probe.Bound(given, step, 0, IsOut(step) && IsOut(step - 1) ? 0 : double.PositiveInfinity);
                }
            }
        }

        return IsRough ? Probe.Solve(RoughAccuracy, RoughPasses) : Probe.Solve(Accuracy);
    }

    /// <summary>After <see cref="Shortfall"/> for one start, how that changes with the design and with what is handed over. The true change is never less.</summary>
    public Linear Change(Func<Handover, Linear?> planned) => Probe.Change() + Linear.Sum(
        from limit in limits
        let slope = Probe.SlopeOfLimit(limit.Inheritance.Limited, limit.Step)
        let handed = slope < -1e-9 ? planned(limit.Inheritance.Key) : null
        where handed is not null
        select slope * ((ShareLeft(limit.Inheritance.Key) * handed) - limit.Limit));

    /// <summary>After a finite <see cref="Shortfall"/>, the load of which most is dropped; null where only a store's leak is not made up.</summary>
    public (string Node, string Carrier)? Shortest()
    {
        var point = Probe.Point;
        return loads.All.Select(load => (Place: (load.Node, load.Carrier), Kwh: point[period.Lengths * load.Dropped].Sum()))
            .Where(each => each.Kwh > Tolerance.Zero).OrderByDescending(each => each.Kwh).Select(each => ((string, string)?)each.Place).FirstOrDefault();
    }

    private double ShareLeft(Handover key) => terms.IsAtWeakest ? Ageing.ShareLeft(period.Design, key) : 1;

    private int StepsIn(double minutes) => Enumerable.Range(0, period.Steps).Count(step => period.MinutesBefore(step) < minutes - 1e-6);
}
