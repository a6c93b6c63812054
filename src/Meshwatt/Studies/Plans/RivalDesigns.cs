using Meshwatt.Results;
using Meshwatt.Studies.Futures;
using Meshwatt.Studies.Sampling;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>
/// Measures a shared design against the design for the mean future, and against each future's own, which perfect information would give.
/// Each is run in every future, on that future's days, in the time that the shared design has left.
/// </summary>
internal sealed class RivalDesigns(Solver solver, Round round, Proof proof)
{
    /// <summary>With more futures than this, their own designs are not run in each other, since that work grows with the square.</summary>
    private const int MostCrossed = 12;

    /// <summary>The shares of the remaining time for the design for the mean, and for the run of one design in one future.</summary>
    private const double MeanShare = 0.5;
    private const double RunShare = 0.3;

    private readonly IReadOnlyList<IReadOnlyList<OperatingYear>> futures = round
        .Years.StartingFrom(round.Plan.Years)
        .WithSettings(settings => settings with { KeepsCuts = false })
        .ByFuture;

    public PlanResult AddTo(PlanResult result)
    {
        var own = futures
            .Select((future, i) => Best($"{NameOf(i)} alone", StudyYears.Alone(future), 1.0 / (futures.Count - i + 2)))
            .ToList();
        List<TriedDesign> designs = [Tried(DesignPurpose.Shared, null, round.Plan.Futures[0], i => new(round.Plan.Futures[i].Cost.Total))];
        if (futures.Count > 1 && ForTheMean() is { } mean)
        {
            designs.Add(Tried(DesignPurpose.Mean, null, mean, i => FateOf("the design for the mean", mean, i)));
        }

        foreach (var (maker, design) in own.Index())
        {
            if (design is not null && futures.Count is > 1 and <= MostCrossed)
            {
                Fate FateIn(int i) => i == maker ? new(design.Cost.Total) : FateOf($"the design for {NameOf(maker)}", design, i);
                designs.Add(Tried(DesignPurpose.Own, NameOf(maker), design, FateIn));
            }
        }

        // A future's own design is only within its gap, so another may do better there.
        double? Foresight(int i) => own[i] is { } best ? designs.Select(tried => tried.Fates[i].Cost).Append(best.Cost.Total).Min() : null;
        return result with
        {
            Designs = designs,
            Futures = [.. result.Futures.Select((future, i) => future with { Foresight = Foresight(i) })],
        };
    }

    private string NameOf(int future) => futures[future][0].Future.Scenario!;

    private TriedDesign Tried(DesignPurpose purpose, string? scenario, SolvedFuture design, Func<int, Fate> fate) =>
        new(purpose, scenario, design.Sizes, [.. Enumerable.Range(0, futures.Count).Select(fate)])
        {
            Branches = design.Years[^1].Readout.Branches,
            Builds = design.Schedule?.Builds,
        };

    private SolvedFuture? Best(string task, StudyYears years, double share) =>
        solver.Budget.IsSpent ? null : PaybackSearch.Solve(solver, task, years, share).Plan?.Futures[0];

    /// <summary>It is planned on the days and with the tightened goals of the likeliest future.</summary>
    private SolvedFuture? ForTheMean()
    {
        static OperatingYear Like(OperatingYear mean, OperatingYear likeliest) =>
            mean with
            {
                Schedule =
                    !likeliest.Schedule.IsSampled ? likeliest.Schedule
                    : likeliest.AddedDays.Count > 0 ? ModelledDays.Of(mean.Site, likeliest.AddedDays)
                    : mean.Schedule,
                Settings = likeliest.Settings with { Baseline = null },
            };
        if (solver.Budget.IsSpent)
        {
            return null;
        }

        var years = StudyYears.Of(MeanFuture.Of([.. round.Years.Futures]), solver.Options);
        var sampled = years with { All = [.. years.All.Zip(futures.MaxBy(future => future[0].Future.Probability)!, Like)] };
        try
        {
            return Best("the mean future", BaselineStudy.ForPayback(sampled, solver), MeanShare);
        }
        catch (NoPlanException)
        {
            // The shared design stands without this comparison.
            return null;
        }
    }

    /// <summary>
    /// A fixed design is not held to a future's limits on purchases by the model, so the audit says whether it keeps them.
    /// </summary>
    private Fate FateOf(string task, SolvedFuture design, int future)
    {
        if (solver.Budget.IsSpent)
        {
            return new(null);
        }

        var years = futures[future];
        var run = DesignRun.Of(solver, task, design, years, RunShare, solver.Options.Gap / 2);
        if (run.Plan is not { } plan)
        {
            var when = OperatingYear.InWords(round.Years.IsExpansion ? run.LastYear.Stage.Year : null, null);
            return new(null, run.IsStopped ? null : $"no way was found to meet the loads and goals with it{when}");
        }

        if (WeakestYear.FallsShort(solver, StudyYears.Alone(years), new([plan]), solver.Budget.Part(RunShare)))
        {
            return new(null, "it cannot meet the loads once degradation has left each machine at its weakest");
        }

        var audit = new FutureFinisher(solver, proof.OfOnePart)
            .Finish(years, plan, round.BaselineOf(future), new YearRun?[years.Count])
            .Audit;
        return audit.Passed ? new(plan.Cost.Total) : new(null, audit.Findings[0]);
    }
}
