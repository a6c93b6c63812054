using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Limits;

/// <summary>The case's goals for the year's energy and carbon, as limits on the model.</summary>
internal static class GoalEquations
{
    public const string NetZero = "zero_net_energy";
    private const string Co2 = "max_co2_kg";
    public const string Renewable = "min_renewable_share";

    public static IReadOnlyList<YearlyLimit> Require(Design design, IReadOnlyList<Period> periods)
    {
        var goals = design.Site.Goals;
        (string Key, double? Limit, Func<Period, Linear> PerStep)[] limits =
        [
            (Co2, goals.MaxCo2Kg, period => period.Co2),
            (NetZero, goals.ZeroNetEnergy ? 0 : null, NetImportKwh),
            (Renewable, goals.MinRenewableShare is null ? null : 0, period => ExcessOfOtherKwh(period, goals.MinRenewableShare!.Value)),
        ];
        foreach (
            var (period, goal) in periods.SelectMany(period =>
                limits.Where(each => each.Key == design.Settings.Objective.Goal).Select(goal => (period, goal))
            )
        )
        {
            period.Block.Minimise(goal.PerStep(period));
        }

        return
        [
            .. limits
                .Where(each => each.Limit is not null && each.Key != design.Settings.Objective.Goal)
                .Select(each =>
                    YearlyLimit.Require(
                        each.Key,
                        each.Limit!.Value - design.Settings.GoalTightening.GetValueOrDefault(each.Key),
                        periods,
                        each.PerStep
                    )
                ),
        ];
    }

    /// <summary>The unit in which a goal's sum is measured.</summary>
    public static string Unit(string key) => key == Co2 ? "kg" : "kWh";

    /// <summary>Says by how much the best design misses a goal.</summary>
    public static string Missed(YearlyLimit goal, double excess) =>
        goal.Key switch
        {
            NetZero => Invariant(
                $"goals.{NetZero} asks for no more imports than exports, and at best they are about {excess:N0} kWh a year more"
            ),
            Renewable => Invariant(
                $"goals.{Renewable} cannot be reached; at best about {excess:N0} kWh a year too many come from the grid and from generators"
            ),
            MoneyGoals.Payback => MoneyGoals.MissedPayback(goal.Limit),
            _ => SizeGoals.Missed(goal, excess)
                ?? Invariant(
                    $"goals.{goal.Key} asks for {goal.Limit:N0}, and the least that can be reached is about {goal.Limit + excess:N0}"
                ),
        };

    private static Linear NetImportKwh(Period period) => period.WeightedHours * Electricity(period, key => key.Element == Element.Grid);

    /// <summary>
    /// Imports and generators' output beyond their allowed share of the electricity that loads and thermal equipment use.
    /// </summary>
    private static Linear ExcessOfOtherKwh(Period period, double share)
    {
        Technology? Of(TraceKey key) => key.Element == Element.Device ? period.Site.Technologies[key.Name] : null;
        var generated = Electricity(period, key => Of(key) is { GivesOtherElectricity: true });
        var used = -Electricity(period, key =>
            key.Element is not (Element.Grid or Element.Branch or Element.Node) && Of(key) is not { GivesElectricity: true }
        );
        return period.WeightedHours * (period.Imports + generated - ((1 - share) * used));
    }

    private static Linear Electricity(Period period, Func<TraceKey, bool> which) =>
        Linear.Sum(
            period
                .Traces.Where(trace => trace.Key is { Quantity: Quantity.Injection, Carrier: Carrier.Electricity } && which(trace.Key))
                .Select(trace => trace.Value)
        );
}
