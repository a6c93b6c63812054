using Meshwatt.Optimization.Benders.Heuristics;
using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>Branch and bound over the integer decisions, lowest bound first. Cuts made anywhere in the tree hold everywhere in it.</summary>
internal sealed class BranchAndBound(
    BendersState state,
    TrustRegionBenders benders,
    Rounding rounding,
    IntegerVariables integers,
    double tolerance
)
{
    private const int RoundsPerVisit = 3;

    /// <summary>The search moves on from at most this many designs that an exact check has made dearer than their bound.</summary>
    private const int MostRefusedDesigns = 16;

    private readonly PriorityQueue<BoundChange[], double> open = new();
    private readonly Dictionary<int, (double Down, double Up, int Times)> gains = [];
    private readonly HashSet<string> settled = [];

    /// <summary>The lowest bound of any node that was closed.</summary>
    private double floor = double.PositiveInfinity;
    private long masterWorkAtCut;
    private long roundWork;
    private int refusedDesigns;

    /// <summary>Searches until the gap is proved or no node is left.</summary>
    public void Run(double[] centre)
    {
        roundWork = state.Subproblems.Work / state.Subproblems.Rounds;
        masterWorkAtCut = state.MasterWork;
        open.Enqueue([], state.Bound);
        var (shrunkAt, roundedAt) = (0, state.Work);
        while (!state.IsProved && open.TryDequeue(out var node, out var bound))
        {
            if (state.Incumbent is not null && state.Subproblems.Rounds > 1.2 * shrunkAt)
            {
                shrunkAt = state.Subproblems.Rounds;
                state.ShrinkLimits(state.Cutoff);
            }

            // The lowest bound is seldom near a leaf, and the cuts now know far more than at the last rounding.
            if (state.Work > 2 * roundedAt && state.Problem.Thresholds.Count == 0)
            {
                RoundWithin(state.Root.With(node), centre);
                (roundedAt, masterWorkAtCut) = (state.Work, state.MasterWork);
            }

            Visit(node, bound, centre);
            state.RaiseBound(open.TryPeek(out _, out var lowest) ? Math.Min(floor, lowest) : floor);
        }
    }

    private void Visit(BoundChange[] node, double bound, double[] centre)
    {
        var bounds = state.Root.With(node);
        var estimate = bound >= state.Cutoff ? new(bound, []) : state.BoundingMaster.Minimise(bounds, state.Budget);
        var cost = Math.Max(bound, estimate.Cost);
        if (cost >= state.Cutoff)
        {
            floor = Math.Min(floor, cost);
        }
        else if (double.IsInfinity(estimate.Cost) || state.MasterWork - masterWorkAtCut > RoundsPerVisit * roundWork)
        {
            // Branching on poor cuts only multiplies the nodes, so blocks get as much of the effort as the master does.
            var result = benders.Run(bounds, Toward(centre, estimate), tolerance, state.Cutoff, RoundsPerVisit);
            masterWorkAtCut = state.MasterWork;
            Reopen(node, Math.Max(cost, result.Bound), !(result.IsConverged && double.IsInfinity(result.Bound)));
        }
        else if (cost > bound + (1e-9 * Math.Abs(cost)) && open.TryPeek(out _, out var next) && cost > next)
        {
            open.Enqueue(node, cost);
        }
        else if (integers.Columns.Where(column => integers.IsFractional(column, estimate.Shared)).ToList() is [_, ..] undecided)
        {
            var large = undecided.FindAll(column => !integers.Small.Contains(column));
            if (large.Count == 0 && TrySmall(bounds, estimate, centre))
            {
                open.Enqueue(node, cost);
            }
            else
            {
                Branch(node, bounds, estimate, large.Count > 0 ? large : undecided, cost);
            }
        }
        else if (SolveLeaf(bounds, estimate, centre))
        {
            open.Enqueue(node, cost);
        }
        else
        {
            floor = Math.Min(floor, cost);
            MoveOn(node, bounds, estimate, cost);
        }
    }

    /// <summary>Opens the rest of a node whose best design by the cuts has no plan near its bound.</summary>
    private void MoveOn(BoundChange[] node, VariableBounds bounds, MasterSolution estimate, double bound)
    {
        if (!state.Subproblems.HasBackedOff || refusedDesigns++ >= MostRefusedDesigns)
        {
            return;
        }

        var design = integers
            .Columns.Where(column => integers.IsPurchase(column) || state.Problem.Details[column].Role == SharedRole.Capacity)
            .Select(column =>
                (new BoundChange(column, bounds.Lower[column], bounds.Upper[column]), integers.Rounded(column, estimate.Shared))
            );
        foreach (var other in NoGoodBranching.Excluding(design, state.Problem.Indicators))
        {
            open.Enqueue([.. node, .. other], bound);
        }
    }

    private void RoundWithin(VariableBounds bounds, double[] centre)
    {
        if (
            benders
                .Run(bounds, Toward(centre, state.BoundingMaster.Minimise(bounds, state.Budget)), tolerance, state.Cutoff, RoundsPerVisit)
                .Best is
            { } iterate
        )
        {
            rounding.Run(iterate, bounds);
        }
    }

    private void Reopen(BoundChange[] node, double bound, bool canImprove)
    {
        if (canImprove)
        {
            open.Enqueue(node, bound);
        }
        else
        {
            floor = Math.Min(floor, bound);
        }
    }

    private static double[] Toward(double[] centre, MasterSolution estimate) =>
        estimate.Shared.Length == 0 ? centre : [.. centre.Zip(estimate.Shared, (a, b) => (a + b) / 2)];

    private string KeyOf(IEnumerable<int> columns, MasterSolution estimate) =>
        string.Join(',', columns.Select(column => (long)integers.Rounded(column, estimate.Shared)));

    /// <summary>Once for each choice of the large decisions, solves it and rounds the small ones together. Tells whether it has.</summary>
    private bool TrySmall(VariableBounds bounds, MasterSolution estimate, double[] centre)
    {
        var large = integers.Columns.Except(integers.Small).ToList();
        if (!settled.Add(KeyOf(large, estimate)))
        {
            return false;
        }

        var held = bounds.With(large.SelectMany(column => integers.Keep(column, estimate.Shared)));
        Iterate? Improved(VariableBounds within, double[] start) =>
            benders.Run(within, start, tolerance, state.Incumbent?.Cost ?? double.PositiveInfinity, 10 * RoundsPerVisit).Best is { } iterate
            && !(iterate.Cost >= state.Incumbent?.Cost)
                ? iterate
                : null;
        if (
            Improved(held, Toward(state.Incumbent?.Shared ?? centre, estimate)) is { } free
            && Improved(held.With(integers.RoundSmall(free.Shared)), free.Shared) is { } rounded
        )
        {
            state.Offer(new ConstraintBackOff(state, benders, integers, tolerance).Repaired(rounded));
        }

        return true;
    }

    /// <summary>Solves one choice of all integers, and tells whether that taught the master anything.</summary>
    private bool SolveLeaf(VariableBounds bounds, MasterSolution estimate, double[] centre)
    {
        var key = KeyOf(integers.Columns, estimate);
        if (settled.Contains(key))
        {
            return false;
        }

        var (leaf, start) = (bounds.With(integers.FixAll(estimate.Shared)), Toward(state.Incumbent?.Shared ?? centre, estimate));
        for (var attempt = 0; attempt < 3; attempt++)
        {
            var result = benders.Run(leaf, start, tolerance / Math.Pow(5, attempt), state.Cutoff);
            if (result.Best is { } found && (result.IsConverged || found.Cost < state.Incumbent?.Cost))
            {
                state.Offer(new ConstraintBackOff(state, benders, integers, tolerance).Repaired(found));
                start = found.Shared;
            }

            if (result.Bound >= state.Cutoff || result.Best is null)
            {
                break;
            }

            // The solution costs more than the trial did, so the trials must become more like solutions.
            state.Accuracy = state.Options.Accuracy;
            if (!state.Penalties.Raise(result.Best) && (attempt > 0 || state.HasStuckBlock) && state.Incumbent is null)
            {
                break;
            }
        }

        settled.Add(key);
        return true;
    }

    private void Branch(BoundChange[] node, VariableBounds bounds, MasterSolution estimate, List<int> undecided, double bound)
    {
        var (shared, least) = (estimate.Shared, 1e-6 * Math.Abs(estimate.Cost));
        double Score(int column)
        {
            var ((down, up), gain) = (integers.Distances(column, shared), gains[column]);
            return (least + (down * gain.Down / gain.Times)) * (least + (up * gain.Up / gain.Times));
        }

        var tried = undecided
            .Where(column => !gains.ContainsKey(column))
            .ToDictionary(column => column, column => Try(column, bounds, estimate));
        var chosen = undecided.MaxBy(Score);
        var (below, above) = tried.TryGetValue(chosen, out var known) ? known : Try(chosen, bounds, estimate);
        open.Enqueue([.. node, .. integers.Down(chosen, shared)], Math.Max(bound, below));
        open.Enqueue([.. node, .. integers.Up(chosen, shared)], Math.Max(bound, above));
    }

    /// <summary>Bounds both sides of a split, and remembers what it gained.</summary>
    private (double Down, double Up) Try(int column, VariableBounds bounds, MasterSolution estimate)
    {
        var below = state.BoundingMaster.Minimise(bounds.With(integers.Down(column, estimate.Shared)), state.Budget).Cost;
        var above = state.BoundingMaster.Minimise(bounds.With(integers.Up(column, estimate.Shared)), state.Budget).Cost;
        var most = double.IsFinite(state.Cutoff) ? state.Cutoff - estimate.Cost : Math.Abs(estimate.Cost);
        var ((down, up), before) = (integers.Distances(column, estimate.Shared), gains.GetValueOrDefault(column));
        double Gain(double side) => Math.Clamp(side - estimate.Cost, 0, Math.Max(0, most));
        gains[column] = (before.Down + (Gain(below) / down), before.Up + (Gain(above) / up), before.Times + 1);
        return (below, above);
    }
}
