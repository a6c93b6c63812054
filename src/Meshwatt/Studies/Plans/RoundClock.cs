using Meshwatt.Optimization;
using Meshwatt.Studies.Reliability;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>Shares a study's time between its searches, the runs through the year and the final checks.</summary>
internal sealed class RoundClock
{
    /// <summary>The share of the remaining time that a search may take when more work must follow it.</summary>
    private const double FirstShare = 0.5;

    /// <summary>A search that its share of the time has stopped goes on, if it can have at least this share of the time limit.</summary>
    private const double LeastResumedShare = 0.08;

    /// <summary>Time is kept for a run through the year that takes this many times as long as the last.</summary>
    private const double YearRoom = 1.3;

    /// <summary>About what the audit and the AC check take for each node and step, and the largest share that is kept for them.</summary>
    private const double CheckingSeconds = 1e-5;
    private const double MostCheckingShare = 0.2;

    private readonly Solver solver;
    private readonly double checkingSeconds;
    private double yearSeconds;

    public RoundClock(Solver solver, StudyYears years)
    {
        this.solver = solver;
        var left = Math.Min(solver.Budget.SecondsLeft, TimeSpan.MaxValue.TotalSeconds);
        var flows = CheckingSeconds * years.All.Sum(year => (double)year.Site.Nodes.Count * year.Schedule.Steps.Count);
        var contingencies = left * (1 - ContingencyStudy.ShareBefore(years.All.Select(year => year.Site), solver.Options.Threads, left));
        checkingSeconds = contingencies + Math.Min(flows, MostCheckingShare * left);
    }

    /// <summary>The share of the remaining time that a search can have, with the final checks still to come.</summary>
    public double ShareLeft =>
        Math.Max(0, 1 - ((checkingSeconds + (YearRoom * yearSeconds)) / Math.Max(solver.Budget.SecondsLeft, Tolerance.Zero)));

    public bool HasTimeToResume =>
        !solver.Budget.IsSpent && ShareLeft * solver.Budget.SecondsLeft > LeastResumedShare * solver.Options.TimeLimit.TotalSeconds;

    /// <summary>
    /// The share for a new search.
    /// Runs through the year follow one on sampled days, and rival designs one across scenarios.
    /// </summary>
    public double ShareOf(StudyYears years) =>
        years.All.Any(year => year.Future.Scenario is not null || year.IsReplayed(solver.Options))
            ? FirstShare
            : Math.Max(ShareLeft, FirstShare * FirstShare);

    /// <summary>Makes a round's runs through the year, and keeps as much time again for those of the next.</summary>
    public T TimeYearRuns<T>(Func<T> run)
    {
        var start = solver.Budget.Elapsed;
        var runs = run();
        yearSeconds = (solver.Budget.Elapsed - start).TotalSeconds;
        return runs;
    }
}
