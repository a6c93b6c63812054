using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Modeling.Demand;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Plans;
using Meshwatt.Studies.Reliability;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Stages;

/// <summary>Solves the stages together, and reads each one's year as a plan of its own.</summary>
internal sealed class StagedSolver(Solver solver)
{
    /// <summary>Up to this many steps times buses over all stages, units are switched on and off in the model that chooses the sizes.</summary>
    private const int MostExact = 400;

    public Solver Solver => solver;

    /// <summary>The model as <c>check</c> measures it and <c>--mps</c> writes it.</summary>
    public static SiteModel Named(IEnumerable<StageTrial> trials, SolveMethod method)
    {
        var joint = new StagedModel([.. trials], method).Joint;
        joint.Name();
        return joint.Models[0];
    }

    /// <summary>The present value of the purchases and of each stage's years.</summary>
    public static Costs CostOf(IReadOnlyList<Build> builds, IReadOnlyList<(Stage Stage, Costs Year)> stages)
    {
        var values = new PresentValues(stages[0].Stage.Site.Finance, stages[^1].Stage.LastYear);
        var running =
            from each in stages
            from category in Enum.GetValues<CostCategory>()
            where category != CostCategory.Capital
            select (category, values.Of(each.Stage, category) * each.Year[category]);
        return new(
            running.Append(
                (
                    CostCategory.Capital,
                    builds.Sum(build => values.Of(Bought(build.Outlay) with { IsRenewal = build.IsRenewal }).Constant(0))
                )
            )
        );
    }

    /// <param name="name">What is being solved, for the progress report.</param>
    /// <param name="trials">The stages.</param>
    /// <param name="share">The share of the remaining time that it may take.</param>
    /// <param name="gap">The gap to reach.</param>
    public StagedSolution Solve(string name, IReadOnlyList<StageTrial> trials, double share, double gap)
    {
        if (!trials.Any(trial => WeakestYear.Matters(trial.Stage.Site, trial.Settings)))
        {
            return Search(name, trials, share, gap, isAtWeakest: false);
        }

        var budget = solver.Budget.Part(share);
        var mean = Search(name, trials, WeakestYear.MeanShare * share, gap, isAtWeakest: false);
        bool FallsShort(StageYear year) =>
            WeakestYear.FallsShort(solver, year.Site, year.Readout, solver.ShareOf(budget) / (1 + trials.Count));
        if (mean.Plan is null || !mean.Plan.Years.Any(FallsShort))
        {
            return mean;
        }

        var larger = Search($"{name}, for the weakest year", trials, solver.ShareOf(budget), gap, isAtWeakest: true);
        return larger with { Outcome = WeakestYear.Unproved(larger.Outcome, mean.Outcome) };
    }

    /// <summary>Sizes for the weakest year are priced in the mean one.</summary>
    private StagedSolution Search(string name, IReadOnlyList<StageTrial> trials, double share, double gap, bool isAtWeakest)
    {
        var (site, options, isMoney) = (trials[0].Stage.Site, solver.Options, trials[0].Settings.Objective.CountsCosts);
        var commits = trials.Any(trial => Dispatching.UnitCommitment.IsNeeded(trial.Stage.Site));
        var isExact =
            options.Method == SolveMethod.Whole
            || trials.Sum(trial => trial.Schedule.Steps.Count) * (1 + site.Network.Lines.Count + site.Network.Transformers.Count)
                <= MostExact;
        var budget = solver.Budget.Part(commits || isAtWeakest ? 0.6 * share : share);
        solver.Report(name, double.NaN, double.NaN);
        StageTrial Ready(StageTrial trial)
        {
            trial = isAtWeakest ? trial with { Stage = trial.Stage with { Site = WeakestYear.Of(trial.Stage.Site) } } : trial;
            var commitment = new CommitmentSettings
            {
                IsRelaxed = !isExact,
                StartsFree = site.Time.Days is DayChoice.Picked && trial.Schedule.IsSampled,
            };
            var settings = trial.Settings with { Commitment = commits ? commitment : null };
            return trial with
            {
                Settings = Thermostats.FindWaysBack(
                    OperatingSite.Of(trial.Stage.Site),
                    trial.Schedule,
                    settings,
                    new(0, budget) { Threads = options.Threads }
                ),
            };
        }

        var model = new StagedModel([.. trials.Select(Ready)], commits && isExact ? SolveMethod.Whole : options.Method, budget);
        var searchGap = commits && !isExact ? gap / 4 : Interruptions.SearchGap(site, gap);
        var outcome = model.Joint.Solve(solver.OptionsFor(name, [.. trials.Select(trial => trial.Settings)], searchGap, budget));
        if (outcome.Best is not { } best || !isMoney)
        {
            return new(model, outcome, null);
        }

        var (builds, years) = (model.BuildsIn(best), new List<StageYear>());
        foreach (var (i, trial) in trials.Index())
        {
            var year = YearOf(trial.Stage, model.Joint.ReadoutOf(i, best), builds);
            if (isAtWeakest || (commits && (!isExact || model.Joint.Models[i].Periods.Any(period => period.Operation.IsLoose))))
            {
                var settings = trial.Settings with { FixedSizes = year.Readout.Sizes };
                var run = solver.Solve(
                    Invariant($"{name}, running year {trial.Stage.Year}"),
                    year.Readout.AsBuilt(year.Site),
                    trial.Schedule,
                    share / (trials.Count - i),
                    settings,
                    gap / 2
                );
                if (run.Readout is null)
                {
                    return new(
                        model,
                        outcome with
                        {
                            Best = null,
                            Termination = run.Outcome.Termination == Termination.Stopped ? Termination.Stopped : Termination.Exhausted,
                        },
                        null
                    );
                }

                (year, outcome) = (
                    year with
                    {
                        Readout = run.Readout,
                    },
                    outcome.Termination == Termination.GapReached ? outcome with { Termination = Termination.Exhausted } : outcome
                );
            }
            else
            {
                year = year with { Readout = Interruptions.Reprice(year.Site, year.Readout, options.Threads) };
            }

            years.Add(year);
        }

        return new(model, outcome, new(years, builds, CostOf(builds, [.. years.Select(year => (year.Stage, year.Readout.Cost))])));
    }

    private static Acquisition Bought(Outlay outlay) =>
        new(outlay.Name, outlay.Price, outlay.Terms)
        {
            Start = outlay.Start,
            Rebate = outlay.Rebate,
            Overhaul = outlay.Overhaul,
        };

    private static StageYear YearOf(Stage stage, Readout readout, IReadOnlyList<Build> builds)
    {
        // Switchgear that an earlier stage has bought is there whether this one needs it or not.
        var paid = stage
            .Site.Grid.Select(grid => grid.IslandingName)
            .Where(name => builds.Any(build => build.Outlay.Name == name && build.Year < stage.Year))
            .ToList();
        var (retired, purchases) = (
            readout.Sizes.Where(size => size.IsRetired).ToList(),
            readout.Purchases.Where(outlay => !paid.Contains(outlay.Name)).ToList()
        );
        var site = OperatingSite.Without(OperatingSite.Of(stage.Site), retired) with
        {
            Grid = [.. stage.Site.Grid.Select(grid => paid.Contains(grid.IslandingName) ? grid with { IslandingCost = 0 } : grid)],
        };
        var capital = purchases.Sum(outlay => Valuations.Of(site).Of(Bought(outlay)).Constant(0));
        var cost = new Costs(
            Enum.GetValues<CostCategory>()
                .Select(category => (category, category == CostCategory.Capital ? capital : readout.Cost[category]))
        );
        return new(
            stage,
            site,
            readout with
            {
                Sizes = [.. readout.Sizes.Select(size => size with { IsRetired = false })],
                Purchases = purchases,
                Cost = cost,
            },
            retired
        );
    }
}

/// <summary>A model, how its search ended, and its best plan if there is one.</summary>
internal sealed record StagedSolution(StagedModel Model, Outcome Outcome, StagedPlan? Plan);

/// <summary>How each stage runs, what is bought, and the present value of it all.</summary>
internal sealed record StagedPlan(IReadOnlyList<StageYear> Years, IReadOnlyList<Build> Builds, Costs Cost)
{
    /// <summary>What stands in a stage, each with all that has been paid for its new part.</summary>
    public IReadOnlyList<PlannedSize> SizesIn(StageYear year) =>
        [
            .. year.Readout.Sizes.Select(size =>
                size with
                {
                    Investment = Builds
                        .Where(build =>
                            (build.Node, build.Technology, build.IsRenewal) == (size.Node, size.Technology, false)
                            && build.Year <= year.Stage.Year
                        )
                        .Sum(build => build.Outlay.Price),
                    IsRetired = year.Retired.Any(gone => (gone.Node, gone.Technology) == (size.Node, size.Technology)),
                }
            ),
        ];
}

/// <summary>One year of a stage, as a solved plan of <paramref name="Site"/>.</summary>
internal sealed record StageYear(Stage Stage, Site Site, Readout Readout, IReadOnlyList<PlannedSize> Retired);
