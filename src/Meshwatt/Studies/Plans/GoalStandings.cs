using Meshwatt.Auditing;
using Meshwatt.Results;

namespace Meshwatt.Studies.Plans;

/// <summary>Sets each goal beside what a finished plan reaches.</summary>
internal static class GoalStandings
{
    /// <param name="result">The plan, with its finance and its outages.</param>
    /// <param name="prices">By goal, the price of its row in the model.</param>
    public static IReadOnlyList<GoalReport> Of(PlanResult result, IReadOnlyDictionary<string, double> prices)
    {
        var goals = result.Site.Goals;
        var renewable = goals.MinRenewableShare is null ? null : RenewableShare.Of(result.Site, result.Operation!);
        GoalReport? Standing(string key, double? limit, double? reached, string unit, double? rowUnits = 1) =>
            limit is null ? null : new(key, limit.Value, reached, unit, prices.TryGetValue(key, out var price) ? price * rowUnits : null);
        GoalReport? Size(string goal, string name, double limit) =>
            Standing(
                $"{goal}.{name}",
                limit,
                result.Sizes.Where(size => size.Technology == name).Sum(size => size.NewKwh ?? size.NewKw),
                result.Site.Technologies[name].MainSize.Measure
            );
        GoalReport?[] all =
        [
            Standing("max_co2_kg", goals.MaxCo2Kg, result.Co2Kg, "kg"),
            Standing("zero_net_energy", goals.ZeroNetEnergy ? 0 : null, result.Energy.ImportKwh - result.Energy.ExportKwh, "kWh"),
            Standing("min_renewable_share", goals.MinRenewableShare, renewable?.Share, "", renewable?.UsedKwh),
            Standing("island_hours", goals.IslandHours, result.Survival?.Worst.Hours, "hours"),
            Standing("max_saidi", goals.MaxSaidi, result.Reliability?.Total?.Saidi, "hours"),
            Standing("max_saifi", goals.MaxSaifi, result.Reliability?.Total?.Saifi, "interruptions"),
            Standing("weighted_index", goals.WeightedIndex?.Max, result.Reliability?.Total?.Weighted(goals.WeightedIndex), "points"),
            Standing("max_capital", goals.MaxCapital, result.Investment, result.Site.Currency),
            Standing("max_payback_years", goals.MaxPaybackYears, result.Finance?.Returns?.PaybackYears, "years", rowUnits: null),
            .. goals.MinNew.Select(each => Size("min_new", each.Key, each.Value)),
            .. goals.MaxNew.Select(each => Size("max_new", each.Key, each.Value)),
        ];
        return [.. all.OfType<GoalReport>()];
    }
}
