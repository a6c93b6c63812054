using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>
/// A design from a brief search on a tenth of the days. That finds what to buy nearly as well as the year does, but it proves nothing:
/// mean days hide peaks and prices, and carry no energy from one to the next.
/// </summary>
/// <param name="Plan">The design, as it runs on those days.</param>
/// <param name="Report">What the result says of the sample.</param>
/// <param name="Method">How it was solved.</param>
/// <param name="IsPaybackBinding">Whether the best design without the payback limit pays back too late.</param>
internal sealed record SampleDesign(SolvedPlan Plan, SampleReport Report, SolveMethod Method, bool IsPaybackBinding)
{
    /// <summary>Where the case does not ask for a sample, a shorter horizon or fewer integer decisions are searched as soon without.</summary>
    private const int LeastDays = 150;
    private const int LeastIntegers = 12;

    /// <summary>A sample that takes more of the time than this leaves no hope of proving the year.</summary>
    private const double MostShare = 1.0 / 3;

    /// <summary>The sample errs by more than this, so a closer search of it gives no better start.</summary>
    private const double NarrowestGap = 0.002;

    /// <summary>Whether the search of these years begins on a sample. One that the run before it gives a start seldom needs to.</summary>
    public static bool IsWanted(StudyYears years, PlanOptions options)
    {
        var isAskedFor = years.All.Any(year => year.Site.Time.Days is DayChoice.Picked);
        var hasStart = years.All[0].Settings.WarmStart.Sizes.Count > 0;
        return (isAskedFor && !hasStart) || Pays(years, options);
    }

    /// <summary>Whether there are so many things to buy or not that a year's search cannot afford to try them.</summary>
    public static bool Pays(StudyYears years, PlanOptions options) =>
        options.Method != SolveMethod.Whole
        && years.All.Any(year => !year.Schedule.IsSampled && year.Site.Timeline.Days.Count >= LeastDays)
        && years.ByFuture[0].Sum(year => IntegerDecisions(year.Site)) >= LeastIntegers;

    /// <summary>A start for the search of these years; null where their sample gives none, or is all of them.</summary>
    public static SampleDesign? ToStart(StudyYears years, Solver solver)
    {
        var sample = years.OnSample();
        var quick = solver.With(options => options with { Gap = Math.Max(options.Gap, NarrowestGap), Method = SolveMethod.Auto });
        var isShorter = sample.All.Zip(years.All).Any(pair => pair.First.Schedule.IsSampled && !pair.Second.Schedule.IsSampled);
        return isShorter ? Find(sample, quick, "sampled days", MostShare) : null;
    }

    /// <summary>Null where the sample has no design, which says nothing of the year.</summary>
    /// <param name="sample">The years on their sampled days.</param>
    /// <param name="solver">The study's options and clock.</param>
    /// <param name="task">What is being solved, for the progress report, which gets none of the sample's figures.</param>
    /// <param name="share">The share of the remaining time that it may take.</param>
    public static SampleDesign? Find(StudyYears sample, Solver solver, string task, double share)
    {
        var quiet = solver.With(options => options with { Cuts = null }).Reporting(now => new(task, null, null, null, now.Elapsed));
        try
        {
            var asked = BaselineStudy.ForPayback(sample, quiet).WithSettings(settings => settings with { IsBrief = true });
            var found = PaybackSearch.Solve(quiet, task, asked, share);
            if (found.Plan is not { } plan)
            {
                return null;
            }

            var report = new SampleReport(Risk.Mean(plan.CostsIn(sample)), sample.All.Max(year => year.Schedule.Stretches.Count));
            return new(WithoutPrices(plan), report, found.Model.Method, found.HasPaybackLimit);
        }
        catch (Exception failure) when (failure is NoPlanException or SolverException)
        {
            return null;
        }
    }

    private static int IntegerDecisions(Site site)
    {
        static bool IsLumpy(Technology technology) =>
            technology.CostFixed > 0 || technology.FreeSizes.Any(size => size.Unit is not null || size.Minimum > 0);
        var equipment = site.Nodes.Values.SelectMany(node => node.Candidates.Keys).Count(name => IsLumpy(site.Technologies[name]));
        return equipment + site.Network.Branches.Count(branch => branch is { IsCandidate: true, Choice: null });
    }

    /// <summary>What a goal costs on the sampled days is not what it costs in the year.</summary>
    private static SolvedPlan WithoutPrices(SolvedPlan plan)
    {
        static SolvedYear Unpriced(SolvedYear year, int _) =>
            year with
            {
                Readout = year.Readout with { GoalPrices = new Dictionary<string, double>() },
            };
        return new([.. plan.Futures.Select(future => future.With(Unpriced))]);
    }
}
