using System.Text.Json;
using System.Text.Json.Nodes;
using Meshwatt.Reports;
using Meshwatt.Results;
using Meshwatt.Tests.Cli;
using static Meshwatt.Tests.Planning.Plans;
using static Meshwatt.Tests.Planning.WholeYearTests;

namespace Meshwatt.Tests.Planning;

public sealed class ScreeningTests
{
    /// <summary>At 40 a year, each kW beyond the first 100 is wasted, but the design still beats the baseline.</summary>
    private const string CheapPv = "technologies.pv.cost_per_kw=400";

    [Theory]
    [InlineData("typical")]
    [InlineData("all")]
    public void The_samples_design_has_the_years_figures_and_no_bound(string days)
    {
        var plan = Screen(Sunny, SolveMethod.Auto, CheapPv, $"time.days={days}");

        var kw = plan.Size("site", "pv").Kw;
        Assert.InRange(kw, 150, 250);
        Assert.Equal(10_950 - (40 * kw), plan.Saving!.Value, 0.1);
        Assert.Equal((PlanStatus.Feasible, StopReason.Screened, null, null), (plan.Status, plan.Proof.Stop, plan.Bound, plan.Gap));
        Assert.Equal((672, plan.TotalCost), (plan.Steps.Count, plan.Year!.Cost));
        Assert.True(plan.Sample!.Cost < plan.TotalCost - 5000);
    }

    [Fact]
    public void A_design_that_loses_money_in_the_year_gives_way_to_the_baseline() =>
        Assert.Equal(0, Screen(Sunny, SolveMethod.Auto).Size("site", "pv").Kw);

    [Fact]
    public void A_payback_limit_holds_in_the_year()
    {
        // No size saves more than 10,950 a year, which repays 136.9 kW in five.
        var plan = Screen(Sunny, SolveMethod.Auto, CheapPv, "goals.max_payback_years=5");

        Assert.InRange(plan.Size("site", "pv").Kw, 1, 136.9);
    }

    [Fact]
    public void The_days_of_a_file_are_its_sample()
    {
        // The one day that is given is sunny, so on it 100 kW save twice what they do in the year.
        using var scratch = new Scratch();
        scratch.Write("days.csv", "date,weight\n2017-02-02,365\n");

        var json = CommandRun.Of("plan", scratch.Write("site.yaml", Sunny), "--set", "time.days=days.csv", "--sample-only", "--json").Json;

        Assert.Equal(87_600 - 21_900 + 9000, (double)json["sample"]!["cost"]!, 0.1);
        Assert.Equal(87_600 - 10_950 + 9000, (double)json["cost"]!["total"]!, 0.1);
        Assert.Equal(1, (int)json["sample"]!["days"]!);
    }

    [Fact]
    public void Rival_designs_from_a_sample_have_the_years_costs_and_say_so()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("site.yaml", Sunny + "\nscenarios: {low: {}, high: {set: {tariffs.t.energy: 0.2}}}");

        var run = CommandRun.Of("plan", path, "--set", CheapPv, "--across-scenarios", "--sample-only", "--out", scratch["out"]);

        var json = JsonNode.Parse(File.ReadAllText(scratch["out/result.json"]))!;
        Assert.Contains("would save at least", run.Output, StringComparison.Ordinal);
        Assert.True((bool)json["rivals_sampled"]!);
        Assert.Equal(4, json["designs"]!.AsArray().Count);
        Assert.All(json["designs"]!.AsArray(), design =>
            Assert.Equal((1.5 * 76_650) + (40 * (double)design!["sizes"]!["site"]!["pv"]!["kw"]!), (double)design["expected_cost"]!, 0.1)
        );
    }

    [Fact]
    public void A_sweep_says_that_its_plans_are_screenings_and_still_finds_a_break_even()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("site.yaml", Sunny);

        var run = CommandRun.Of("sweep", path, "--vary", "technologies.pv.cost_per_kw=400,2000", "--break-even", "--sample-only");

        Assert.Contains("These plans are screenings, and are not proved", run.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("placed no closer", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_screening_that_is_stopped_before_it_has_a_design_says_so()
    {
        var plan = StoppedAt("sampled days", new() { SampleOnly = true }, Sunny);

        Assert.Equal((0, StopReason.Cancelled, null), (plan.Size("site", "pv").Kw, plan.Proof.Stop, plan.Bound));
    }

    [Fact]
    public void A_front_ends_at_what_the_year_can_reach_and_not_the_days_of_a_file()
    {
        // PV can serve 6 of the given day's 24 hours, but only 6 of the year's 48.
        using var scratch = new Scratch();
        scratch.Write("days.csv", "date,weight\n2017-02-02,365\n");
        string[] changes = ["--set", "time.days=days.csv", "--set", "grid.co2_kg_per_kwh=1", "--set", "technologies.pv.cost_per_kw=9000"];

        var run = CommandRun.Of(["pareto", scratch.Write("site.yaml", Sunny), .. changes, "--points", "2", "--sample-only", "--json"]);

        Assert.Equal(876_000 * 42 / 48.0, (double)run.Json["runs"]![1]!["co2_kg"]!, 1.0);
    }

    [Fact]
    public void A_replay_is_compared_with_any_other_plan_on_its_days()
    {
        using var scratch = new Scratch();
        scratch.Write("days.csv", "date,weight\n2017-02-02,365\n");
        string[] plan = ["plan", scratch.Write("site.yaml", Sunny), "--set", "time.days=days.csv", "--json"];
        ComparedResult Side(params string[] more) => new("run", "plan", JsonElement.Parse(CommandRun.Of([.. plan, .. more]).Output));

        var (plain, replayed) = (Side(), Side("--replay"));

        Assert.Equal("given", replayed.Json!.Value.GetProperty("days").GetString());
        Assert.Null(new ResultComparison(plain, replayed).Doubt);
    }

    [Fact]
    public void A_comparison_says_whose_figures_are_those_of_sampled_days()
    {
        // Earlier releases proved their plans on the sample. That the year's run costs the same does not make them the year's best.
        using var scratch = new Scratch();
        var json = CommandRun.Of("plan", scratch.Write("site.yaml", Sunny), "--json").Json;
        var now = scratch.Write("now.json", json.ToJsonString());
        Assert.True(json.AsObject().Remove("days") && json.AsObject().Remove("sample"));

        var run = CommandRun.Of("compare", scratch.Write("earlier.json", json.ToJsonString()), now);

        Assert.Matches(@"those of sampled days, and not of the whole year:\s+\S*earlier\.json\.", run.Output);
        ComparedResult Side(string name) => new(name, "plan", JsonElement.Parse(File.ReadAllText(scratch[$"{name}.json"])));
        Assert.StartsWith(
            "earlier has the figures of sampled days",
            new ResultComparison(Side("now"), Side("earlier")).Doubt,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_horizon_too_short_to_sample_is_not_said_to_be_sampled()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("site.yaml", Sunny);

        var run = CommandRun.Of("plan", path, "--set", "time.hours=24", "--set", "technologies.pv.yield=0.5", "--sample-only");

        Assert.Matches(@"sought\s+only\s+briefly", run.Output);
    }

    [Fact]
    public void A_screening_cannot_be_explained()
    {
        using var scratch = new Scratch();

        var run = CommandRun.Of("plan", scratch.Write("site.yaml", Sunny), "--sample-only", "--why");

        Assert.Equal((2, true), (run.Exit, run.Error.Contains("leave one of them out", StringComparison.Ordinal)));
    }
}
