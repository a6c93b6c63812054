using Meshwatt.Optimization;

namespace Meshwatt.Modeling;

/// <summary>A model, how its search ended, and its best solution if there is one.</summary>
internal sealed record Solved(SiteModel Model, Outcome Outcome, Readout? Readout)
{
    /// <summary>How a search has ended whose bound comes from one model, and whose cost comes from a narrower one.</summary>
    public static Termination TerminationOf(double cost, double bound, double gap, bool isStopped) =>
        double.IsFinite(cost) && bound >= new SolveOptions(gap, Budget.Unlimited).Cutoff(cost) ? Termination.GapReached
        : isStopped ? Termination.Stopped
        : Termination.Exhausted;

    /// <summary>This solution of a narrower model, with the bound of the whole one.</summary>
    public Solved Under(double bound, double gap, Budget budget)
    {
        var isStopped = budget.IsSpent || Outcome.Termination == Termination.Stopped;
        var termination = TerminationOf(Outcome.Best?.Cost ?? double.PositiveInfinity, bound, gap, isStopped);
        return this with { Outcome = Outcome with { Termination = termination, Bound = bound } };
    }
}
