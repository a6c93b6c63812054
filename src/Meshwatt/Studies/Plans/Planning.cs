using Meshwatt.Modeling;
using Meshwatt.Optimization.Solving;
using Meshwatt.Results;
using Meshwatt.Studies.Causes;
using Meshwatt.Studies.Futures;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;
using Meshwatt.Studies.Why;

namespace Meshwatt.Studies.Plans;

/// <summary>Chooses, sizes and sites equipment: for one year or in stages, and for one case or several futures.</summary>
internal static class Planning
{
    /// <param name="futures">A case, or its scenarios.</param>
    /// <param name="options">How to search.</param>
    /// <param name="progress">Told of better plans and bounds.</param>
    /// <param name="cancellation">Ends the search early, with the best plan so far.</param>
    /// <param name="starts">For each stage, a design that is likely to be near the best.</param>
    /// <exception cref="NoPlanException">The case is infeasible or unbounded, or the search was stopped before it had a plan.</exception>
    public static PlanResult Run(
        FutureSet futures,
        PlanOptions options,
        IProgress<PlanProgress>? progress,
        CancellationToken cancellation,
        IReadOnlyList<WarmStart>? starts = null
    )
    {
        var solver = new Solver(options, progress, cancellation);
        var years = StudyYears.Of(futures, options);
        PlanSize.RequireMemory(years, options);
        foreach (var year in years.All)
        {
            UnsuppliableLoad.Refuse(year.Site, year.Where);
        }

        var (best, result) = Explained(starts?.Count == years.All.Count ? years.StartingFrom(starts) : years, solver);
        var compared = result.Futures.Count == 0 ? result : new RivalDesigns(solver, best).AddTo(result);
        return compared with { Seconds = solver.Budget.Elapsed.TotalSeconds };
    }

    /// <summary>Writes the model that a study proves, or that a screening searches first.</summary>
    public static void WriteMps(FutureSet futures, PlanOptions options, TextWriter writer)
    {
        var asked = StudyYears.Of(futures, options);
        PlanSize.RequireMemory(asked, options);
        var years = PlanSize.Searched(asked, options);
        var method = years.All.Any(year => UnitCommitment.IsNeeded(year.Site)) ? SolveMethod.Whole : SolveMethod.Decomposed;
        var model = new PlanModel(BaselineStudy.ForPayback(years, new(options, null, default)), method);
        MpsWriter.Write(model.Named(), new(options.Gap, new(options.TimeLimit.TotalSeconds)) { Threads = options.Threads }, writer);
    }

    /// <summary>The search's model is not handed on, so its memory is free for the rival designs.</summary>
    private static (BestPlan Best, PlanResult Result) Explained(StudyYears years, Solver solver)
    {
        var best = solver.Options.SampleOnly ? new Screening(solver, years).Run() : Proved(years, solver);
        var result = PooledGoals.Priced(ResultOf(best, solver)) with { Sample = best.Sample };
        var why = best.Search is { } search ? Explanation.Of(search, result, solver) : null;
        return (best with { Search = null }, result with { Why = why });
    }

    private static BestPlan Proved(StudyYears years, Solver solver)
    {
        var (baselines, sample) = SampleDesign.IsWanted(years, solver.Options)
            ? solver.Both(part => BaselineStudy.RunAll(years, part), part => SampleDesign.ToStart(years, part))
            : (BaselineStudy.RunAll(years, solver), null);
        return new YearSearch(solver, years, baselines, sample).Run();
    }

    private static PlanResult ResultOf(BestPlan best, Solver solver)
    {
        var (years, replays) = (best.Years, best.Replays.Chunk(best.Years.StageCount).ToList());
        PlanResult In(Solver part, int future, Proof own) =>
            new FutureFinisher(part, own).Finish(
                years.ByFuture[future],
                best.Plan.Futures[future],
                best.BaselineOf(future),
                replays[future]
            );

        var futures = years.Futures.ToList();
        if (futures is [{ Scenario: null }])
        {
            return In(solver, 0, best.Proof);
        }

        var runs = solver.SideBySide(futures.Count, (part, i) => In(part, i, best.Proof.OfOnePart));
        var named = futures.Zip(runs, (future, run) => new FutureResult(future.Scenario!, future.Probability, run, null));
        return ExpectedResult.Of([.. named], best.Proof, years.Risk);
    }
}
