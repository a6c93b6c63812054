using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>Follows a search for a plan, and ends it if it still has none when only the time for a fallback is left.</summary>
/// <param name="solver">The study's options and clock.</param>
/// <param name="task">The name of the search in the progress report.</param>
/// <param name="knownCost">That of the best plan so far, or infinity. No dearer plan is reported.</param>
/// <param name="secondsForFallback">0 where there is none.</param>
internal sealed class SearchWatch(Solver solver, string task, double knownCost, double secondsForFallback)
{
    private volatile bool hasPlan;
    private volatile bool hasGivenUp;

    public bool HasGivenUp => hasGivenUp;

    /// <summary>What the search must run on.</summary>
    public Solver Solver => solver.Reporting(Follow).Until(GivesUp);

    private bool GivesUp() => hasGivenUp |= !hasPlan && solver.Budget.SecondsLeft < secondsForFallback;

    private PlanProgress Follow(PlanProgress now)
    {
        hasPlan |= now.Cost is not null;
        var isBetter = now.Cost < knownCost || double.IsInfinity(knownCost);
        return now.Stage != task || isBetter ? now : now with { Cost = knownCost, Gap = Solver.GapOf(knownCost, now.Bound ?? double.NaN) };
    }
}
