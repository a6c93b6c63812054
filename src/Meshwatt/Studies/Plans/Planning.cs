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
    /// <param name="start">For a plan of one year, sizes that are likely to be near the best.</param>
    /// <exception cref="NoPlanException">The case is infeasible or unbounded, or the search was stopped before it had a plan.</exception>
    public static PlanResult Run(
        FutureSet futures,
        PlanOptions options,
        IProgress<PlanProgress>? progress,
        CancellationToken cancellation,
        IReadOnlyList<PlannedSize>? start = null
    )
    {
        var solver = new Solver(options, progress, cancellation);
        var years = StudyYears.Of(futures, options);
        PlanSize.RequireMemory(years, options);
        foreach (var year in years.All)
        {
            UnsuppliableLoad.Refuse(year.Site, year.Where);
        }

        var (round, proof) = new PlanningLoop(solver, years, start ?? []).Run();
        var result = PooledGoals.Priced(ResultOf(round, proof, solver));
        var why = Explanation.Of(round.Search, result, solver);
        var compared = result.Futures.Count == 0 ? result : new RivalDesigns(solver, round, proof).AddTo(result);
        return compared with { Why = why, Seconds = solver.Budget.Elapsed.TotalSeconds };
    }

    /// <summary>Writes the model of a study's first round.</summary>
    public static void WriteMps(FutureSet futures, PlanOptions options, TextWriter writer)
    {
        var years = StudyYears.Of(futures, options);
        PlanSize.RequireMemory(years, options);
        var method = years.All.Any(year => UnitCommitment.IsNeeded(year.Site)) ? SolveMethod.Whole : SolveMethod.Decomposed;
        var model = new PlanModel(BaselineStudy.ForPayback(years, new(options, null, default)), method);
        MpsWriter.Write(model.Named(), new(options.Gap, new(options.TimeLimit.TotalSeconds)) { Threads = options.Threads }, writer);
    }

    private static PlanResult ResultOf(Round round, Proof proof, Solver solver)
    {
        var runs = round.YearRuns.Chunk(round.Years.StageCount).ToList();
        PlanResult In(int future, Proof own) =>
            new FutureFinisher(solver, own).Finish(
                round.Years.ByFuture[future],
                round.Plan.Futures[future],
                round.BaselineOf(future),
                runs[future]
            );
        FutureResult Named(Future future, int i) => new(future.Scenario!, future.Probability, In(i, proof.OfOnePart), null);

        var futures = round.Years.Futures.ToList();
        return futures is [{ Scenario: null }] ? In(0, proof) : ExpectedResult.Of([.. futures.Select(Named)], proof, round.Years.Risk);
    }
}
