namespace Meshwatt.Optimization.Decomposition;

/// <summary>Branch and bound over the integer decisions, lowest bound first. Cuts made anywhere in the tree hold everywhere in it.</summary>
internal sealed class Tree(SearchState state, Descent descent, Rounding rounding, Choices choices, double tolerance)
{
    private const int RoundsPerVisit = 3;

    /// <summary>The search moves on from at most this many designs that an exact check has made dearer than their bound.</summary>
    private const int MostRefusedDesigns = 16;

    private readonly PriorityQueue<Restriction[], double> open = new();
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
        roundWork = state.Blocks.Work / state.Blocks.Rounds;
        masterWorkAtCut = state.MasterWork;
        open.Enqueue([], state.Bound);
        var (shrunkAt, roundedAt) = (0, state.Work);
        while (!state.IsProved && open.TryDequeue(out var node, out var bound))
        {
            if (state.Best is not null && state.Blocks.Rounds > 1.2 * shrunkAt)
            {
                shrunkAt = state.Blocks.Rounds;
                state.ShrinkLimits(state.Cutoff);
            }

            // The lowest bound is seldom near a leaf, and the cuts now know far more than at the last rounding.
            if (state.Work > 2 * roundedAt && state.Problem.Thresholds.Count == 0)
            {
                RoundWithin(state.Root.With(node), centre);
                (roundedAt, masterWorkAtCut) = (state.Work, state.MasterWork);
            }

            Visit(node, bound, centre);
            state.Prove(open.TryPeek(out _, out var lowest) ? Math.Min(floor, lowest) : floor);
        }
    }

    private void Visit(Restriction[] node, double bound, double[] centre)
    {
        var region = state.Root.With(node);
        var estimate = bound >= state.Cutoff ? new(bound, []) : state.Prover.Minimise(region, state.Budget);
        var cost = Math.Max(bound, estimate.Cost);
        if (cost >= state.Cutoff)
        {
            floor = Math.Min(floor, cost);
        }
        else if (double.IsInfinity(estimate.Cost) || state.MasterWork - masterWorkAtCut > RoundsPerVisit * roundWork)
        {
            // Branching on poor cuts only multiplies the nodes, so blocks get as much of the effort as the master does.
            var descended = descent.Run(region, Toward(centre, estimate), tolerance, state.Cutoff, RoundsPerVisit);
            masterWorkAtCut = state.MasterWork;
            Reopen(node, Math.Max(cost, descended.Bound), !(descended.IsConverged && double.IsInfinity(descended.Bound)));
        }
        else if (cost > bound + (1e-9 * Math.Abs(cost)) && open.TryPeek(out _, out var next) && cost > next)
        {
            open.Enqueue(node, cost);
        }
        else if (choices.Columns.Where(column => choices.IsUndecided(column, estimate.Shared)).ToList() is [_, ..] undecided)
        {
            var large = undecided.FindAll(column => !choices.Small.Contains(column));
            if (large.Count == 0 && TrySmall(region, estimate, centre))
            {
                open.Enqueue(node, cost);
            }
            else
            {
                Branch(node, region, estimate, large.Count > 0 ? large : undecided, cost);
            }
        }
        else if (SolveLeaf(region, estimate, centre))
        {
            open.Enqueue(node, cost);
        }
        else
        {
            floor = Math.Min(floor, cost);
            MoveOn(node, region, estimate, cost);
        }
    }

    /// <summary>Opens the rest of a node whose best design by the cuts has no plan near its bound.</summary>
    private void MoveOn(Restriction[] node, Region region, Estimate estimate, double bound)
    {
        if (!state.Blocks.HasBackedOff || refusedDesigns++ >= MostRefusedDesigns)
        {
            return;
        }

        var integers = choices
            .Columns.Where(column => choices.IsPurchase(column) || state.Problem.Details[column].Role == SharedRole.Capacity)
            .Select(column =>
                (new Restriction(column, region.Lower[column], region.Upper[column]), choices.Decided(column, estimate.Shared))
            );
        foreach (var other in Exact.OtherDesigns.Than(integers, state.Problem.Purchases))
        {
            open.Enqueue([.. node, .. other], bound);
        }
    }

    private void RoundWithin(Region region, double[] centre)
    {
        if (
            descent
                .Run(region, Toward(centre, state.Prover.Minimise(region, state.Budget)), tolerance, state.Cutoff, RoundsPerVisit)
                .Best is
            { } trial
        )
        {
            rounding.Run(trial, region);
        }
    }

    private void Reopen(Restriction[] node, double bound, bool canImprove)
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

    private static double[] Toward(double[] centre, Estimate estimate) =>
        estimate.Shared.Length == 0 ? centre : [.. centre.Zip(estimate.Shared, (a, b) => (a + b) / 2)];

    private string KeyOf(IEnumerable<int> columns, Estimate estimate) =>
        string.Join(',', columns.Select(column => (long)choices.Decided(column, estimate.Shared)));

    /// <summary>Once for each choice of the large decisions, solves it and rounds the small ones together. Tells whether it has.</summary>
    private bool TrySmall(Region region, Estimate estimate, double[] centre)
    {
        var large = choices.Columns.Except(choices.Small).ToList();
        if (!settled.Add(KeyOf(large, estimate)))
        {
            return false;
        }

        var held = region.With(large.SelectMany(column => choices.Keep(column, estimate.Shared)));
        Trial? Improved(Region within, double[] start) =>
            descent.Run(within, start, tolerance, state.Best?.Cost ?? double.PositiveInfinity, 10 * RoundsPerVisit).Best is { } trial
            && !(trial.Cost >= state.Best?.Cost)
                ? trial
                : null;
        if (
            Improved(held, Toward(state.Best?.Shared ?? centre, estimate)) is { } free
            && Improved(held.With(choices.RoundSmall(free.Shared)), free.Shared) is { } rounded
        )
        {
            state.Offer(new Retreat(state, descent, choices, tolerance).Repaired(rounded));
        }

        return true;
    }

    /// <summary>Solves one choice of all integers, and tells whether that taught the master anything.</summary>
    private bool SolveLeaf(Region region, Estimate estimate, double[] centre)
    {
        var key = KeyOf(choices.Columns, estimate);
        if (settled.Contains(key))
        {
            return false;
        }

        var (leaf, start) = (region.With(choices.FixAll(estimate.Shared)), Toward(state.Best?.Shared ?? centre, estimate));
        for (var attempt = 0; attempt < 3; attempt++)
        {
            var descended = descent.Run(leaf, start, tolerance / Math.Pow(5, attempt), state.Cutoff);
            if (descended.Best is { } found && (descended.IsConverged || found.Cost < state.Best?.Cost))
            {
                state.Offer(new Retreat(state, descent, choices, tolerance).Repaired(found));
                start = found.Shared;
            }

            if (descended.Bound >= state.Cutoff || descended.Best is null)
            {
                break;
            }

            // The solution costs more than the trial did, so the trials must become more like solutions.
            state.Accuracy = state.Options.Accuracy;
            if (!state.Penalties.Raise(descended.Best) && (attempt > 0 || state.HasStuckBlock) && state.Best is null)
            {
                break;
            }
        }

        settled.Add(key);
        return true;
    }

    private void Branch(Restriction[] node, Region region, Estimate estimate, List<int> undecided, double bound)
    {
        var (shared, least) = (estimate.Shared, 1e-6 * Math.Abs(estimate.Cost));
        double Score(int column)
        {
            var ((down, up), gain) = (choices.Distances(column, shared), gains[column]);
            return (least + (down * gain.Down / gain.Times)) * (least + (up * gain.Up / gain.Times));
        }

        var tried = undecided
            .Where(column => !gains.ContainsKey(column))
            .ToDictionary(column => column, column => Try(column, region, estimate));
        var chosen = undecided.MaxBy(Score);
        var (below, above) = tried.TryGetValue(chosen, out var known) ? known : Try(chosen, region, estimate);
        open.Enqueue([.. node, .. choices.Down(chosen, shared)], Math.Max(bound, below));
        open.Enqueue([.. node, .. choices.Up(chosen, shared)], Math.Max(bound, above));
    }

    /// <summary>Bounds both sides of a split, and remembers what it gained.</summary>
    private (double Down, double Up) Try(int column, Region region, Estimate estimate)
    {
        var below = state.Prover.Minimise(region.With(choices.Down(column, estimate.Shared)), state.Budget).Cost;
        var above = state.Prover.Minimise(region.With(choices.Up(column, estimate.Shared)), state.Budget).Cost;
        var most = double.IsFinite(state.Cutoff) ? state.Cutoff - estimate.Cost : Math.Abs(estimate.Cost);
        var ((down, up), before) = (choices.Distances(column, estimate.Shared), gains.GetValueOrDefault(column));
        double Gain(double side) => Math.Clamp(side - estimate.Cost, 0, Math.Max(0, most));
        gains[column] = (before.Down + (Gain(below) / down), before.Up + (Gain(above) / up), before.Times + 1);
        return (below, above);
    }
}
