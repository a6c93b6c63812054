using Meshwatt.Domain;
using Meshwatt.Modeling.Limits;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Sensitivity;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies.Subproblem;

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
    private const int CloseSteps = 3;

    /// <summary>What a kWh from a tank weighs where every dropped kWh weighs 1, and where some weigh far less.</summary>
    private const double FuelWeight = 1e-3;
    private const double SlightFuelWeight = 2e-5;

    /// <summary>
    /// Another try at running the sets could burn a little more, so a plan keeps this share of each tank back, and a run of its design half
    /// of it.
    /// </summary>
    private const double KeptBack = 0.001;

    private readonly OutagePeriod period;
    private readonly OutageTerms terms;
    private readonly IOutageLoads loads;
    private readonly List<(InitialCondition InitialCondition, int Step, double Limit)> limits = [];
    private ParametricLp? probe;
    private IntegerCommitment? whole;
    private Func<int, double> held = _ => 0;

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
            asset.Equipment.Operate(new(period, terms.IsAtWeakest ? Ageing.AtWeakest(design, asset) : asset));
        }

        Renewables.LimitCharging(period);
        FuelStocks.Limit(period);
        RoundingCuts.Require(period, loads.All);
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

    /// <summary>Whether how the sets best run in one step can depend on other steps, through a store or a second tank.</summary>
    public bool SetsAreCoupled => period.Sets.Count > 0 && period.InitialConditions.Count > 1;

    private ParametricLp Probe => probe ??= new(period.Block);

    /// <summary>The equipment that can help: all of it where another carrier is critical or drives a source, else the electric sources; but none without fuel.</summary>
    public static IEnumerable<Asset> AssetsOf(Design design)
    {
        var isThermal = design.Site.Nodes.Values.Any(node =>
            node.Loads.Keys.Any(carrier => carrier != Carrier.Electricity && node.CriticalShare(carrier).Max > 0)
        );
        isThermal |= design.Assets.Any(asset => !asset.IsAbsent && asset.Technology.PowerNeedsOtherCarrier);
        return design.Assets.Where(asset =>
            !asset.IsAbsent
            && (isThermal || asset.Technology.GivesElectricity)
            && !(asset.Technology.Burner is { Fuel: { } fuel } && FuelStocks.InOutage(design.Site.Fuels[fuel]) == 0)
        );
    }

    public void Hold(Func<int, double> shared) => Probe.FixShared(held = shared);

    /// <summary>Adds rows for good. Its shortfalls are then no lower bounds.</summary>
    public void BackOff(IReadOnlyList<Row> rows) => Probe.Add(rows);

    /// <summary>
    /// The least kWh that must be dropped up to step <paramref name="end"/>, by one dispatch that would serve an outage starting in any step from
    /// <paramref name="from"/> to <paramref name="to"/>. For one start that is exact; for several it is at least each one's.
    /// Fractions of generator sets may run, so it is convex in the design, and no more than <see cref="WholeShortfall"/>.
    /// </summary>
    /// <param name="from">The first start.</param>
    /// <param name="to">The last start.</param>
    /// <param name="end">The first step with the grid back.</param>
    /// <param name="planned">What the plan hands over at a start; null where it has no say.</param>
    public double Shortfall(int from, int to, int end, Func<StateKey, int, double?> planned)
    {
        Start(from, to, end, planned, 1);
        return Relaxed();
    }

    /// <summary>
    /// As <see cref="Shortfall"/>, for a dispatch with whole generator sets. Up to <paramref name="enough"/> it need not be the least.
    /// </summary>
    public double WholeShortfall(int from, int to, int end, Func<StateKey, int, double?> planned, double enough, CommitmentEffort care)
    {
        var keptBack =
            care != CommitmentEffort.Promise || !SetsAreCoupled ? 0
            : period.Design.Settings.FixedSizes is null ? KeptBack
            : KeptBack / 2;
        var steps = Start(from, to, end, planned, 1 - keptBack);
        if (period.Sets.Count == 0 || terms.Pooled is not null)
        {
            return Relaxed();
        }

        whole ??= new(period, Probe, loads is CriticalLoads ? FuelWeight : SlightFuelWeight, Accuracy);
        whole.Size(size => size.Constant(0) + size.Terms.Sum(term => term.Factor(0) * held(~term.Column(0))));
        var isQuick = care == CommitmentEffort.Quick || from < to;
        if ((isQuick || whole.HasDecided) && whole.AsBefore(steps, enough) is var before && (isQuick || before <= enough))
        {
            return before;
        }

        var hopeless = care is CommitmentEffort.Verdict or CommitmentEffort.Close ? enough : double.PositiveInfinity;
        double Afresh() => whole.Afresh(steps, enough, hopeless, care == CommitmentEffort.Close ? CloseSteps : 1);
        var kwh = Afresh();
        if (kwh <= enough || !SetsAreCoupled || care != CommitmentEffort.Proof)
        {
            return kwh;
        }

        // The window must end holding the better of the two.
        return whole.Together(steps, enough) is { } together && together <= kwh ? together : Afresh();
    }

    /// <summary>
    /// Solves with fractions of sets and so little fuel that more load is dropped. <see cref="Change"/> then tells what saves fuel.
    /// </summary>
    public void RunShortOfFuel(int from, int to, int end, Func<StateKey, int, double?> planned)
    {
        var before = Shortfall(from, to, end, planned);
        for (var lack = 0.02; lack < 1; lack *= 1.7)
        {
            Start(from, to, end, planned, 1 - lack);
            if (Relaxed() > before + (100 * Accuracy))
            {
                return;
            }
        }
    }

    /// <summary>
    /// After <see cref="Shortfall"/> for one start, how that changes with the design and with what is handed over. The true change is never
    /// less.
    /// </summary>
    public Linear Change(Func<StateKey, Linear?> planned) =>
        Probe.FirstOrderChange()
        + Linear.Sum(
            from limit in limits
            let slope = Probe.UpperBoundDual(limit.InitialCondition.Limited, limit.Step)
            let handed = slope < -1e-9 ? planned(limit.InitialCondition.Key) : null
            where handed is not null
            select slope * ((ShareLeft(limit.InitialCondition.Key) * handed) - limit.Limit)
        );

    /// <summary>
    /// After a finite <see cref="Shortfall"/>, the load of which most is dropped; null where only a store's leak is not made up.
    /// </summary>
    public (string Node, string Carrier)? Shortest()
    {
        var point = Probe.Point;
        return loads
            .All.Select(load => (Place: (load.Node, load.Carrier), Kwh: point[period.Lengths * load.Dropped].Sum()))
            .Where(each => each.Kwh > Tolerance.Zero)
            .OrderByDescending(each => each.Kwh)
            .Select(each => ((string, string)?)each.Place)
            .FirstOrDefault();
    }

    /// <summary>Sets the bounds of an outage that has a share of each tank, and gives its steps.</summary>
    private List<int> Start(int from, int to, int end, Func<StateKey, int, double?> planned, double tankShare)
    {
        var (parts, steps) = (period.Parts, period.Steps);
        var (begin, early) = (
            StepsIn(terms.BeginMinutes),
            Enumerable
                .Range(0, parts)
                .Count(part => period.MinutesBefore(part) > period.Site.Timeline.StepMinutes - terms.EarlyMinutes - 1e-6)
        );
        bool IsOut(int step) => step >= (from * parts) + begin && step < (end * parts) - early;
        foreach (var load in loads.All)
        {
            for (var step = 0; step < steps; step++)
            {
                Probe.SetBounds(load.Asked, step, IsOut(step) ? load.Kw[step] : 0, IsOut(step) ? load.Kw[step] : 0);
            }
        }

        limits.Clear();
        var most = new double[steps];
        foreach (var inheritance in period.InitialConditions)
        {
            var share = ShareLeft(inheritance.Key);
            var left = inheritance.Key.Kind == StateKind.FuelKwh ? tankShare : 1;
            double Limit(int start) => left * Math.Max(0, share * planned(inheritance.Key, start) ?? inheritance.Unplanned.Constant(0));
            if (terms.Pooled is not null)
            {
                limits.Add((inheritance, 0, Enumerable.Range(from, to - from + 1).Sum(Limit)));
                Probe.SetBounds(inheritance.Limited, 0, 0, limits[^1].Limit);
                continue;
            }

            Array.Fill(most, double.PositiveInfinity);
            for (var start = from; start <= to; start++)
            {
                var limit = Limit(start);
                var until = period.MinutesBefore(start * parts) + inheritance.Minutes - 1e-9;
                for (
                    var step = (start * parts) + begin;
                    step < steps && (inheritance.Given is null ? period.MinutesBefore(step) < until : step == (start * parts) + begin);
                    step++
                )
                {
                    most[step] = Math.Min(most[step], limit);
                    limits.Add((inheritance, step, limit));
                }
            }

            for (var step = 0; step < steps; step++)
            {
                Probe.SetBounds(inheritance.Limited, step, 0, most[step]);
                if (inheritance.Given is { } given)
                {
                    Probe.SetBounds(given, step, 0, IsOut(step) && IsOut(step - 1) ? 0 : double.PositiveInfinity);
                }
            }
        }

        return [.. Enumerable.Range(0, steps).Where(IsOut)];
    }

    private double Relaxed()
    {
        whole?.Relax();
        return IsRough ? Probe.Solve(RoughAccuracy, RoughPasses) : Probe.Solve(Accuracy);
    }

    private double ShareLeft(StateKey key) => terms.IsAtWeakest ? Ageing.ShareLeft(period.Design, key) : 1;

    private int StepsIn(double minutes) => Enumerable.Range(0, period.Steps).Count(step => period.MinutesBefore(step) < minutes - 1e-6);
}

/// <summary>How hard an outage looks for a way to run whole generator sets.</summary>
internal enum CommitmentEffort
{
    /// <summary>Steps that an earlier outage of the window has decided stay so. A failure says nothing of the amount.</summary>
    Quick,

    /// <summary>Where that fails, all are decided anew.</summary>
    Verdict,

    /// <summary>As that, each with an eye on the next few.</summary>
    Close,

    /// <summary>As <see cref="Verdict"/>, and a failure gives what is dropped.</summary>
    Amount,

    /// <summary>As that, and a near miss is searched further, since a goal rests on it.</summary>
    Proof,

    /// <summary>As <see cref="Amount"/>, with enough fuel kept back for a later verdict to agree.</summary>
    Promise,
}
