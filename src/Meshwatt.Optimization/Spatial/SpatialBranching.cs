using Meshwatt.Optimization.Benders;
using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Spatial;

/// <summary>
/// Spatial branch and bound round Benders decomposition, for a problem in which it would pay to let net flows run both ways at once.
/// A node is a range for each capacity and peak. Its bound is that of the problem with each <see cref="DirectionHull"/> in place of the
/// complementarities, and the hulls tighten as the ranges narrow. Solutions come from fixing each direction as a node has it.
/// </summary>
internal sealed class SpatialBranching
{
    private readonly Problem problem;
    private readonly SolveOptions options;
    private readonly SolveOptions inner;
    private readonly PriorityQueue<Node, double> open = new();
    private Solution? incumbent;
    private Lazy<DualValues?>? duals;

    /// <summary>The lowest bound of any node that was closed.</summary>
    private double closedBound = double.PositiveInfinity;
    private double bound;
    private int visits;
    private int roundedAtVisit;

    private SpatialBranching(Problem problem, SolveOptions options, Outcome? known)
    {
        (this.problem, this.options) = (problem, options);
        (incumbent, duals, bound) = (known?.Best, known?.Duals, known?.Bound ?? double.NegativeInfinity);
        inner = options with { Report = null, MayFinishMonolithically = false };
    }

    private double Cutoff => options.Cutoff(incumbent?.Cost ?? double.PositiveInfinity);

    private bool IsStopped => options.Budget.IsSpent || (options.IsBrief && incumbent is not null && visits >= SpatialTuning.BriefNodes);

    private double LowestBound => open.TryPeek(out _, out var next) ? Math.Min(closedBound, next) : closedBound;

    /// <summary>Solves a problem by its blocks. One without net flows needs Benders decomposition alone.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="options">The gap and the time.</param>
    /// <param name="known">The incumbent and the bound that another method has reached.</param>
    public static Outcome Solve(Problem problem, SolveOptions options, Outcome? known)
    {
        ThresholdLimits.Apply(problem);
        if (problem.Blocks.Any(block => block.NetFlows.Count > 0))
        {
            if (IsGainSlight(problem, options))
            {
                known = BendersSolver.Solve(problem, options with { MayFinishMonolithically = false }, known);
                if (known.Termination is not (Termination.Exhausted or Termination.Unbounded))
                {
                    return known;
                }
            }

            known = new SpatialBranching(problem, options, known).Search();
            if (known.Termination != Termination.Exhausted || (known.Best is not null && !options.MayFinishMonolithically))
            {
                return known;
            }
        }

        return BendersSolver.Solve(problem, options, known);
    }

    /// <summary>Whether running both ways earns so little beside what a typical flow costs that the gap should close without hulls.</summary>
    private static bool IsGainSlight(Problem problem, SolveOptions options)
    {
        static double GainOf(Block block) =>
            block.NetFlows.Sum(flow => -block.Model.Columns[flow.Inflow].Cost - block.Model.Columns[flow.Outflow].Cost);
        var gain = problem.Blocks.Sum(GainOf);
        var typical = problem.Blocks.Sum(block => block.Steps * Column.TypicalCost(block.Model.Columns, SpatialTuning.CostPercentile));
        return gain > 0 && gain < SpatialTuning.SlightShareOfGap * options.Gap * typical;
    }

    private Outcome Search()
    {
        var upper = BoundPropagation.Bounds(problem.Shared).Upper;
        var implied = Enumerable
            .Range(0, upper.Length)
            .Where(column => problem.RoleOf(column) == SharedRole.Capacity)
            .Select(column => BoundChange.AtMost(column, BigM.Loosen(upper[column], problem.Shared.Columns[column].IsInteger)));
        open.Enqueue(new(VariableBounds.Of(problem.Shared).With(implied), null, 0), bound);

        // Once a closed node holds the bound below the cutoff, the open ones are only searched while they are lower still.
        while (!IsStopped && open.TryPeek(out _, out var lowest) && lowest < Math.Min(Cutoff, closedBound))
        {
            visits++;
            Visit(open.Dequeue(), lowest);
            bound = Math.Max(bound, LowestBound);
            options.Report?.Invoke(incumbent?.Cost ?? double.PositiveInfinity, bound);
        }

        var termination =
            incumbent is not null && bound >= Cutoff ? Termination.GapReached
            : double.IsPositiveInfinity(bound) ? Termination.Infeasible
            : IsStopped ? Termination.Stopped
            : Termination.Exhausted;
        return new(termination, incumbent, bound) { Duals = duals };
    }

    /// <summary>Closes a node with its bound, or replaces it by two that cover it.</summary>
    private void Visit(Node node, double knownBound)
    {
        var (proved, relaxed, blamed) = Relax(node);
        var nodeBound = Math.Max(knownBound, proved);
        if (relaxed is not null)
        {
            MakeSolution(relaxed, Math.Min(nodeBound, LowestBound));
        }

        var hasGained = incumbent is not null && nodeBound - knownBound >= SpatialTuning.LeastGain * (Cutoff - nodeBound);
        var stalls = hasGained ? 0 : node.Stalls + 1;
        if (nodeBound < Cutoff && stalls < SpatialTuning.MostStalls && relaxed is not null && blamed is { } column)
        {
            foreach (var part in Split(column, node.Ranges, relaxed.Shared[column]))
            {
                open.Enqueue(new(node.Ranges.With([part]), relaxed.Shared, stalls), nodeBound);
            }
        }
        else
        {
            closedBound = Math.Min(closedBound, nodeBound);
        }
    }

    /// <summary>
    /// A node's bound; and if that is below the cutoff, a relaxed solution and the variable whose range is worth splitting.
    /// </summary>
    private (double Bound, Solution? Relaxed, int? Blamed) Relax(Node node)
    {
        using var edit = new ProblemEdit(problem);
        var hulls = problem
            .Blocks.Where(block => block.NetFlows.Count > 0)
            .Select(block => DirectionHull.Write(problem, block, node.Ranges))
            .ToList();
        edit.RelaxComplementarities();
        foreach (var column in Enumerable.Range(0, problem.Details.Count))
        {
            problem.Shared.Narrow(new(column, node.Ranges.Lower[column], node.Ranges.Upper[column]));
        }

        if (node.Start is { } start)
        {
            problem.StartFrom(column => start[column]);
        }

        var relaxing = inner with
        {
            Gap = SpatialTuning.RelaxationShareOfGap * options.Gap,
            Budget = options.Budget.Part(SpatialTuning.RelaxationShareOfTime),
        };

        // The incumbent is passed off as so cheap that the narrower gap prunes just above the true cutoff.
        var toBeat = incumbent is null
            ? null
            : incumbent with
            {
                Cost = Cutoff + (relaxing.Gap * Math.Abs(incumbent.Cost)) + Tolerance.Zero,
            };
        var outcome = BendersSolver.Solve(problem, relaxing, new(Termination.Exhausted, toBeat, double.NegativeInfinity));
        return outcome.Best is { } best && !ReferenceEquals(best, toBeat)
            ? (outcome.Bound, edit.Trimmed(best), MostToBlame(hulls, best))
            : (outcome.Bound, null, null);
    }

    /// <summary>Takes a relaxed solution as it is if that is feasible, and else rounds it if there is enough to gain.</summary>
    /// <param name="relaxed">The relaxed solution.</param>
    /// <param name="lowest">The lowest bound of any node.</param>
    private void MakeSolution(Solution relaxed, double lowest)
    {
        if (relaxed.Points.All(point => !point.Block.Complementarities.Exists(pair => pair.IsViolatedBy(point.Values))))
        {
            // A hull holds only within its ranges, so it cannot tell what a wider limit is worth.
            Offer(relaxed, new(() => Round(relaxed, double.NegativeInfinity).Duals?.Value));
        }
        else if (incumbent is null || visits >= SpatialTuning.VisitsGrowthBeforeRounding * roundedAtVisit)
        {
            roundedAtVisit = visits;
            var outcome = Round(relaxed, lowest);
            Offer(outcome.Best, outcome.Duals);
        }
    }

    /// <summary>
    /// Solves the problem with each net flow held to the direction that it has in a relaxed solution. Its bound holds for those alone.
    /// </summary>
    /// <inheritdoc cref="MakeSolution" path="/param"/>
    private Outcome Round(Solution relaxed, double lowest)
    {
        using var edit = new ProblemEdit(problem);
        foreach (var point in relaxed.Points)
        {
            point.Block.NetFlows.ForEach(flow => edit.Close(point.Block, flow.IdleIn(point.Values)));
        }

        problem.StartFrom(column => relaxed.Shared[column]);
        var rounding = inner with { Gap = SpatialTuning.RoundingShareOfGap * options.Gap, Budget = options.Budget.WithGrace() };

        // A bound this high ends the search at a solution that is within the whole gap of the lowest.
        var enough = double.IsFinite(lowest) ? lowest + ((options.Gap - rounding.Gap) * (1 - options.Gap) * Math.Abs(lowest)) : lowest;
        return BendersSolver.Solve(problem, rounding, new(Termination.Exhausted, null, enough));
    }

    private void Offer(Solution? solution, Lazy<DualValues?>? prices)
    {
        if (solution is not null && !(incumbent?.Cost <= solution.Cost))
        {
            (incumbent, duals) = (solution, prices);
        }
    }

    /// <summary>The variable whose range is most to blame for what flows both ways; null where none has much to do with it.</summary>
    private static int? MostToBlame(List<DirectionHull> hulls, Solution relaxed)
    {
        var points = relaxed.Points.ToDictionary(point => point.Block);
        var overlap = relaxed.Points.Sum(point => point.Block.NetFlows.Sum(flow => flow.OverlapIn(point.Values)));
        return hulls
            .SelectMany(hull => hull.Errors(points[hull.Block]))
            .AggregateBy(each => each.Shared, 0.0, (sum, each) => sum + each.Error)
            .Where(blame => blame.Value > SpatialTuning.LeastShareOfOverlap * overlap)
            .OrderByDescending(blame => blame.Value)
            .Select(blame => (int?)blame.Key)
            .FirstOrDefault();
    }

    private BoundChange[] Split(int column, VariableBounds ranges, double value)
    {
        var (least, most) = (ranges.Lower[column], ranges.Upper[column]);
        var margin = SpatialTuning.LeastShareOfRange * (most - least);
        var at = double.IsFinite(most) ? Math.Clamp(value, least + margin, most - margin) : SpatialTuning.GrowthOfOpenRange * value;
        return problem.Shared.Columns[column].IsInteger
            ? [BoundChange.AtMost(column, Math.Floor(at)), BoundChange.AtLeast(column, Math.Floor(at) + 1)]
            : [BoundChange.AtMost(column, at), BoundChange.AtLeast(column, at)];
    }

    /// <param name="Ranges">Those of the shared variables.</param>
    /// <param name="Start">The relaxed solution of the node that it was split from.</param>
    /// <param name="Stalls">How many of the last splits that led to it hardly raised the bound.</param>
    private sealed record Node(VariableBounds Ranges, double[]? Start, int Stalls);
}
