using Meshwatt.Modeling;
using Meshwatt.Results;
using Meshwatt.Studies.Futures;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>
/// Measures a shared design against the design for the mean future, and against each future's own, which perfect information would give.
/// They may be found on a sample, but every cost is that of a run on the shared design's own steps, in the time that it has left.
/// </summary>
internal sealed class RivalDesigns(Solver solver, BestPlan best)
{
    /// <summary>With more futures than this, their own designs are not run in each other, since that work grows with the square.</summary>
    private const int MostCrossed = 12;

    /// <summary>Nor, unless <c>--why</c> asks for it, where those runs through whole years come to more than this model size.</summary>
    private const double MostCrossedSize = 5e7;

    /// <summary>The shares of the remaining time for finding all the designs, and for the run of one design in one future.</summary>
    private const double SearchShare = 0.6;
    private const double RunShare = 0.5;

    private readonly IReadOnlyList<IReadOnlyList<OperatingYear>> futures = best.Years.StartingFrom(best.Plan).ByFuture;

    private bool IsThorough => solver.Options.Why == WhyEffort.Full;

    private bool IsSampled =>
        best.Sample is not null && (solver.Options.SampleOnly || (!IsThorough && SampleDesign.Pays(best.Years, solver.Options)));

    public PlanResult AddTo(PlanResult result)
    {
        var (count, budget) = (futures.Count, solver.Budget.Part(SearchShare));
        var searches = count > 1 ? count + 1 : count;
        var found = solver.SideBySide(searches, (part, i) =>
        {
            var share = solver.ShareOf(budget) * solver.FairShare(i, searches);
            return i < count ? Best(part, $"{NameOf(i)} alone", StudyYears.Alone(futures[i]), share) : ForTheMean(part, share);
        });

        // A design that was found on a future's own steps has been run on them already.
        Fate? OwnFate(Solver part, int i) =>
            found[i] is not { } design ? null
            : IsSampled ? FateOf(part, $"the design for {NameOf(i)}", design, i)
            : new(design.Cost.Total);
        var own = solver.SideBySide(count, OwnFate);

        var shared = best.Plan.Futures;
        List<TriedDesign> designs = [Tried(DesignPurpose.Shared, null, shared[0], (_, i) => new(shared[i].Cost.Total))];
        if (found.ElementAtOrDefault(count) is { } mean)
        {
            designs.Add(Tried(DesignPurpose.Mean, null, mean, (part, i) => FateOf(part, "the design for the mean", mean, i)));
        }

        foreach (var maker in Enumerable.Range(0, count).Where(i => found[i] is not null && AreCrossed()))
        {
            Fate FateIn(Solver part, int i) => i == maker ? own[i]! : FateOf(part, $"the design for {NameOf(maker)}", found[maker]!, i);
            designs.Add(Tried(DesignPurpose.Own, NameOf(maker), found[maker]!, FateIn));
        }

        // A future's own design is only within its gap, or from a sample, so another may do better there.
        double? Foresight(int i) =>
            own[i] is null or { Cost: null, Failure: null }
                ? null
                : designs.Select(tried => tried.Fates[i].Cost).Append(own[i]!.Cost).Min();
        return result with
        {
            Designs = designs,
            AreRivalsSampled = IsSampled && Array.Exists(found, design => design is not null),
            Futures = [.. result.Futures.Select((future, i) => future with { Foresight = Foresight(i) })],
        };
    }

    private bool AreCrossed()
    {
        var wholeYears = best.Years.All.Where(year => !year.Schedule.IsSampled);
        var size = (futures.Count - 1) * wholeYears.Sum(year => ModelSize.AtMost(year.Site, year.Schedule.Steps.Count));
        return futures.Count is > 1 and <= MostCrossed && (IsThorough || size <= MostCrossedSize);
    }

    private string NameOf(int future) => futures[future][0].Future.Scenario!;

    private TriedDesign Tried(DesignPurpose purpose, string? scenario, SolvedFuture design, Func<Solver, int, Fate> fate) =>
        new(purpose, scenario, design.Sizes, solver.SideBySide(futures.Count, fate))
        {
            Branches = design.Years[^1].Readout.Branches,
            Builds = design.Schedule?.Builds,
        };

    private SolvedFuture? Best(Solver part, string task, StudyYears years, double share)
    {
        var plan =
            part.Budget.IsSpent ? null
            : IsSampled ? SampleDesign.Find(years.OnSample(), part, task, share)?.Plan
            : PaybackSearch.Solve(part, task, years, share).Plan;
        return plan?.Futures[0];
    }

    /// <summary>It is planned on the steps of the likeliest future.</summary>
    private SolvedFuture? ForTheMean(Solver part, double share)
    {
        static OperatingYear Like(OperatingYear mean, OperatingYear likeliest) =>
            mean with
            {
                Schedule = likeliest.Schedule.IsSampled ? mean.Schedule : likeliest.Schedule,
                Settings = likeliest.Settings with { Baseline = null },
            };
        if (part.Budget.IsSpent)
        {
            return null;
        }

        var mean = StudyYears.Of(MeanFuture.Of([.. best.Years.Futures]), part.Options);
        var years = mean with { All = [.. mean.All.Zip(futures.MaxBy(future => future[0].Future.Probability)!, Like)] };
        try
        {
            return Best(part, "the mean future", IsSampled ? years : BaselineStudy.ForPayback(years, part), share);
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
    private Fate FateOf(Solver part, string task, SolvedFuture design, int future)
    {
        if (part.Budget.IsSpent)
        {
            return new(null);
        }

        var years = futures[future];
        var run = DesignRun.Of(part, task, design, years, RunShare, part.Options.Gap / 2);
        if (run.Plan is not { } plan)
        {
            var when = OperatingYear.InWords(best.Years.IsExpansion ? run.LastYear.Stage.Year : null, null);
            return new(null, run.IsStopped ? null : $"no way was found to meet the loads and goals with it{when}");
        }

        if (WeakestYear.FallsShort(part, StudyYears.Alone(years), new([plan]), part.Budget.Part(RunShare)))
        {
            return new(null, "it cannot meet the loads once degradation has left each machine at its weakest");
        }

        var finisher = new FutureFinisher(part, best.Proof.OfOnePart);
        var audit = finisher.Finish(years, plan, best.BaselineOf(future), new YearRun?[years.Count]).Audit;
        return audit.Passed ? new(plan.Cost.Total) : new(null, audit.Findings[0]);
    }
}
