using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Search;

/// <summary>A fixed design, or a fixed schedule of purchases, run in each year of one future at that future's prices.</summary>
/// <param name="Plan">Null where it could not be run in some year.</param>
/// <param name="LastYear">That year, or else the last.</param>
/// <param name="Last">The run of that year.</param>
internal sealed record DesignRun(SolvedFuture? Plan, OperatingYear LastYear, Solved Last)
{
    /// <summary>Whether it lacked time, and so may well be possible.</summary>
    public bool IsStopped => Last.Outcome.Termination == Termination.Stopped;

    /// <param name="solver">The study's options and clock.</param>
    /// <param name="task">What is being solved, for the progress report.</param>
    /// <param name="design">A plan of this future or of another.</param>
    /// <param name="years">The years of this future.</param>
    /// <param name="share">The share of the remaining time that they may take together.</param>
    /// <param name="gap">The gap of each.</param>
    public static DesignRun Of(
        Solver solver,
        string task,
        SolvedFuture design,
        IReadOnlyList<OperatingYear> years,
        double share,
        double gap
    )
    {
        var (budget, operated) = (solver.Budget.Part(share), new List<SolvedYear>());
        var placed = Placed(design, years);
        for (var i = 0; ; i++)
        {
            var (year, chosen) = (years[i], design.Years[i].Readout);
            var settings = year.Settings with { FixedSizes = chosen.Sizes };
            var part = solver.ShareOf(budget) / (years.Count - i);
            var solved = solver.Solve(task + year.Where, Built(placed.Years[i]), year.Schedule, part, settings, gap);
            if (solved.Readout is not { } run)
            {
                return new(null, year, solved);
            }

            // With the sizes held, a goal's price would be that of the dispatch alone.
            operated.Add(placed.Years[i] with { Readout = run with { GoalPrices = chosen.GoalPrices } });
            if (operated.Count == years.Count)
            {
                return new(new(operated, placed.Schedule), year, solved);
            }
        }
    }

    /// <summary>A design as a plan of other years, at their prices. Its dispatch is still that of its own.</summary>
    public static SolvedFuture Placed(SolvedFuture design, IReadOnlyList<OperatingYear> years)
    {
        var schedule = design.Schedule?.In([.. years.Select(year => year.Stage)]);
        SolvedYear In(OperatingYear year, SolvedYear own) =>
            schedule is null ? new(year.Stage, year.Site, own.Readout) : SolvedYear.OfStage(year.Stage, own.Readout, schedule);
        return new([.. years.Zip(design.Years, In)], schedule);
    }

    /// <summary>The case with the design's branches, to which the run can add no switchgear of its own.</summary>
    public static Site Built(SolvedYear year)
    {
        var built = year.Readout.AsBuilt(year.Site);
        return built with { Grid = [.. built.Grid.Select(grid => grid with { OwnsIslanding = grid.OwnsIslanding ?? false })] };
    }
}
