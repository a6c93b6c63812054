using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// Benders decomposition of a node's LP relaxation. Cuts are only accurate near where they were made, so each iterate is the master's
/// optimum in a trust region round the best one so far, the centre. The bound comes from the same cuts without the trust region.
/// </summary>
/// <param name="state">The subproblems and masters.</param>
/// <param name="onCentre">Takes the centre in each round, from which a heuristic may make a solution.</param>
internal sealed class TrustRegionBenders(BendersState state, Action<Iterate> onCentre)
{
    private readonly Problem problem = state.Problem;
    private double suspiciousGrowth = TrustRegionTuning.SuspiciousGrowth;

    /// <summary>Whether its bounds hold only near the centre. That is quicker and proves nothing, so it is for heuristics alone.</summary>
    public bool IsLocal { get; init; }

    /// <summary>The master's least cost within the bounds; if <see cref="IsLocal"/>, only near a point.</summary>
    public double LeastCost(VariableBounds bounds, double[] near)
    {
        if (IsLocal)
        {
            var nearby = new TrustRegion(problem, TrustRegionTuning.WideRadius).Around(bounds.Clamp(near), bounds);
            var cost = state.StabilisedMaster.Minimise(nearby, state.Budget).Cost;
            if (double.IsFinite(cost))
            {
                return cost;
            }
        }

        return state.BoundingMaster.Minimise(bounds, state.Budget).Cost;
    }

    /// <summary>
    /// Iterates until the centre is near the bound, the bound reaches <paramref name="cutoff"/>, or the rounds are used up.
    /// </summary>
    /// <param name="bounds">The node.</param>
    /// <param name="start">A point near which to begin; it may lie outside the node.</param>
    /// <param name="tolerance">How near, as a share of the cost.</param>
    /// <param name="cutoff">A bound at which the node is of no further interest.</param>
    /// <param name="rounds">The most iterates.</param>
    /// <param name="onRound">Takes the centre and the bound after each round.</param>
    /// <param name="isFar">Whether the start may be far from the optimum.</param>
    public BendersResult Run(
        VariableBounds bounds,
        double[] start,
        double tolerance,
        double cutoff = double.PositiveInfinity,
        int rounds = int.MaxValue,
        Action<Iterate, double>? onRound = null,
        bool isFar = false
    )
    {
        var trustRegion = new TrustRegion(problem, isFar ? TrustRegionTuning.WideRadius : TrustRegionTuning.NarrowRadius);
        var ranges = DualRanges.At(state.SumDuals);
        var bound = double.NegativeInfinity;
        Iterate? centre = null;
        for (var round = 0; ; round++)
        {
            var from = centre?.Shared ?? bounds.Clamp(start);
            var step = state.StabilisedMaster.Minimise(trustRegion.Around(from, bounds), state.Budget);
            if (double.IsNegativeInfinity(step.Cost))
            {
                // The solvers have failed on the master, so there is no step to try.
                return new(centre, bound, IsConverged: true);
            }

            var allowedGap = centre is null ? 0 : AllowedGap(centre.Cost, tolerance);
            var predictedSaving = centre?.Cost - step.Cost;
            var mayEnd = predictedSaving <= allowedGap || round >= rounds;
            var isBoundDue = !IsLocal && (round + 1) % TrustRegionTuning.RoundsPerBound == 0;

            // The trust region can only raise the master's cost, so the costly solve without it waits until it could end the loop.
            if (IsLocal && mayEnd)
            {
                bound = step.Cost;
            }
            else if (mayEnd || step.Cost >= cutoff || isBoundDue)
            {
                bound = Math.Max(bound, LeastCost(bounds, from));
            }

            if (centre is not null)
            {
                onRound?.Invoke(centre, bound);
                onCentre(centre);
            }

            if (bound >= cutoff || round >= rounds)
            {
                return new(centre, bound, IsConverged: false);
            }

            var isStepUseless =
                double.IsPositiveInfinity(step.Cost)
                || step.Cost >= cutoff
                || predictedSaving <= TrustRegionTuning.LeastSavingShare * allowedGap;
            if (centre is not null && centre.Cost - bound <= allowedGap)
            {
                if (isFar || centre.PenaltyPaid.Sum() <= allowedGap || !state.Penalties.Raise(centre))
                {
                    return new(centre, bound, IsConverged: true);
                }

                centre = state.Evaluate(centre.Shared, bounds, centre.DualRanges);
                ranges = centre.DualRanges;
            }
            else if (isStepUseless)
            {
                // Nothing worth trying is left in the trust region, though there may be outside it.
                if (!trustRegion.Widen())
                {
                    return new(centre, bound, IsConverged: true);
                }

                round--;
            }
            else
            {
                var iterate = state.Evaluate(step.Shared, bounds, ranges.Including(step.SumDuals), centre?.Cost ?? double.PositiveInfinity);
                var ratio = centre is null ? TrustRegionTuning.FirstRatio : (centre.Cost - iterate.Cost) / predictedSaving!.Value;
                trustRegion.Adapt(from, iterate.Shared, ratio);
                centre = centre is null || iterate.Cost < centre.Cost ? iterate : centre;

                // The ranges widen over a run of null steps, until they hold every dual value at which the cuts could be weak.
                ranges = ReferenceEquals(centre, iterate) ? DualRanges.At(iterate.SumDuals) : iterate.DualRanges;
                CheckBounded(centre);
            }
        }
    }

    private static double AllowedGap(double cost, double tolerance) =>
        Math.Max(Math.Max(tolerance, Tolerance.RelativeCost) * Math.Abs(cost), Tolerance.AbsoluteCost);

    /// <summary>When the centre has grown far beyond the variables' scales, tests whether its direction is an unbounded ray.</summary>
    private void CheckBounded(Iterate centre)
    {
        bool IsUnlimited(int column) =>
            problem.RoleOf(column) == SharedRole.Capacity && double.IsInfinity(problem.Shared.Columns[column].Upper);
        double Growth(int column) => IsUnlimited(column) ? centre.Shared[column] / problem.Details[column].Scale : 0;
        var largest = Enumerable.Range(0, centre.Shared.Length).Select(Growth).DefaultIfEmpty().Max();
        if (largest > suspiciousGrowth)
        {
            suspiciousGrowth *= TrustRegionTuning.GrowthBetweenRayTests;
            double Direction(int column) =>
                Growth(column) > TrustRegionTuning.LeastShareOfRay * largest ? centre.Shared[column] / centre.Shared.Max() : 0;
            if (UnboundedRay.Variables(state.Subproblems.Flatten(), Direction, state.Budget) is [_, ..] growing)
            {
                throw new SearchEndedException(Outcome.Unbounded(growing));
            }
        }
    }
}

/// <summary>The best iterate of a run, if it made any, and a lower bound for its node.</summary>
internal sealed record BendersResult(Iterate? Best, double Bound, bool IsConverged);
