using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>All the ways in which a Benders search finds solutions. They see the search's state, but cannot change its bound.</summary>
internal sealed class PrimalHeuristics : IPrimalHeuristics
{
    private readonly BendersState state;
    private readonly TrustRegionBenders benders;
    private readonly Repair repair;
    private readonly IntegerVariables integers;
    private readonly double tolerance;
    private readonly ConstraintBackOff backOff;
    private readonly HashSet<string> triedLargeIntegers = [];

    public PrimalHeuristics(
        BendersState state,
        TrustRegionBenders benders,
        Repair repair,
        PeriodicRepair periodic,
        IntegerVariables integers,
        double tolerance
    )
    {
        (this.state, this.benders, this.repair) = (state, benders, repair);
        (this.integers, this.tolerance, Periodic) = (integers, tolerance, periodic);
        backOff = new(state, benders, repair, integers, tolerance);
        var stateVariables = state.Problem.Details.Count(detail => detail.Role == SharedRole.State);
        var forRounding = new TrustRegionBenders(state, periodic.Consider) { IsLocal = stateVariables > RoundingTuning.ManyStateVariables };
        Rounding = new(state, forRounding, repair, integers, tolerance);
    }

    public Rounding Rounding { get; }

    public PeriodicRepair Periodic { get; }

    public bool HasBackedOff => repair.Blocks.HasBackedOff;

    public bool HasStuckBlock => repair.HasStuckBlock;

    public void Repair(Iterate iterate) => state.Offer(backOff.Repaired(iterate));

    /// <summary>A repair with no further Benders rounds, for when the time is up.</summary>
    public void RepairOnce(Iterate iterate) => state.Offer(repair.Run(iterate));

    public void Round(Iterate iterate, VariableBounds node) => Rounding.Run(iterate, node);

    public bool RoundSmallIntegers(VariableBounds node, double[] masterSolution, double[] start)
    {
        var large = integers.Columns.Except(integers.Small).ToList();
        if (!triedLargeIntegers.Add(integers.KeyOf(large, masterSolution)))
        {
            return false;
        }

        var largeFixed = node.With(large.SelectMany(column => integers.FixAsUsed(column, masterSolution)));
        if (
            Improved(largeFixed, start) is { } fractional
            && Improved(largeFixed.With(integers.RoundSmall(fractional.Shared)), fractional.Shared) is { } rounded
        )
        {
            Repair(rounded);
        }

        return true;
    }

    /// <summary>The last pass of a search.</summary>
    public void RemoveSmallPurchases()
    {
        Periodic.IsNeeded = false;
        new SmallPurchaseRemoval(state, benders, repair, integers, tolerance).Run();
    }

    /// <summary>The best iterate within the bounds, if it is cheaper than the incumbent.</summary>
    private Iterate? Improved(VariableBounds bounds, double[] start)
    {
        var best = benders.Run(bounds, start, tolerance, state.IncumbentCost, RoundingTuning.RoundsToRefine).Best;
        return best?.Cost >= state.Incumbent?.Cost ? null : best;
    }
}
