using Meshwatt.Optimization.Benders.Heuristics;
using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// Minimises over a region with integers relaxed. Cuts are only trusted near where they were made, so each trial is the best
/// that they predict in a box round the best so far. The bound comes from the same cuts without the box.
/// </summary>
internal sealed class TrustRegionBenders(BendersState state, PeriodicRepair fallback)
{
    /// <summary>The first box, as a share of each column's scale: wide far from a good design, and narrow near one.</summary>
    private const double WideRadius = 0.1;
    private const double NarrowRadius = 0.03;

    private readonly Problem problem = state.Problem;
    private double suspicious = 1e3;

    /// <summary>Whether its bounds are only what the cuts allow near the design. Such a descent finds solutions sooner, and proves nothing.</summary>
    public bool IsLocal { get; init; }

    /// <summary>The least cost in a region by the cuts; in a local descent, only near a design.</summary>
    public double Estimate(VariableBounds bounds, double[] near) =>
        IsLocal
        && state.StabilisedMaster.Minimise(new TrustRegion(problem, WideRadius).Around(bounds.Clamp(near), bounds), state.Budget).Cost
            is var cost
        && double.IsFinite(cost)
            ? cost
            : state.BoundingMaster.Minimise(bounds, state.Budget).Cost;

    /// <summary>Descends until the best trial is near the bound, the bound reaches <paramref name="cutoff"/>, or the rounds are used up.</summary>
    /// <param name="bounds">Where to search.</param>
    /// <param name="start">A design near which to begin; it may lie outside.</param>
    /// <param name="tolerance">How near, as a share of the cost.</param>
    /// <param name="cutoff">A bound at which the region is of no further interest.</param>
    /// <param name="rounds">The most trials.</param>
    /// <param name="onRound">Takes the best trial and the bound after each round.</param>
    /// <param name="isFar">Whether the start may be far from the best design.</param>
    public BendersResult Run(
        VariableBounds bounds,
        double[] start,
        double tolerance,
        double cutoff,
        int rounds = int.MaxValue,
        Action<Iterate, double>? onRound = null,
        bool isFar = false
    )
    {
        var trustRegion = new TrustRegion(problem, isFar ? WideRadius : NarrowRadius);
        Iterate? centre = null;
        var (bound, bands) = (double.NegativeInfinity, DualRanges.At(state.SumDuals));
        for (var round = 0; ; round++)
        {
            var from = centre?.Shared ?? bounds.Clamp(start);
            var step = state.StabilisedMaster.Minimise(trustRegion.Around(from, bounds), state.Budget);
            if (double.IsNegativeInfinity(step.Cost))
            {
                // The solvers have failed on the master, so there is no step to try.
                return new(centre, bound, IsConverged: true);
            }

            var room = centre is null ? 0 : Math.Max(Math.Max(tolerance, 1e-9) * Math.Abs(centre.Cost), 0.1 * Tolerance.Zero);
            var promised = centre?.Cost - step.Cost;

            // The box can only raise the estimate, so the costly solve without it waits until it could end the descent.
            if (IsLocal && (promised <= room || round >= rounds))
            {
                bound = step.Cost;
            }
            else if (step.Cost >= cutoff || promised <= room || (round % 8 == 7 && !IsLocal) || round >= rounds)
            {
                bound = Math.Max(bound, Estimate(bounds, from));
            }

            if (centre is not null)
            {
                onRound?.Invoke(centre, bound);
                fallback.Consider(centre);
            }

            if (bound >= cutoff || round >= rounds)
            {
                return new(centre, bound, IsConverged: false);
            }

            if (centre is not null && centre.Cost - bound <= room)
            {
                if (isFar || centre.PenaltyPaid.Sum() <= room || !state.Penalties.Raise(centre))
                {
                    return new(centre, bound, IsConverged: true);
                }

                centre = state.Evaluate(centre.Shared, bounds, centre.DualRanges);
                bands = centre.DualRanges;
            }
            else if (double.IsPositiveInfinity(step.Cost) || step.Cost >= cutoff || promised <= 0.5 * room)
            {
                // Nothing worth trying is left in the box, though there may be outside it.
                if (!trustRegion.Widen())
                {
                    return new(centre, bound, IsConverged: true);
                }

                round--;
            }
            else
            {
                var iterate = state.Evaluate(step.Shared, bounds, bands.Including(step.SumDuals), centre?.Cost ?? double.PositiveInfinity);
                trustRegion.Adapt(from, iterate.Shared, centre is null ? 0.5 : (centre.Cost - iterate.Cost) / promised!.Value);
                centre = centre is null || iterate.Cost < centre.Cost ? iterate : centre;

                // The bands widen over a run of failures, until they hold every price at which the cuts could be wrong.
                bands = ReferenceEquals(centre, iterate) ? DualRanges.At(iterate.SumDuals) : iterate.DualRanges;
                CheckBounded(centre);
            }
        }
    }

    /// <summary>When the best design has grown far beyond the site's scale, tests whether growing on in that direction pays for ever.</summary>
    private void CheckBounded(Iterate centre)
    {
        double Growth(int column) =>
            problem.Details[column].Role == SharedRole.Capacity && double.IsInfinity(problem.Shared.Columns[column].Upper)
                ? centre.Shared[column] / problem.Details[column].Scale
                : 0;
        var largest = Enumerable.Range(0, centre.Shared.Length).Select(Growth).DefaultIfEmpty().Max();
        if (largest > suspicious)
        {
            suspicious *= 30;
            var flat = state.Subproblems.Flatten([.. Enumerable.Range(0, problem.Blocks.Count)]);
            if (
                UnboundedRay.Variables(
                    flat,
                    column => Growth(column) > 0.01 * largest ? centre.Shared[column] / centre.Shared.Max() : 0,
                    state.Budget
                )
                is [_, ..] growing
            )
            {
                throw new SearchEndedException(new(Termination.Unbounded, null, double.NegativeInfinity) { UnboundedVariables = growing });
            }
        }
    }
}

/// <summary>The best trial of a descent, if it made any, and a lower bound for its region.</summary>
internal sealed record BendersResult(Iterate? Best, double Bound, bool IsConverged);
