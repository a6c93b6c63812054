using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Limits;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Stages;

/// <summary>
/// <c>max_capital</c> and <c>max_payback_years</c> in an expansion, where they limit the purchases between the stages' models.
/// </summary>
internal static class ExpansionGoals
{
    /// <summary>Holds what is bought at the start of a stage to its budget; null where it has none.</summary>
    /// <param name="problem">Takes the constraint.</param>
    /// <param name="stage">The stage.</param>
    /// <param name="spent">The price of its purchases.</param>
    /// <param name="mayOverspend">Whether the budget may be passed, at a penalty of 1.</param>
    public static YearlyLimit? Budget(Problem problem, Stage stage, Linear spent, bool mayOverspend)
    {
        if (stage.Site.Goals.MaxCapital is not { } most)
        {
            return null;
        }

        var group = new NamedGroup(MoneyGoals.Budget, $"goals.{MoneyGoals.Budget}");
        var excess = mayOverspend ? problem.Variable(group, new(SharedRole.Auxiliary, Math.Max(1, most))) : 0;
        problem.Minimise(excess);
        problem.Require(group, spent - excess <= most);
        return new(MoneyGoals.Budget, most, excess) { Row = problem.Shared.Rows.Count - 1 };
    }

    /// <summary>Keeps the running total of savings at or above zero from the limit on, which is how the result measures payback.</summary>
    /// <param name="stages">Each stage, with its model.</param>
    /// <param name="investments">All that they buy.</param>
    /// <param name="years">The limit.</param>
    /// <param name="baseline">What is paid without the plan.</param>
    public static YearlyLimit PayBack(
        IReadOnlyList<(Stage Stage, SiteModel Model)> stages,
        Investments investments,
        double years,
        Accounts baseline
    )
    {
        var (first, last) = (stages[0], stages[^1]);
        var values = new PresentValues(first.Stage.Site.Finance, last.Stage.LastYear);
        List<RunningTotal> TotalsIn(Stage stage) => [.. values.ToPayBack(years, baseline, stage)];

        var arrears = MoneyGoals.CapitalArrears(
            TotalsIn(first.Stage),
            investments.All.Select(each => each.Acquisition),
            first.Model.Design.Settings
        );
        foreach (var (stage, model) in stages)
        {
            var name = Invariant($"{MoneyGoals.Payback}.year{stage.Year}");
            arrears = MoneyGoals.WithRunningCosts(arrears, TotalsIn(stage), name, model.Periods);
        }

        return MoneyGoals.KeepPayback(first.Model.Design, years, TotalsIn(first.Stage), arrears);
    }
}
