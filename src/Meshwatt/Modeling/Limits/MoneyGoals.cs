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
    public const string Payback = "max_payback_years";
    public const string Budget = "max_capital";

    /// <summary>The budget and the limits on sizes. It comes after every purchase of the model.</summary>
    public static IEnumerable<YearlyLimit> Require(Design design, IReadOnlyList<Period> periods)
    {
        var (goals, limits) = (design.Settings.FixedSizes is null ? design.Site.Goals : new(), new List<YearlyLimit>());
        if (goals.MaxCapital is { } most)
        {
            limits.Add(Keep(design, Budget, most, [design.Capital.Investment - most]) with { Row = design.Problem.Shared.Rows.Count - 1 });
        }

        return [.. limits, .. SizeGoals.Require(design, goals)];
    }

    /// <summary>Comes after every cost of the model, that of interruptions too.</summary>
    public static IEnumerable<YearlyLimit> RequirePayback(Design design, IReadOnlyList<Period> periods)
    {
        if (design is not { Site.Goals.MaxPaybackYears: { } years, Settings: { FixedSizes: null, Baseline.Accounts: { } baseline } })
        {
            return [];
        }

        List<RunningTotal> totals = [.. design.Valuation.ToPayBack(years, baseline)];
        var arrears = CapitalArrears(totals, design.Capital.All, design.Settings);
        return [KeepPayback(design, years, totals, WithRunningCosts(arrears, totals, Payback, periods))];
    }

    /// <summary>Holds the plan's arrears in each running total at 0 or below.</summary>
    public static YearlyLimit KeepPayback(Design design, double years, List<RunningTotal> totals, List<Linear> arrears)
    {
        var limit = Keep(design, Payback, years, arrears);
        var firstRow = design.Problem.Shared.Rows.Count - totals.Count;
        return limit with { Totals = [.. totals.Select((total, i) => (firstRow + i, total))] };
    }

    /// <summary>Words for a payback that cannot be kept. Its excess is money and not years, so they give no amount.</summary>
    public static string MissedPayback(double years) =>
        Invariant($"goals.{Payback} asks for {years:G6}, and no plan that keeps the other goals pays back so soon");

    /// <summary>
    /// How far its purchases alone put the plan behind the baseline, in each running total.
    /// A tightening of this goal counts as a further yearly cost.
    /// </summary>
    public static List<Linear> CapitalArrears(List<RunningTotal> totals, IEnumerable<Acquisition> purchases, ModelSettings settings)
    {
        var tightening = settings.GoalTightening.GetValueOrDefault(Payback);
        return totals.ConvertAll(total => Linear.Sum(purchases.Select(total.Capital)) - total.Baseline + (tightening * total.Years));
    }

    /// <summary>Adds the running costs of one model's periods to the arrears in each running total.</summary>
    public static List<Linear> WithRunningCosts(List<Linear> arrears, List<RunningTotal> totals, string name, IReadOnlyList<Period> periods)
    {
        var valuation = periods[0].Design.Valuation;
        var running = Enum.GetValues<CostCategory>().Where(category => category != CostCategory.Capital);

        // Costs that rise and are taxed alike need only one sum between them.
        foreach (var alike in running.GroupBy(category => (totals[^1].Running(category), valuation.Of(category))))
        {
            var (weighed, category) = (Sum(name, periods, [.. alike]), alike.First());
            arrears = [.. arrears.Zip(totals, (behind, total) => behind + (total.Running(category) / valuation.Of(category) * weighed))];
        }

        return arrears;
    }

    /// <summary>The year's cost in some categories, as the objective weighs it.</summary>
    private static Linear Sum(string name, IReadOnlyList<Period> periods, List<CostCategory> categories)
    {
        var design = periods[0].Design;
        Linear Of(IEnumerable<(CostCategory Category, Linear Amount)> costs) =>
            Linear.Sum(costs.Where(cost => categories.Contains(cost.Category)).Select(cost => cost.Amount));
        if (periods.All(period => Of(period.Costs).IsZero))
        {
            return Of(design.Costs);
        }

        // A block already spends as little as it can, so it cannot be held to a part; the design must give way.
        var sum = design.Problem.AddSum(new($"{name}.{ResultFormat.Word(categories[0])}"), price: 1);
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
