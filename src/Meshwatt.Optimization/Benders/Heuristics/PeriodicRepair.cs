using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>
/// Repairs iterates along the way, so that a search which is stopped has an incumbent. A repair costs several rounds, so it does this only
/// at widening intervals in a long search, and as the time runs out.
/// </summary>
internal sealed class PeriodicRepair(BendersState state, Repair repair)
{
    private readonly Queue<double> timeLeftShares = new(RepairTuning.TimeLeftAtRepairs);
    private readonly double seconds = state.Budget.SecondsLeft;
    private double nextWork = RepairTuning.WorkBeforePeriodicRepair;

    /// <summary>False once the search finds solutions by itself.</summary>
    public bool IsNeeded { get; set; } = true;

    public void Consider(Iterate iterate)
    {
        var isDue = state.Subproblems.Work > nextWork;
        while (timeLeftShares.TryPeek(out var share) && state.Budget.SecondsLeft < share * seconds)
        {
            timeLeftShares.Dequeue();
            isDue = true;
        }

        var isIncumbentAsGood = state.Incumbent?.Cost < iterate.Cost + (RepairTuning.WorthRepairing * Math.Abs(iterate.Cost));
        if (IsNeeded && isDue && !isIncumbentAsGood)
        {
            state.Offer(repair.Run(iterate));
            nextWork = Math.Max(nextWork, RepairTuning.WorkGrowthBetweenRepairs * state.Subproblems.Work);
        }
    }
}
