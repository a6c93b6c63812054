using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Limits;

/// <summary>
/// <c>max_capital</c> and <c>max_payback_years</c> as limits on the model. They choose a design, so they do not bind the run of one that is
/// fixed.
/// </summary>
internal static class MoneyGoals
{
    private const string Payback = "max_payback_years";
    private const string Budget = "max_capital";

    /// <summary>Comes after every purchase and cost of the model.</summary>
    public static IEnumerable<YearlyLimit> Require(Design design, IReadOnlyList<Period> periods)
    {
        var (goals, limits) = (design.Settings.FixedSizes is null ? design.Site.Goals : new(), new List<YearlyLimit>());
        if (goals.MaxCapital is { } most)
        {
            limits.Add(Keep(design, Budget, most, [design.Capital.Investment - most]) with { Row = design.Problem.Shared.Rows.Count - 1 });
        }

        if (goals.MaxPaybackYears is { } years && design.Settings.Baseline?.Accounts is { } baseline)
        {
            limits.Add(Keep(design, Payback, years, Arrears(design, periods, years, baseline)));
        }

        return [.. limits, .. SizeGoals.Require(design, goals)];
    }

    /// <summary>Words for a payback that cannot be kept, whose excess is money and not years; null for any other goal.</summary>
    public static string? MissedPayback(YearlyLimit goal) =>
        goal.Key == Payback
            ? Invariant($"goals.{Payback} asks for {goal.Limit:G6}, and no plan that keeps the other goals pays back so soon")
            : null;

    /// <summary>How far the plan is behind the baseline, at each time when it must not be.</summary>
    private static List<Linear> Arrears(Design design, IReadOnlyList<Period> periods, double years, Accounts baseline)
    {
        var totals = design.Valuation.ToPayBack(years, baseline).ToList();
        var arrears = totals.ConvertAll(total => Linear.Sum(design.Capital.All.Select(total.Capital)) - total.Baseline);

        // Costs that rise and are taxed alike need only one sum between them.
        var running = Enum.GetValues<CostCategory>().Where(category => category != CostCategory.Capital);
        foreach (var alike in running.GroupBy(category => (totals[^1].Running(category), design.Valuation.Of(category))))
        {
            var weighed = Sum(design, periods, [.. alike]);
            arrears =
            [
                .. arrears.Zip(totals, (behind, total) =>
                    behind + (total.Running(alike.First()) / design.Valuation.Of(alike.First()) * weighed)
                ),
            ];
        }

        return arrears;
    }

    /// <summary>The year's cost in some categories, as the objective weighs it.</summary>
    private static Linear Sum(Design design, IReadOnlyList<Period> periods, List<CostCategory> categories)
    {
        Linear Of(IEnumerable<(CostCategory Category, Linear Amount)> costs) =>
            Linear.Sum(costs.Where(cost => categories.Contains(cost.Category)).Select(cost => cost.Amount));
        if (periods.All(period => Of(period.Costs).IsZero))
        {
            return Of(design.Costs);
        }

        // A block already spends as little as it can, so it cannot be held to a part; the design must give way.
        var sum = design.Problem.AddSum(new($"{Payback}.{ResultFormat.Word(categories[0])}"), price: 1);
        var typicalKw = Math.Max(1, design.Site.Nodes.Values.SelectMany(node => node.Loads.Values).Sum(load => load.Max));
        foreach (var period in periods)
        {
            sum.Add(period.Block, Of(period.Costs), typicalKw);
        }

        return Of(design.Costs) + sum.Value;
    }

    /// <summary>Holds each excess at 0 or below, unless goals may be missed.</summary>
    public static YearlyLimit Keep(Design design, string key, double limit, List<Linear> excesses)
    {
        Linear allowed = 0;
        if (design.Settings.Penalties.MissedGoal is { } penalty)
        {
            allowed = design.Problem.Variable(new($"{key}.excess"), new(SharedRole.Auxiliary, Math.Max(1, limit)));
            design.Problem.Minimise(penalty * allowed);
        }

        var reserve = design.Problem.BackOffSlack(new($"{key}.reserve"));
        foreach (var (i, excess) in excesses.Index())
        {
            design.Problem.Require(new(Invariant($"{key}[{i}]"), $"goals.{key}"), excess + reserve <= allowed);
        }

        return new(key, limit, allowed);
    }
}
