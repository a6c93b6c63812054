using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Meshwatt.Reports.Html;
using Meshwatt.Reports.Sections;
using Meshwatt.Results;
using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Reports;

/// <summary>Curtailment, fuel, the renewable share, and what the summary says beside them.</summary>
public sealed class SupplyTests
{
    /// <summary>
    /// A dark and a sunny hour, 4,380 times. The least PV, 150 kW, serves 100 kW in the sun and curtails 50, which is 219,000 kWh.
    /// The set is cheaper than the grid, and burns 100 kW of diesel for its 40: in the dark only, or in the baseline in both hours.
    /// That is 43,800 litres of 10 kWh, or 87,600. The boiler burns 25 kW, so 219 MWh.
    /// </summary>
    private const string Farm = """
        time: {start: 2025-01-01, hours: 2}
        finance: {discount_rate: 0}
        fuels:
          diesel: {price: 0.2, unit: litre, kwh_per_unit: 10, on_site_kwh: 5000}
          gas: {price: 30, unit: mwh}
        tariffs: {t: {energy: 0.1}}
        grid: {tariff: t}
        technologies:
          pv: {type: pv, yield: [0, 1], cost_per_kw: 100, lifetime: 20, min_kw: 150}
          set: {type: generator, fuel: diesel, efficiency: 0.4}
          boiler: {type: boiler, fuel: gas, efficiency: 0.8}
        nodes:
          farm: {loads: {electricity: 100, heat: 20}, critical: 0.3, existing: {set: 40, boiler: 50}, candidates: [pv]}
        scenarios: {bright: {weight: 3}, dull: {weight: 1, set: {technologies.pv.yield: [0, 0.5]}}}
        """;

    [Fact]
    public void A_plan_has_them_beside_its_baseline()
    {
        var json = Run("plan", "--json").Json;

        Assert.Equal([0.5, 219_000, 43_800, 219], Figures(json));
        Assert.Equal([0, 0, 87_600, 219], Figures(json["baseline"]!));
        Assert.Equal(657_000, (double)json["energy"]!["renewables"]!["pv"]!["available_kwh"]!, 0.1);
        Assert.Equal(175_200, (double)json["energy"]!["served_kwh"]!["heat"]!, 0.1);
        Assert.Matches("Burnt: diesel +43,800 +87,600 +litre", Run("plan").Output);
    }

    [Fact]
    public void Futures_have_their_weighted_mean()
    {
        // The dull future has 75 kW of sun, curtails none, and burns 62.5 kW for the rest: a share of 0.375, and 71,175 litres.
        var json = Run("plan", "--across-scenarios", "--json", "--set", "nodes.farm.candidates={pv: {max_kw: 150}}").Json;

        Assert.Equal([0.46875, 164_250, 50_643.75, 219], Figures(json));
        Assert.Equal([0, 0, 87_600, 219], Figures(json["baseline"]!));
    }

    [Fact]
    public void A_schedule_has_them_for_its_horizon_and_a_drained_battery_is_not_renewable()
    {
        string[] built = ["--json", "--set", "nodes.farm.existing.pv=150"];
        string[] battery =
        [
            "--set",
            "technologies.b={type: battery, charge_efficiency: 1, discharge_efficiency: 1, min_soc: 0}",
            "--set",
            "nodes.farm.existing={boiler: 50, b: {kw: 20, kwh: 20, initial_soc: 1, final_soc: 0}}",
        ];

        Assert.Equal([0.5, 50, 10, 0.05], Figures(Run("dispatch", built).Json));
        Assert.Equal([0, 0, 0, 0.05], Figures(Run("dispatch", ["--json", .. battery]).Json));
    }

    [Fact]
    public void Curtailment_is_of_what_the_available_panels_could_give() =>
        Assert.Equal([0.5, 87_600, 43_800, 219], Figures(Run("plan", "--json", "--set", "technologies.pv.available=0.8").Json));

    [Fact]
    public void Stages_have_them_too_and_carry_calendar_years()
    {
        string[] expansion = ["--set", "expansion={years: 3, stages: [1, 2]}"];

        var stage = Run("plan", ["--json", .. expansion]).Json["stages"]![1]!;
        var text = Run("plan", [.. expansion, "--set", "expansion.start_year=2030"]).Output;

        Assert.Equal([0.5, 219_000, 43_800, 219], Figures(stage));
        Assert.Equal(2026, (int)stage["calendar_year"]!);
        Assert.Contains("Build in year 1 (2030)", text, StringComparison.Ordinal);
        Assert.Matches(@"2 to 3 \(2031 to 2032\) +50% +219,000 +43,800 +87,600 +219 +219", text);
    }

    [Fact]
    public void A_batch_has_a_row_of_them_for_each_run() =>
        Assert.Matches("bright +50% +219,000 +43,800 +87,600 +219 +219", Run("compare").Output);

    [Fact]
    public async Task The_page_says_what_is_burnt_what_an_outage_assumes_and_what_the_levelised_cost_mixes()
    {
        var text = await Read(Reported.Of("plan", Farm, "--gap", "0", "--set", "finance.years=20", "--set", "goals.island_hours=2").Page);

        string[] expected =
        [
            "Renewables give 50% of the electricity used; 219,000 kWh a year are curtailed, 33.3% of what they could give.",
            "burns 43,800 litres of diesel and 219 MWh of gas; the baseline burns 87,600 litres of diesel and 219 MWh of gas.",
            "tried. The critical load is 30% of the electricity load, and no heat. "
                + "An outage is taken to have only the 500 litres of diesel on site.",
            "The levelised cost counts a kWh of electricity and heat alike",
        ];
        Assert.All(expected, sentence => Assert.Contains(sentence, text, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_screening_claims_no_proof_and_its_sentences_agree_with_its_tables()
    {
        var yaml =
            "format: 1\n" + Farm.Replace("yield: [0, 1]", $"yield: {{synthetic: true, sum: [{Plans.Sun}]}}", StringComparison.Ordinal);
        var plan = Plans.Screen(yaml, SolveMethod.Whole, "time={hours: 336, days: typical}", "technologies.pv.min_kw=150.44");

        var text = await Read(plan.Written("report.html"));

        Assert.Contains("This is a screening, and is not proved.", text, StringComparison.Ordinal);
        Assert.DoesNotContain("Proved:", text, StringComparison.Ordinal);
        Assert.Matches(@"Build 150\.4 kW of pv.* farm pv 150\.4 ", text);
        Assert.Contains($"This report lists {plan.Warnings.Count + 1} warning", text, StringComparison.Ordinal);
    }

    [Fact]
    public void Sizes_at_several_nodes_add_up_as_they_are_printed() => Assert.Equal("20.8", SizeSection.Total([10.44, 10.44, null]));

    private static async Task<string> Read(string page) =>
        Regex.Replace(WebUtility.HtmlDecode(Regex.Replace(await Browser.Render(page), "<[^>]*>", " ")), @"\s+", " ");

    /// <summary>The renewable share, the kWh curtailed, the litres of diesel and the MWh of gas.</summary>
    private static double[] Figures(JsonNode owner)
    {
        var energy = owner["energy"]!;
        JsonNode?[] figures =
        [
            energy["renewable_share"],
            energy["curtailed_kwh"],
            energy["fuels"]!["diesel"]!["amount"],
            energy["fuels"]!["gas"]!["amount"],
        ];
        return [.. figures.Select((figure, i) => Math.Round((double)figure!, i == 0 ? 5 : 2))];
    }

    private static CommandRun Run(string command, params string[] arguments)
    {
        using var scratch = new Scratch();
        var run = CommandRun.Of([command, scratch.Write("farm.yaml", $"format: 1\n{Farm}"), "--gap", "0", .. arguments]);
        Assert.True(run.Exit == 0, run.Error);
        return run;
    }
}
