using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Sensitivity;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies.Subproblem;

/// <summary>
/// The contingency subproblem: the least load that must be shed, for any outage within a run of steps. One linear programme serves
/// them all, since an outage is only a choice of its bounds.
/// </summary>
internal sealed class OutageWindow
{
    /// <summary>The relative error of the losses.</summary>
    public const double Accuracy = 1e-4;
    private const double RoughAccuracy = 0.05;
    private const int RoughPasses = 3;
    private const int LookAheadSteps = 3;

    /// <summary>What a kWh from a tank weighs where every shed kWh weighs 1, and where some weigh far less.</summary>
    private const double FuelWeight = 1e-3;
    private const double SlightFuelWeight = 2e-5;

    /// <summary>Another commitment could burn a little more, so a plan keeps this share of each tank back, and a run of it half.</summary>
    private const double FuelMargin = 0.001;

    private readonly OutageBounds bounds;
    private IntegerCommitment? commitment;
    private Func<int, double> design = _ => 0;

    /// <param name="design">The equipment and the network.</param>
    /// <param name="first">Its first step of the horizon, from which the steps of an <see cref="OutageSpan"/> count.</param>
    /// <param name="count">The number of steps.</param>
    /// <param name="terms">The kind of outage; by default that of the whole grid, with the critical load to serve.</param>
    public OutageWindow(Design design, int first, int count, OutageTerms? terms = null)
    {
        Period = new(design, first, count, terms ?? new());
        (Flow, Links) = PeriodBuilder.Build(Period, meters: null, acCheck: null);
        Loads.Weigh();
        bounds = new(Period, (variable, step, lower, upper) => Lp.SetBounds(variable, step, lower, upper));
    }

    public OutagePeriod Period { get; }

    public ElectricFlow Flow { get; }

    public IReadOnlyList<GridLink> Links { get; }

    public IOutageLoads Loads => Period.Loads;

    /// <summary>The design decisions that it depends on.</summary>
    public IEnumerable<Linear> Uses => Period.Block.Copies.Select(copy => Linear.Of([~copy.Shared]));

    /// <summary>Whether a quick lower bound will do.</summary>
    public bool IsRough { get; set; }

    /// <summary>The last solution.</summary>
    public Point Point => Lp.Point;

    /// <summary>Whether how the sets best run in one step can depend on other steps, through a store or a second tank.</summary>
    public bool SetsAreCoupled => Period.Sets.Count > 0 && Period.InitialConditions.Count > 1;

    private ParametricLp Lp => field ??= new(Period.Block);

    public void FixDesign(Func<Linear, double> value) => Lp.FixShared(design = column => Math.Max(0, value(Linear.Of([~column]))));

    /// <summary>Adds constraints for good. Its shortfalls are then no lower bounds.</summary>
    public void BackOff(IReadOnlyList<Row> rows) => Lp.Add(rows);

    /// <summary>
    /// The least kWh that one dispatch for all the starts must shed. For one start that is exact; for several it is at least each one's.
    /// Fractions of generator sets may run, so it is convex in the design, and no more than <see cref="IntegerShortfall"/>.
    /// </summary>
    public double Shortfall(OutageSpan span, InitialState initial)
    {
        bounds.Set(span, initial);
        return SolveRelaxed();
    }

    /// <summary>As <see cref="Shortfall"/>, with whole generator sets. Up to <paramref name="enough"/> it need not be the least.</summary>
    public double IntegerShortfall(OutageSpan span, InitialState initial, double enough, CommitmentEffort effort)
    {
        var margin =
            effort != CommitmentEffort.WithMargin || !SetsAreCoupled ? 0
            : Period.Design.Settings.FixedSizes is null ? FuelMargin
            : FuelMargin / 2;
        var steps = bounds.Set(span, initial, 1 - margin);
        if (Period.Sets.Count == 0 || Period.Terms.Pooled is not null)
        {
            return SolveRelaxed();
        }

        commitment ??= new(Period, Lp, Loads is CriticalLoads ? FuelWeight : SlightFuelWeight, Accuracy);
        commitment.Size(size => size.Constant(0) + size.Terms.Sum(term => term.Factor(0) * design(~term.Column(0))));
        var isQuick = effort == CommitmentEffort.Quick || span.From < span.To;
        if (isQuick || commitment.HasDecided)
        {
            var asBefore = commitment.AsBefore(steps, enough);
            if (isQuick || asBefore <= enough)
            {
                return asBefore;
            }
        }

        var cutoff = effort is CommitmentEffort.Decisive or CommitmentEffort.LookAhead ? enough : double.PositiveInfinity;
        double Afresh() => commitment.Afresh(steps, enough, cutoff, effort == CommitmentEffort.LookAhead ? LookAheadSteps : 1);
        var kwh = Afresh();
        if (kwh <= enough || !SetsAreCoupled || effort != CommitmentEffort.Thorough)
        {
            return kwh;
        }

        // The window must end holding the better of the two.
        return commitment.Together(steps, enough) is { } together && together <= kwh ? together : Afresh();
    }

    /// <summary>Solves with fractions of sets and so little fuel that more load is shed. The duals then tell what saves fuel.</summary>
    public void RunShortOfFuel(OutageSpan span, InitialState initial)
    {
        var before = Shortfall(span, initial);
        for (var lack = 0.02; lack < 1; lack *= 1.7)
        {
            bounds.Set(span, initial, 1 - lack);
            if (SolveRelaxed() > before + (100 * Accuracy))
            {
                return;
            }
        }
    }

    /// <summary>
    /// From the duals of the last <see cref="Shortfall"/>, how it changes with the design and with the initial state.
    /// The true change is never less.
    /// </summary>
    public Linear FirstOrderChange(Func<StateKey, Linear?> initial) =>
        Lp.FirstOrderChange()
        + Linear.Sum(
            from bound in bounds.Limits
            let dual = Lp.UpperBoundDual(bound.Condition.Limited, bound.Step)
            let state = dual < -1e-9 ? initial(bound.Condition.Key) : null
            where state is not null
            select dual * ((bounds.AgedShare(bound.Condition.Key) * state) - bound.Limit)
        );

    /// <summary>After a finite shortfall, the load of which most is shed; null where only a store's leak is not made up.</summary>
    public (string Node, string Carrier)? MostShed()
    {
        var point = Point;
        return Loads
            .All.Select(load => (Place: (load.Node, load.Carrier), Kwh: point[Period.Lengths * load.Dropped].Sum()))
            .Where(each => each.Kwh > Tolerance.Zero)
            .OrderByDescending(each => each.Kwh)
            .Select(each => ((string, string)?)each.Place)
            .FirstOrDefault();
    }

    private double SolveRelaxed()
    {
        commitment?.Relax();
        return IsRough ? Lp.Solve(RoughAccuracy, RoughPasses) : Lp.Solve(Accuracy);
    }
}
