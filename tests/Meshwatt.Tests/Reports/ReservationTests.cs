using Meshwatt.Reports.Sections;
using Meshwatt.Results;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Reports;

/// <summary>An engine for 100,000 spares a bill of 17,520 a year.</summary>
public sealed class ReservationTests
{
    private const string Case =
        OneDay
        + """
            tariffs: {t: {energy: 0.02}}
            grid: {tariff: t}
            technologies:
              engine: {type: generator, cost_per_kw: 1000, lifetime: 20}
            nodes:
              gate: {}
              hall: {loads: {electricity: 100}, candidates: [engine]}
              shed: {}
            """;

    [Theory]
    [InlineData("{from: gate, to: shed, kva: 500}", "hall has no path to a grid, so it is an island.")]
    [InlineData("{from: gate, to: hall, kva: 500, cost: 1000000}", "hall has no path to a grid, so it is an island.")]
    [InlineData("{from: gate, to: hall, kva: 500}", null)]
    public void The_summary_leads_with_a_loaded_node_that_no_built_line_joins_to_a_grid(string line, string? lead) =>
        Assert.Equal(lead, AnswerSection.Doubts(Plan($"network.lines=[{line}]")).FirstOrDefault());

    [Fact]
    public void An_expansion_says_in_which_year_a_node_is_an_island()
    {
        var line = "network.lines=[{from: gate, to: hall, kva: 500, cost: {by_year: {1: 1000000, 2: 1}}}]";
        var plan = Plan(line, "expansion={years: 2, stages: [1, 2]}", "technologies.engine.om_per_kwh=0.03");

        Assert.Equal("hall has no path to a grid, so it is an island in year 1 (2017).", AnswerSection.Doubts(plan).First());
    }

    [Fact]
    public void Salvage_is_said_where_it_is_more_than_a_twentieth_of_the_npv()
    {
        // After 10 years half is left: 175,200 - 100,000 + 50,000. After 19 it is 5,000 of 237,880.
        var said = Assert.Single(AnswerSection.Doubts(Plan("finance.years=10")));

        Assert.Matches("125,200 USD counts 50,000 of salvage.* 75,200", said);
        Assert.Empty(AnswerSection.Doubts(Plan("finance.years=19")));
    }

    [Theory]
    [InlineData(12_000, false)]
    [InlineData(13_000, true)]
    public void A_gap_is_said_where_it_is_larger_than_the_saving_of_12520(double open, bool isSaid)
    {
        var plan = Plan();

        var doubts = AnswerSection.Doubts(plan with { Proof = plan.Proof with { Bound = plan.Cost.Total - open } });

        Assert.Equal(isSaid, doubts.Any(doubt => doubt.StartsWith("The gap is larger than the saving", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_search_that_was_cut_short_is_not_told_to_ask_for_a_smaller_gap()
    {
        var plan = Plan();

        var stopped = plan with { Proof = plan.Proof with { IsOptimal = false, Bound = plan.Cost.Total - 13_000 } };

        Assert.EndsWith("A longer search settles that.", AnswerSection.Doubts(stopped).Last(), StringComparison.Ordinal);
    }

    private static PlanResult Plan(params string[] overrides) => Run(Case, SolveMethod.Whole, overrides);
}
