using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>Best-bound branch and bound on the master's integers. A cut from any node is valid in all of them.</summary>
/// <param name="proof">Takes the bound.</param>
/// <param name="benders">Solves a node's relaxation.</param>
/// <param name="heuristics">Find incumbents.</param>
/// <param name="integers">What to branch on.</param>
/// <param name="tolerance">The relative gap to which a relaxation is solved.</param>
/// <param name="rootSolution">The best iterate of the root's relaxation.</param>
internal sealed class BranchAndBound(
    BendersProof proof,
    TrustRegionBenders benders,
    IPrimalHeuristics heuristics,
    IntegerVariables integers,
    double tolerance,
    double[] rootSolution
)
{
    private readonly PriorityQueue<BoundChange[], double> open = new();
    private readonly PseudocostBranching branching = new(proof, integers);
    private readonly HashSet<string> solvedLeaves = [];

    /// <summary>The lowest bound of any node that was closed.</summary>
    private double closedBound = double.PositiveInfinity;
    private long masterWorkAtLastCuts;
    private long workPerRound;
    private int noGoods;

    /// <summary>Searches until the gap is proved or no node is left.</summary>
    public void Run()
    {
        workPerRound = proof.Subproblems.Work / proof.Subproblems.Rounds;
        masterWorkAtLastCuts = proof.MasterWork;
        open.Enqueue([], proof.Bound);
        var (tightenedAtRound, roundedAtWork) = (0, proof.Work);
        var mostWork = proof.Options.IsBrief ? BranchingTuning.BriefWorkGrowth * proof.Work : long.MaxValue;
        while (!proof.IsProved && open.TryDequeue(out var node, out var bound))
        {
            if (proof.Incumbent is not null && proof.Work > mostWork)
            {
                throw new SearchEndedException(null);
            }

            if (proof.Incumbent is not null && proof.Subproblems.Rounds > BranchingTuning.RoundsGrowthBeforeTightening * tightenedAtRound)
            {
                tightenedAtRound = proof.Subproblems.Rounds;
                proof.TightenPurchases(proof.Cutoff);
            }

            if (proof.Work > BranchingTuning.WorkGrowthBeforeRounding * roundedAtWork && proof.Problem.Thresholds.Count == 0)
            {
                RoundWithin(proof.Root.With(node));
                (roundedAtWork, masterWorkAtLastCuts) = (proof.Work, proof.MasterWork);
            }

            Visit(node, bound);
            proof.RaiseBound(open.TryPeek(out _, out var lowest) ? Math.Min(closedBound, lowest) : closedBound);
        }
    }

    private static double[] Midpoint(double[] from, MasterSolution master) =>
        master.Shared.Length == 0 ? from : [.. from.Zip(master.Shared, (a, b) => (a + b) / 2)];

    /// <summary>Closes a node with its bound, puts it back, or replaces it by children that cover it.</summary>
    private void Visit(BoundChange[] node, double knownBound)
    {
        // Branching on weak cuts only multiplies the nodes, so the subproblems get as much of the work as the master does.
        // This node's own solve is not counted, or with tiny subproblems cuts would always be due and nothing would be branched on.
        var areCutsDue = proof.MasterWork - masterWorkAtLastCuts > BranchingTuning.RoundsPerNode * workPerRound;
        var bounds = proof.Root.With(node);
        var master = knownBound >= proof.Cutoff ? new(knownBound, []) : proof.BoundingMaster.Minimise(bounds, proof.Budget);
        var bound = Math.Max(knownBound, master.Cost);
        var hasRisen = bound > knownBound + (Tolerance.RelativeCost * Math.Abs(bound));
        if (bound >= proof.Cutoff)
        {
            Close(bound);
        }
        else if (double.IsInfinity(master.Cost) || areCutsDue)
        {
            AddCuts(node, bounds, master, bound);
        }
        else if (hasRisen && open.TryPeek(out _, out var next) && bound > next)
        {
            open.Enqueue(node, bound);
        }
        else if (integers.FractionalIn(master.Shared) is [_, ..] fractional)
        {
            Branch(node, bounds, master, fractional, bound);
        }
        else if (SolveLeaf(bounds, master))
        {
            open.Enqueue(node, bound);
        }
        else
        {
            Close(bound);
            BranchAround(node, bounds, master, bound);
        }
    }

    private void Close(double bound) => closedBound = Math.Min(closedBound, bound);

    private void AddCuts(BoundChange[] node, VariableBounds bounds, MasterSolution master, double bound)
    {
        var result = benders.Run(bounds, Midpoint(rootSolution, master), tolerance, proof.Cutoff, BranchingTuning.RoundsPerNode);
        masterWorkAtLastCuts = proof.MasterWork;
        bound = Math.Max(bound, result.Bound);
        if (result.IsConverged && double.IsInfinity(result.Bound))
        {
            Close(bound);
        }
        else
        {
            open.Enqueue(node, bound);
        }
    }

    private void Branch(BoundChange[] node, VariableBounds bounds, MasterSolution master, List<int> fractional, double bound)
    {
        var large = fractional.FindAll(column => !integers.Small.Contains(column));
        if (large.Count == 0 && heuristics.RoundSmallIntegers(bounds, master.Shared, StartFor(master)))
        {
            open.Enqueue(node, bound);
            return;
        }

        var (chosen, downBound, upBound) = branching.Choose(large.Count > 0 ? large : fractional, bounds, master);
        open.Enqueue([.. node, .. integers.Down(chosen, master.Shared)], Math.Max(bound, downBound));
        open.Enqueue([.. node, .. integers.Up(chosen, master.Shared)], Math.Max(bound, upBound));
    }

    /// <summary>Opens the rest of a closed node, whose integer optimum an exact check has refused or made dearer than its bound.</summary>
    private void BranchAround(BoundChange[] node, VariableBounds bounds, MasterSolution master, double bound)
    {
        if (!heuristics.HasBackedOff || noGoods++ >= BranchingTuning.MostNoGoods)
        {
            return;
        }

        BoundChange RangeOf(int column) => new(column, bounds.Lower[column], bounds.Upper[column]);
        var refused = integers
            .Columns.Where(column => integers.IsPurchase(column) || proof.Problem.RoleOf(column) == SharedRole.Capacity)
            .Select(column => (RangeOf(column), integers.Rounded(column, master.Shared)));
        foreach (var child in NoGoodBranching.Excluding(refused, proof.Problem.Indicators))
        {
            open.Enqueue([.. node, .. child], bound);
        }
    }

    private void RoundWithin(VariableBounds bounds)
    {
        var start = Midpoint(rootSolution, proof.BoundingMaster.Minimise(bounds, proof.Budget));
        if (benders.Run(bounds, start, tolerance, proof.Cutoff, BranchingTuning.RoundsPerNode).Best is { } iterate)
        {
            heuristics.Round(iterate, bounds);
        }
    }

    private double[] StartFor(MasterSolution master) => Midpoint(proof.Incumbent?.Shared ?? rootSolution, master);

    /// <summary>
    /// Solves the problem with every integer fixed as the master has it. False if that was done before, and so adds no cut.
    /// </summary>
    private bool SolveLeaf(VariableBounds bounds, MasterSolution master)
    {
        if (!solvedLeaves.Add(integers.KeyOf(integers.Columns, master.Shared)))
        {
            return false;
        }

        var leaf = bounds.With(integers.FixAll(master.Shared));
        var start = StartFor(master);
        for (var attempt = 0; attempt < BranchingTuning.LeafAttempts; attempt++)
        {
            var result = benders.Run(leaf, start, tolerance / Math.Pow(BranchingTuning.LeafRefinement, attempt), proof.Cutoff);
            if (result.Best is { } found && (result.IsConverged || found.Cost < proof.Incumbent?.Cost))
            {
                heuristics.Repair(found);
                start = found.Shared;
            }

            if (result.Bound >= proof.Cutoff || result.Best is null)
            {
                break;
            }

            // The solution costs more than the iterate did, so the subproblems must come closer to the true blocks.
            proof.Accuracy = proof.Options.Accuracy;
            var hasRaised = proof.Penalties.Raise(result.Best);
            if (!hasRaised && proof.Incumbent is null && (attempt > 0 || heuristics.HasStuckBlock))
            {
                break;
            }
        }

        return true;
    }
}
