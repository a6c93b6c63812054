using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Studies.Reliability;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>Keeps back from a search the time for the work that must follow it.</summary>
internal sealed class StudyClock
{
    /// <summary>A search that was stopped goes on, if it can have at least this share of the time limit.</summary>
    private const double LeastResumedShare = 0.08;

    /// <summary>Time is kept for a replay that takes this many times as long as the last.</summary>
    private const double ReplayRoom = 1.3;

    /// <summary>About what the checks and the files take of one core for each element and step, and the largest share kept for them.</summary>
    private const double FinishingSeconds = 5e-6;
    private const double MostFinishingShare = 0.2;

    /// <summary>The largest share that is kept for the study of N-1.</summary>
    private const double MostContingencyShare = 0.6;

    /// <summary>
    /// A design's run through the year is given as long as the work so far, within these shares. It is not much quicker than the search's
    /// own first plan, so more would end searches that were about to have one.
    /// </summary>
    private const double LeastRunShare = 0.1;
    private const double MostRunShare = 0.2;

    private readonly Solver solver;
    private readonly double finishingSeconds;
    private double replaySeconds;

    /// <summary>Made once the baselines and any sample are solved.</summary>
    public StudyClock(Solver solver, StudyYears years)
    {
        this.solver = solver;
        var left = Math.Min(solver.Budget.SecondsLeft, TimeSpan.MaxValue.TotalSeconds);
        var size = years.All.Sum(year => (double)ModelSize.Elements(year.Site) * year.Schedule.Steps.Count);
        var flows = FinishingSeconds * size / Math.Min(2, solver.Options.Threads);
        var contingencies = ContingencyStudy.SecondsFor(years.All.Select(year => year.Site), solver.Options.Threads);
        finishingSeconds = Math.Min(contingencies, MostContingencyShare * left) + Math.Min(flows, MostFinishingShare * left);

        var run = Math.Clamp(solver.Budget.Elapsed.TotalSeconds, LeastRunShare * left, MostRunShare * left);
        SecondsForFallback = finishingSeconds + run;
    }

    /// <summary>The time that it takes to run a given design through the year, and to finish.</summary>
    public double SecondsForFallback { get; }

    /// <summary>The share of the remaining time that a search can have, with the final checks still to come.</summary>
    public double ShareLeft =>
        Math.Max(0, 1 - ((finishingSeconds + (ReplayRoom * replaySeconds)) / Math.Max(solver.Budget.SecondsLeft, Tolerance.Zero)));

    public bool HasTimeToResume =>
        !solver.Budget.IsSpent && ShareLeft * solver.Budget.SecondsLeft > LeastResumedShare * solver.Options.TimeLimit.TotalSeconds;

    /// <summary>Makes a plan's replays, and keeps as much time again for those of the next.</summary>
    public T TimeReplays<T>(Func<T> run)
    {
        var start = solver.Budget.Elapsed;
        var runs = run();
        replaySeconds = (solver.Budget.Elapsed - start).TotalSeconds;
        return runs;
    }
}
