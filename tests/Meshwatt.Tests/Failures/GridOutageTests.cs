using Meshwatt.Results;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Failures;

/// <summary>Where one connection is all that can fail, the loss of the grid and N-1 are the same contingency.</summary>
public sealed class GridOutageTests
{
    private const string Site = """
        format: 1
        time: {hours: 4}
        finance: {discount_rate: 0}
        tariffs: {t: {energy: 0.1} }
        grid: {tariff: t}
        technologies:
          battery:
            {type: battery, c_rate: 1, charge_efficiency: 1, discharge_efficiency: 0.8, min_soc: 0, self_discharge: 0, cost_per_kwh: 100, lifetime: 1}
        nodes:
          site: {loads: {electricity: [120, 10, 20, 80]}, critical: 0.5, candidates: [battery]}
        """;

    /// <summary>The worst two hours wrap round the horizon: half of 80 + 120 kWh, which takes 100/0.8 = 125 kWh at 100 each.</summary>
    [Theory]
    [InlineData("island_hours", SolveMethod.Whole)]
    [InlineData("island_hours", SolveMethod.Decomposed)]
    [InlineData("n_minus_1_hours", SolveMethod.Whole)]
    [InlineData("n_minus_1_hours", SolveMethod.Decomposed)]
    public void Either_goal_buys_the_battery_for_the_worst_start(string goal, SolveMethod method) =>
        Assert.Equal(12_500, Plans.Run(Site, method, $"goals.{goal}=2").Cost![CostCategory.Capital], 1.0);
}
