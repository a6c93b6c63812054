using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>
/// A quick answer without a proof. It searches a sample, runs the design through each whole year, and searches again with the days that
/// failed or with tighter goals, until a design holds. That design's run through the year is the plan.
/// </summary>
internal sealed class Screening
{
    /// <summary>The runs through the year must follow each search.</summary>
    private const double SearchShare = 0.5;

    private readonly Solver solver;
    private readonly List<SampleRefinement> refinements;
    private StudyYears years;
    private StudyYears sample;
    private int paybackTightenings;

    /// <param name="solver">The study's options and clock.</param>
    /// <param name="asked">The study. The days of a file are its sample.</param>
    public Screening(Solver solver, StudyYears asked)
    {
        this.solver = solver;
        years = asked.OnEveryDay();
        sample = asked.OnSample().WithSettings(settings => settings with { KeepsCuts = true });
        refinements = [.. asked.All.Select(_ => new SampleRefinement())];
    }

    /// <exception cref="NoPlanException">The case is infeasible or unbounded, or the search was stopped before it had a plan.</exception>
    public BestPlan Run()
    {
        var (baselines, design) = solver.Both(part => BaselineStudy.RunAll(years, part), Search);
        years = BaselineStudy.Against(years, baselines);
        var (held, untried, report) = ((BestPlan?)null, (SampleDesign?)null, design?.Report);
        while (design is not null)
        {
            years = years.StartingFrom(design.Plan);
            var placed = new SolvedPlan([.. design.Plan.Futures.Zip(years.ByFuture, DesignRun.Placed)]);
            var runs = RunsOf(placed);
            var plan = Array.TrueForAll(runs, run => run is { IsPlan: true }) ? AsRun(placed, runs!) : null;
            if (plan is not null && Holds(plan) && !(held?.Plan.ObjectiveIn(years) < plan.ObjectiveIn(years)))
            {
                held = Screened(plan, baselines, design);
            }

            untried = solver.Budget.IsCancelled ? design : null;
            design = Refine(design, runs, plan) ? Search(solver) : null;
        }

        return held ?? FromEveryDay(baselines, untried) with { Sample = report };
    }

    private static Proof Unproved(string method) => new(isOptimal: false, null, null, method, StopReason.Screened);

    private SampleDesign? Search(Solver part) =>
        sample.All.Any(year => year.Schedule.IsSampled) ? SampleDesign.Find(sample, part, "sampled days", SearchShare) : null;

    private YearRun?[] RunsOf(SolvedPlan design)
    {
        var all = design.Years.ToList();
        return solver.SideBySide(all.Count, (part, i) => part.Budget.IsSpent ? null : YearRun.Of(all[i], Omissions.None, part));
    }

    private SolvedPlan AsRun(SolvedPlan design, YearRun[] runs)
    {
        static SolvedFuture Operated(SolvedFuture future, YearRun[] own) =>
            future.With((year, i) => year with { Readout = own[i].Readout! with { GoalPrices = year.Readout.GoalPrices } });
        return new([.. design.Futures.Zip(runs.Chunk(years.StageCount), Operated)]);
    }

    private bool Holds(SolvedPlan plan) =>
        !PaybackSearch.IsLate(plan, years) && !WeakestYear.FallsShort(solver, years, plan, solver.Budget);

    /// <summary>Changes the sample by what the year has shown. False where there is nothing to learn, or no time to learn it in.</summary>
    private bool Refine(SampleDesign design, YearRun?[] runs, SolvedPlan? plan)
    {
        var refined = sample.All.Select((year, i) => refinements[i].After(year, runs[i])).ToList();
        if (refined.Exists(year => year is not null))
        {
            sample = sample with { All = [.. refined.Zip(sample.All, (next, last) => next ?? last)] };
        }
        else if (plan is not null && PaybackSearch.IsLate(plan, years) && paybackTightenings++ < PaybackSearch.MostTightenings)
        {
            sample = PaybackSearch.Tightened(sample, plan, years);
        }
        else
        {
            return false;
        }

        sample = sample.StartingFrom(design.Plan);
        return !solver.Budget.IsSpent;
    }

    /// <summary>In the year, the sample's design may cost more than doing nothing.</summary>
    private BestPlan Screened(SolvedPlan plan, IReadOnlyList<BaselineStudy> baselines, SampleDesign design)
    {
        SolvedPlan?[] both = [plan, BaselineStudy.AsPlan(baselines, years)];
        var cheaper = both.OfType<SolvedPlan>().MinBy(each => each.ObjectiveIn(years))!;
        var reported = years with { All = [.. years.All.Zip(sample.All, (year, days) => year with { AddedDays = days.AddedDays })] };
        return new(reported, cheaper, baselines, Unproved(ResultFormat.Word(design.Method))) { Sample = design.Report };
    }

    /// <summary>Where no design from the sample holds, as where energy must be stored for days, only the year itself can give one.</summary>
    /// <param name="baselines">Those of the years.</param>
    /// <param name="untried">A design whose run through the year was cancelled.</param>
    private BestPlan FromEveryDay(IReadOnlyList<BaselineStudy> baselines, SampleDesign? untried)
    {
        var brief = years.WithSettings(settings => settings with { IsBrief = true });
        var best = new YearSearch(solver, brief, baselines, untried).Run();

        // The baseline that is left when the time runs out must not pass for a screening's finding that nothing pays.
        var isCutShort = solver.Budget.IsSpent || best.Search!.Outcome is { Best: null, Termination: Termination.Stopped };
        var proof = Unproved(best.Proof.Method);
        return best with { Proof = isCutShort ? proof with { Stop = solver.Interruption } : proof, Search = null };
    }
}
