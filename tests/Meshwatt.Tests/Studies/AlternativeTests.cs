using System.Text.Json.Nodes;
using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Studies;

public sealed class AlternativeTests
{
    /// <summary>
    /// A kW of either engine saves 438 a year, for 300 or for 320. So 100 kW of the first cost 73,800, of the second 75,800, and the grid
    /// alone 87,600.
    /// </summary>
    private const string Engines =
        Plans.OneDay
        + """
            tariffs: {t: {energy: 0.1}}
            grid: {tariff: t}
            technologies:
              first: {type: generator, om_per_kwh: 0.05, cost_per_kw: 3000, lifetime: 10}
              second: {type: generator, om_per_kwh: 0.05, cost_per_kw: 3200, lifetime: 10}
              unoffered: {type: generator}
            nodes: {site: {loads: {electricity: 100}, candidates: {first: {}, second: {max_kw: 150}}}}
            """;

    [Fact]
    public void Alternatives_are_audited_plans_that_buy_other_things()
    {
        var runs = Run("alternatives", "--json").Json["runs"]!.AsArray();

        Assert.Equal(["unrestricted", "at least 46 kW of second", "no first"], runs.Select(run => (string)run!["name"]!));
        Assert.Equal([73_800, 73_800 + (46 * 20), 75_800], runs.Select(Cost));
        Assert.All(runs, run => Assert.True((bool)run!["audit"]!["passed"]!));
    }

    [Fact]
    public void A_step_that_costs_too_much_is_shortened()
    {
        // 1% is 738, which pays for changing 36.9 kW. The second try aims at nine tenths of that.
        var result = Run("alternatives", "--within", "1%", "--count", "1", "--json").Json;

        Assert.Equal(74_538, (double)result["cost_limit"]!, 0.1);
        Assert.Equal([73_800, 73_800 + (33 * 20)], result["runs"]!.AsArray().Select(Cost));
        Assert.Matches(@"no first +\+2,000 +proved too dear", Run("alternatives", "--within", "1%").Output);
    }

    [Fact]
    public void An_expansions_costs_are_given_as_present_values() =>
        Assert.Contains("147,600 USD at present value", Run("alternatives", "--set", "expansion.years=2").Output, StringComparison.Ordinal);

    [Fact]
    public void Designs_that_differ_little_are_not_offered() =>
        Assert.Contains("No really different design", Run("alternatives", "--within", "0.1%").Output, StringComparison.Ordinal);

    [Theory]
    [InlineData("goals.min_new.second=40", 73_800 + (40 * 20))]
    [InlineData("goals.min_new.first=110", 73_800 + (10 * 300))]
    [InlineData("goals.max_new={first: 30, second: 0}", 87_600 - (30 * 138))]
    public void Goals_limit_what_is_bought_of_a_technology(string goal, double cost) =>
        Assert.All((string[])["whole", "decomposed"], method =>
            Assert.Equal(cost, Cost(Run("plan", "--set", goal, "--method", method, "--json").Json))
        );

    [Theory]
    [InlineData("goals.min_new.second=200", 3, "the most that can be bought is about 150")]
    [InlineData("goals.min_new.unoffered=1", 2, "not among any node's candidates")]
    [InlineData("goals.max_new.frist=1", 2, "did you mean 'first'")]
    [InlineData("goals={min_new: {first: 2}, max_new: {first: 1}}", 2, "above its max_new")]
    public void A_size_goal_that_cannot_be_kept_is_explained(string goal, int exit, string message)
    {
        var run = Run("plan", "--set", goal);

        Assert.Equal(exit, run.Exit);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    private static double Cost(JsonNode? run) => Math.Round((double)run!["cost"]!["total"]!, 1);

    private static CommandRun Run(string command, params string[] options)
    {
        using var scratch = new Scratch();
        return CommandRun.Of([command, scratch.Write("case.yaml", Engines), "--gap", "0.000001", .. options]);
    }
}
