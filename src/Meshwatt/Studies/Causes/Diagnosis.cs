using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Limits;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Sensitivity;
using Meshwatt.Studies.Reliability;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;
using static Meshwatt.Studies.Causes.InfeasibilityMessages;

namespace Meshwatt.Studies.Causes;

/// <summary>Says why a case has no plan: which load cannot be met where and when, and which limits are in the way.</summary>
internal static class Diagnosis
{
    private const string NoCause =
        "no design keeps every limit, and the search for the cause ended without one; a longer --time-limit may find it.";

    /// <summary>The amounts in a message need not be exact.</summary>
    private const double Gap = 0.02;

    public static NoPlanException Unbounded(Solved solved)
    {
        var growing = solved.Outcome.UnboundedVariables;
        var sizes = growing
            .Where(family => family.Limit?.StartsWith("max_", StringComparison.Ordinal) ?? false)
            .Select(family => family.Limit!)
            .ToList();
        List<string> flows = [.. growing.Select(family => family.Name).DefaultIfEmpty("a flow")];
        return new(
            NoPlanReason.Unbounded,
            sizes.Count > 0
                ? $"The case is unbounded: every further unit pays for itself, so there is no best size. "
                    + $"Set {Prose.List(sizes)} under the node's candidates, "
                    + "or give the grid an export_limit_kw; and check that costs and prices are in the right units."
                : $"The case is unbounded: {Prose.List(flows)} can earn without limit. "
                    + "Set import_limit_kw or export_limit_kw on the grid, kw on pipes and max_kw on candidates, "
                    + "and check the prices' signs."
        );
    }

    /// <summary>Null where nothing is found to be in the way.</summary>
    public static NoPlanException? Infeasible(Site site, Schedule schedule, Solved solved, Solver solver)
    {
        var leastShortfall = ModelSettings.LeastShortfall(solved.Model.Design.Settings.Boundary);

        // A least size is no rule of running, but it may be what cannot be run.
        var periods = new InfeasiblePeriodSearch(
            site with
            {
                Goals = new() { MinNew = site.Goals.MinNew },
            },
            schedule,
            leastShortfall,
            solver
        );
        var withoutGoals = site with { Goals = new() };
        var isProved = solved.Outcome.Termination == Termination.Infeasible;
        var goal = new Lazy<(string Words, bool IsProved)?>(() => MissedGoal(site, schedule, solved.Model.Design.Settings, solver));
        string? Unproved() => periods.Unproved ?? goal.Value?.Words;
        var message = InOnePeriod(withoutGoals, schedule, leastShortfall, solver)
            ?? periods.AmongLikeliest()
            ?? (goal.Value is (var words, true) ? words : null)
            ?? AcrossPeriods(withoutGoals, schedule, leastShortfall, solver)
            ?? SizedForFailures(site, schedule, leastShortfall, solver)?.AmongLikeliest()
            ?? periods.AmongOthers()
            ?? (isProved ? Unproved() ?? NoCause : null);
        return message is not null ? new(NoPlanReason.Infeasible, $"The case is infeasible: {message}")
            : Unproved() is { } cause ? new(NoPlanReason.Stopped, $"No plan was found, though none is proved impossible: {cause}")
            : null;
    }

    /// <summary>A unit that is large enough for a failure may be too large to run. Null where the case has no such goal or unit.</summary>
    private static InfeasiblePeriodSearch? SizedForFailures(Site site, Schedule schedule, ModelSettings leastShortfall, Solver solver)
    {
        var goals = new Goals
        {
            MinNew = site.Goals.MinNew,
            IslandHours = site.Goals.IslandHours,
            NMinus1Hours = site.Goals.NMinus1Hours,
        };
        return (goals.IslandHours > 0 || goals.NMinus1Hours > 0) && UnitCommitment.IsNeeded(site)
            ? new(site with { Goals = goals }, schedule, leastShortfall, solver)
            : null;
    }

    /// <summary>Looks for a day that fails whatever is bought and whatever storage holds at its start.</summary>
    private static string? InOnePeriod(Site site, Schedule schedule, ModelSettings leastShortfall, Solver solver)
    {
        var model = new SiteModel(site, schedule, SolveMethod.Decomposed, leastShortfall, budget: solver.Budget.UntilOverdue());
        var budget = solver.Budget.WithGrace();
        foreach (var period in model.Periods.TakeWhile(_ => !budget.IsSpent))
        {
            if (BindingLimits.Of(model.Problem, period.Block, budget) is not var (point, limits))
            {
                if (BindingLimits.Conflicting(model.Problem, period.Block, budget) is [var first, ..] conflicting)
                {
                    // The relaxation wastes power to move a voltage, and so reaches ratings that are no part of the cause.
                    var causes = ElectricFlow.IsAc(site) ? DeletionFilter.In(period, solver, double.PositiveInfinity).Causes() : [];
                    return CannotRun(
                        $"at {When(schedule, first.Step)}",
                        causes.Count > 0 ? causes : conflicting.Select(each => each.Limit)
                    );
                }
            }
            else if (Worst(Shortfall.In(site, Readout.DispatchOf(period.Schedule, [(period, point)]))) is { } worst)
            {
                var step = period.Block.FirstStep + worst.Step;
                return Describe(
                    site,
                    schedule,
                    worst with
                    {
                        Step = step,
                    },
                    limits
                        .OrderBy(each =>
                            each.Step == step ? 0
                            : each.Step < 0 ? 1
                            : 2
                        )
                        .Select(each => each.Limit)
                );
            }
        }

        return null;
    }

    private static (string Words, bool IsProved)? MissedGoal(Site site, Schedule schedule, ModelSettings asked, Solver solver)
    {
        var softGoals = asked with
        {
            Objective = asked.Objective with { CountsCosts = false },
            Penalties = asked.Penalties with { MissedGoal = 1 },
        };
        if (
            site.Goals == new Goals()
            || solver.Solve("why there is no plan", site, schedule, 0.5, softGoals, Gap)
                is not { Outcome.Best: { Cost: > Tolerance.Zero } best } solved
        )
        {
            return null;
        }

        var missed = solved
            .Model.Goals.Where(goal => best[goal.Excess] > Tolerance.Zero)
            .Select(goal => GoalEquations.Missed(goal, best[goal.Excess]))
            .ToList();
        missed.AddRange(Reserve.Missed(site, solved.Readout!.Dispatch));
        missed.AddRange(ContingencyStudy.Missed(solved, solver.Options.Threads));
        var reached = BindingLimits.Reached(solved.Model.Problem, best);
        if (solved.Model.Contingencies?.FailedGridOutages(best).MaxBy(failure => Math.Round(failure.Kwh, 3)) is { } outage)
        {
            // Nothing is paid for here, so a size may sit at its limit although more of it would not help.
            var (limits, sizesMatter) = GoalObstacles.OfOutage(solved.Model, best, outage);
            reached = sizesMatter || missed.Count > 0 ? reached.Concat(limits) : limits;
            var what = outage.Place is var (node, carrier) ? $"critical {carrier}, most of it at {node}" : "what storage loses";
            missed.Add(
                Invariant($"goals.island_hours asks for {site.Goals.IslandHours:G6} hours, and at best an outage from ")
                    + Invariant($"{site.Timeline.Label(outage.Start)} is {outage.Kwh:#,0.###} kWh short of {what}")
            );
            var burnt = solved
                .Model.Design.Assets.Where(asset => !asset.IsAbsent)
                .Select(asset => asset.Technology.Burner?.Fuel)
                .ToHashSet();
            missed.AddRange(
                site.Fuels.Where(fuel => FuelStocks.InOutage(fuel.Value) is not null && burnt.Contains(fuel.Key))
                    .Select(fuel => Invariant($"it has {fuel.Value.OnSiteKwh ?? 0:N0} kWh of {fuel.Key} (on_site_kwh)"))
            );
        }

        if (missed.Count == 0)
        {
            return null;
        }

        var named = reached
            .Concat(GoalObstacles.ToExport(site, solved.Model, best))
            .Where(limit => !missed.Exists(text => text.StartsWith(limit, StringComparison.Ordinal)))
            .ToList();
        var words = $"{string.Join("; ", missed)}.{(named.Count > 0 ? $" In the way: {Names(named)}." : "")}";
        return (
            $"{words} Relax the goal or what is in its way, or offer more or larger candidates.",
            solved.Outcome.Bound > Tolerance.Zero
        );
    }

    /// <summary>Looks for a shortfall that needs the whole horizon, whole units or complementarity to show.</summary>
    private static string? AcrossPeriods(Site site, Schedule schedule, ModelSettings leastShortfall, Solver solver)
    {
        var solved = solver.Solve("why there is no plan", site, schedule, 0.8, leastShortfall, Gap);
        if (
            solved is { Outcome: { Best: { } best, Bound: > Tolerance.Zero }, Readout: { } readout }
            && Worst(Shortfall.In(site, readout.Dispatch)) is { } worst
        )
        {
            var period = solved.Model.Periods.Last(period => period.Block.FirstStep <= worst.Step);
            return Describe(
                site,
                schedule,
                worst,
                BindingLimits
                    .Reached(solved.Model.Problem, best)
                    .Concat(BindingLimits.Reached(best.Points[solved.Model.Periods.ToList().IndexOf(period)], worst.Step))
            );
        }

        return
            solved.Outcome.Termination == Termination.Infeasible
            && new DeletionFilter(site, schedule, leastShortfall, solver, double.PositiveInfinity).Causes() is [_, ..] causes
            ? CannotRun("over the horizon", causes)
            : null;
    }
}
