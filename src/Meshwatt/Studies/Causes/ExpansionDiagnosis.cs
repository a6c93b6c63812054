using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Limits;
using Meshwatt.Optimization;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;
using Meshwatt.Studies.Stages;

namespace Meshwatt.Studies.Causes;

/// <summary>
/// Says why an expansion has no plan in one future: the first stage that fails by itself, or else the budgets or the payback.
/// </summary>
internal static class ExpansionDiagnosis
{
    private const string Opening = "The case is infeasible";
    private const string Task = "why there is no plan";

    /// <summary>The amounts in a message need not be exact.</summary>
    private const double Gap = 0.02;

    /// <summary>Null where nothing is proved to be in the way.</summary>
    public static NoPlanException? Infeasible(StudyYears years, Outcome outcome, Solver solver)
    {
        var inOneStage = years.All.Select((_, stage) => ByItself(years, stage, solver)).FirstOrDefault(cause => cause is not null);
        if ((inOneStage ?? OfMoneyGoals(years, outcome, solver)) is { } cause)
        {
            return cause;
        }

        return outcome.Termination != Termination.Infeasible
            ? null
            : new(
                NoPlanReason.Infeasible,
                $"{Opening}: each stage has a design by itself, but what one stage builds stays, "
                    + "and no design grows from each into the next. "
                    + $"Check {Prose.List([.. years.All.SelectMany(year => Lasting(year.Site)).Distinct()])}."
            );
    }

    /// <summary>Tries one stage with all the existing equipment that could have been bought again.</summary>
    private static NoPlanException? ByItself(StudyYears years, int stage, Solver solver)
    {
        var year = years.All[stage];
        var site = OperatingSite.Without(
            year.ModelledSite,
            PurchaseSchedule.Irreplaceable([.. years.All.Take(stage + 1).Select(each => each.Stage)])
        );
        var alone = solver.Solve(Task + year.Where, site, year.Schedule, 0.3, new() { Objective = Objective.Feasibility }, Gap);
        var fails = alone.Outcome is { Best: null, Termination: Termination.Infeasible or Termination.Exhausted };
        return fails && Diagnosis.Infeasible(site, year.Schedule, alone, solver) is { } cause
            ? new(cause.Reason, cause.Message.Insert(cause.Message.IndexOf(':', StringComparison.Ordinal), year.Where))
            : null;
    }

    /// <summary>
    /// Solves without the payback limit, for the least overspending of the budgets.
    /// Where there is none, that limit is the cause.
    /// </summary>
    private static NoPlanException? OfMoneyGoals(StudyYears years, Outcome failed, Solver solver)
    {
        var payback = years.All[0].Site.Goals.MaxPaybackYears;
        if (payback is null && years.All.All(year => year.Site.Goals.MaxCapital is null))
        {
            return null;
        }

        var relaxed = years.WithSettings(_ => new() { Objective = Objective.Feasibility }) with { MayOverspend = true };
        var (model, outcome, _) = new PlanSolver(solver, Task, Gap).Choose(relaxed, 0.8);
        if (outcome is { Best: { } best, Bound: > Tolerance.Zero })
        {
            var overspent =
                from each in years.All.Zip(model.Futures[0].Budgets)
                where each.Second is not null && best[each.Second.Excess] > Tolerance.Zero
                select Overspent(each.First.Stage.Year, each.Second!.Limit, best[each.Second.Excess]);
            return new(
                NoPlanReason.Infeasible,
                $"{Opening}: {string.Join("; ", overspent)}. Raise that budget or an earlier one, or relax the other goals."
            );
        }

        return payback is { } limit && outcome.Best?.Cost <= Tolerance.Zero && failed.Termination == Termination.Infeasible
            ? new(NoPlanReason.Infeasible, $"{Opening}: {MoneyGoals.MissedPayback(limit)}. Raise it, or relax the other goals.")
            : null;
    }

    private static string Overspent(int year, double budget, double excess) =>
        Invariant($"goals.max_capital allows {budget:N0} in year {year}, ")
        + Invariant($"and the plan that overspends least needs about {budget + excess:N0} then");

    /// <summary>What a stage has that can keep it from building on an earlier one.</summary>
    private static IEnumerable<string> Lasting(Site site)
    {
        var offered = site.Nodes.Values.SelectMany(node => node.Candidates).ToList();
        var technologies = offered.ConvertAll(each => site.Technologies[each.Key]);
        (bool IsThere, string Words)[] all =
        [
            (true, "what changes by year"),
            (
                offered.Exists(each => (each.Value.MaxKw ?? each.Value.MaxKwh ?? each.Value.MaxUnits) is not null),
                "the limits of candidates"
            ),
            (technologies.Exists(each => each.MinKw > 0 || each.Energy?.Minimum > 0), "their least sizes"),
            (technologies.Exists(each => each.Rules?.MinLoad > 0), "their min_load"),
            (site.Nodes.Values.Any(node => node.RoofM2 is not null), "roof_m2"),
            (site.Network.Branches.Any(branch => (branch.Route ?? branch.Replaces) is not null), "branches that exclude each other"),
        ];
        return all.Where(each => each.IsThere).Select(each => each.Words);
    }
}
