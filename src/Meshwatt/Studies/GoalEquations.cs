using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies;

/// <summary>The case's goals as limits on the model.</summary>
internal static class GoalEquations
{
    public static IReadOnlyList<YearlyLimit> Require(Design design, IReadOnlyList<Period> periods)
    {
        var (goals, limits) = (design.Site.Goals, new List<YearlyLimit>());
        if (goals.MaxCo2Kg is { } cap)
        {
            limits.Add(YearlyLimit.Require("max_co2_kg", cap, periods, period => period.Co2));
        }

        if (goals.ZeroNetEnergy)
        {
            limits.Add(YearlyLimit.Require("zero_net_energy", 0, periods, NetImportKwh));
        }

        return limits;
    }

    private static Linear NetImportKwh(Period period) =>
        period.WeightedHours * Linear.Sum(period.Traces.Where(trace => trace.Key is { Element: Element.Grid, Quantity: Quantity.Injection }).Select(trace => trace.Value));
}
