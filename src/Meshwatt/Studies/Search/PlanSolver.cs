using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Modeling.Demand;
using Meshwatt.Optimization;
using Meshwatt.Studies.Reliability;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Search;

/// <summary>
/// One search over all the years of a study: it chooses the design, and then gives each year the dispatch of that design as built.
/// </summary>
/// <param name="solver">The study's options and clock.</param>
/// <param name="task">What is being solved, for the progress report.</param>
/// <param name="gap">The gap to reach.</param>
internal sealed class PlanSolver(Solver solver, string task, double gap)
{
    /// <summary>
    /// Up to this many steps times buses over all years, units are switched on and off in the model that chooses the sizes.
    /// </summary>
    private const int MostExact = 400;

    /// <summary>The shares of a search's time that go to choosing the design, where each year is run again after that.</summary>
    private const double ShareBeforeCommitting = 0.6;
    private const double ShareOfWeakestYear = 0.7;

    /// <summary>
    /// The best design for the mean year gives the bound, and is the plan if it also runs with each ageing machine at its weakest.
    /// Otherwise the design is made for the weakest year, and priced in the mean one.
    /// </summary>
    /// <param name="years">The study.</param>
    /// <param name="share">The share of the remaining time that it may take.</param>
    public PlanOutcome Solve(StudyYears years, double share)
    {
        var (budget, ages) = (solver.Budget.Part(share), years.All.Any(WeakestYear.Matters));
        var found = Choose(years, ages ? ShareOfWeakestYear * share : share);
        if (ages && found.Plan is { } mean && WeakestYear.FallsShort(solver, years, SizedTransformers.WithHeadroom(found) ?? mean, budget))
        {
            var larger = ChooseForWeakestYear(years.StartingFrom(mean), budget);
            found = larger with { Outcome = larger.Outcome with { Bound = found.Outcome.Bound }, IsAtWeakest = true };
        }

        // A design without a dispatch is no plan, so this gets time even where the search has used all of its own.
        var rest = solver.Budget.Part(Math.Max(solver.ShareOf(budget), Math.Min(share, 0.5)));
        return found.Plan is null ? found : new Operator(solver, task, gap, rest).Operate(found, years);
    }

    /// <summary>The search for the design alone. Its dispatch may have fractions of units, which keeps its bound valid.</summary>
    public PlanOutcome Choose(StudyYears years, double share)
    {
        var (first, options) = (years.All[0], solver.Options);
        var commits = years.All.Any(year => UnitCommitment.IsNeeded(year.Site));
        if (commits && years.IsOneYear)
        {
            return PlanOutcome.Of(first, solver.Solve(task, first.Site, first.Schedule, share, first.Settings, gap));
        }

        var buses = 1 + first.Site.Network.Lines.Count + first.Site.Network.Transformers.Count;
        var isExact =
            commits && (options.Method == SolveMethod.Whole || buses * years.All.Sum(year => year.Schedule.Steps.Count) <= MostExact);
        var budget = solver.Budget.Part(commits ? ShareBeforeCommitting * share : share);
        OperatingYear Ready(OperatingYear year)
        {
            var startsFree = year.Site.Time.Days is DayChoice.Picked && year.Schedule.IsSampled;
            var commitment = commits ? new CommitmentSettings { IsRelaxed = !isExact, StartsFree = startsFree } : null;
            var (settings, quickly) = (
                year.Settings with
                {
                    Commitment = commitment,
                },
                new SolveOptions(0, budget) { Threads = options.Threads }
            );
            return year with { Settings = Thermostats.FindWaysBack(year.Site, year.Schedule, settings, quickly) };
        }

        solver.Report(task, double.NaN, double.NaN);
        var model = new PlanModel(years.With(Ready), isExact ? SolveMethod.Whole : options.Method, budget);
        var searchGap = commits && !isExact ? gap / 4 : years.All.Min(year => Interruptions.SearchGap(year.Site, gap));
        return model.Solve(solver.OptionsFor(task, [.. years.All.Select(year => year.Settings)], searchGap, budget));
    }

    /// <summary>
    /// Goals are asked of the mean year only, but a design that keeps them in the weakest is likelier to keep them there.
    /// </summary>
    private PlanOutcome ChooseForWeakestYear(StudyYears years, Budget budget)
    {
        PlanOutcome ChooseFor(string what, StudyYears aged) =>
            new PlanSolver(solver, $"{task}, for {what}", gap).Choose(aged, ShareOfWeakestYear * solver.ShareOf(budget));
        var aged = WeakestYear.Of(years);
        var found = ChooseFor("the weakest year", aged);
        return found.Outcome is { Best: null, Termination: not Termination.Stopped }
            ? ChooseFor("the weakest year's loads", aged.With(year => year.On(WeakestYear.LoadsAlone(year.Site))))
            : found;
    }
}
