using Meshwatt.Optimization.Benders.Core;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>
/// Makes plans of trials along the way, so that a search which is stopped has one. A repair costs several rounds, so it does this only
/// at widening intervals in a long search, and as the time runs out.
/// </summary>
internal sealed class PeriodicRepair(BendersState state)
{
    /// <summary>A minute or a few of the blocks' work.</summary>
    private const double LongWork = 6e10;

    /// <summary>A trial is repaired only if it beats the best plan by this share.</summary>
    private const double WorthRepairing = 0.02;

    /// <summary>The shares of the time that are left when a plan is made whatever the work.</summary>
    private readonly Queue<double> late = new([0.4, 0.15]);
    private readonly double seconds = state.Budget.SecondsLeft;
    private double nextWork = LongWork;

    /// <summary>False once the search makes plans by itself.</summary>
    public bool IsNeeded { get; set; } = true;

    public void Consider(Iterate iterate)
    {
        var isDue = state.Subproblems.Work > nextWork;
        while (late.TryPeek(out var share) && state.Budget.SecondsLeft < share * seconds)
        {
            isDue = late.TryDequeue(out _);
        }

        if (IsNeeded && isDue && !(state.Incumbent?.Cost < iterate.Cost + (WorthRepairing * Math.Abs(iterate.Cost))))
        {
            state.Offer(Repair.Run(state, iterate));
            nextWork = Math.Max(nextWork, 2.0 * state.Subproblems.Work);
        }
    }
}
