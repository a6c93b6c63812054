using System.Text.Json.Nodes;

namespace Meshwatt.Tests.Reports;

/// <summary>The figures that only the page has.</summary>
public sealed class ReportFigureTests
{
    /// <summary>
    /// Two hours, counted 4,380 times. The engine's 40 kW burn 100 and give 50 of heat; the boiler burns 12.5 for the other 10.
    /// The chiller takes 10, and all 60 kW of PV are bought, so the grid gives 70 in the dark hour and 10 in the other.
    /// </summary>
    private const string Plant = """
        time: {hours: 2}
        finance: {discount_rate: 0}
        fuels: {gas: {price: 0.02, co2_kg_per_kwh: 0.2}}
        tariffs: {t: {energy: 0.1}}
        grid: {tariff: t, co2_kg_per_kwh: 0.5}
        technologies:
          pv: {type: pv, yield: [0, 1], cost_per_kw: 876, lifetime: 20}
          engine: {type: generator, fuel: gas, efficiency: 0.4, heat_per_kwh: 1.25}
          boiler: {type: boiler, fuel: gas, efficiency: 0.8}
          chiller: {type: electric-chiller, cop: 4}
        nodes:
          site: {loads: {electricity: 100, heat: 60, cooling: 40}, existing: {engine: 40, boiler: 100, chiller: 50}, candidates: {pv: {max_kw: 60}}}
        """;

    private static readonly Lazy<Reported> Planned = new(() => Reported.Of("plan", Plant, "--gap", "0"));

    [Fact]
    public void The_summary_gives_payback_and_carbon()
    {
        // A kW of PV saves 438 a year and 2,190 kg. Gas gives 112.5 kW x 0.2 and the grid 40 kW x 0.5, for 8,760 hours.
        Assert.StartsWith("The investment pays back in 2.0 years", Planned.Value.Fact("Payback"), StringComparison.Ordinal);
        Assert.Equal(
            "The site emits 372.3 tonnes of CO₂ a year: 131.4 tonnes (26.1%) less than the baseline.",
            Planned.Value.Fact("Carbon")
        );
        Assert.StartsWith("Outages were not studied", Planned.Value.Fact("Resilience"), StringComparison.Ordinal);
    }

    [Fact]
    public void The_summary_claims_no_more_than_was_proved()
    {
        var plan = SamplePlan.Create();
        plan = plan with
        {
            Proof = plan.Proof with { IsOptimal = false, Gap = 0.03001 },
            AcFlow = new() { Findings = ["far is too low"] },
        };

        var page = new Reported(new Dictionary<string, string> { ["report.html"] = plan.Written("report.html") });

        Assert.Equal("Not proved to the gap asked for: with these inputs, nothing is more than 3.01% cheaper.", page.Fact("Least cost"));
        Assert.Equal("Failed: far is too low.", page.Fact("AC check"));
    }

    [Theory]
    [InlineData("pv", "60.0", "262,800", "50.0%", "4,380")]
    [InlineData("engine", "40.0", "350,400", "100.0%", "8,760")]
    [InlineData("boiler", "100.0", "87,600", "10.0%", "8,760")]
    [InlineData("chiller", "50.0", "350,400", "80.0%", "8,760")]
    public void A_capacity_factor_is_of_the_output_that_the_size_is_stated_in(string technology, params string[] cells) =>
        Assert.Equal(cells, Planned.Value.Row("Capacity factors", technology));

    [Fact]
    public void The_Sankey_follows_every_kwh()
    {
        var chart = Planned.Value.Chart("sankey");
        string Name(JsonNode? stop) => (string)chart["stops"]![(int)stop!]!["name"]!;

        var meanKw = chart["flows"]!
            .AsArray()
            .Select(flow => ($"{Name(flow!["from"])} > {Name(flow["to"])}", Math.Round((double)flow["value"]! / 8760, 4)));

        (string, double)[] expected =
        [
            ("gas > engine", 100),
            ("engine > Electricity", 40),
            ("engine > Heat", 50),
            ("engine > Conversion losses", 10),
            ("gas > boiler", 12.5),
            ("boiler > Heat", 10),
            ("boiler > Conversion losses", 2.5),
            ("pv > Electricity", 30),
            ("Grid import > Electricity", 40),
            ("Electricity > chiller", 10),
            ("COP gain > chiller", 30),
            ("chiller > Cooling", 40),
            ("Electricity > Electricity load", 100),
            ("Heat > Heat load", 60),
            ("Cooling > Cooling load", 40),
        ];
        Assert.Equal(expected.Order(), meanKw.Order());
    }

    [Fact]
    public void A_true_up_is_drawn_in_the_months_that_earned_it()
    {
        // April exports 720 kWh, and May, which settles, imports 372. Of April's 144 of credit 74.40 is used, and the surplus of 348 kWh
        // earns 17.40.
        // June exports 720 kWh too, and belongs to the next true-up.
        var chart = Reported
            .Of(
                "bill",
                """
                time: {start: 2017-04-01, hours: 2184}
                tariffs: {t: {energy: 0.2, net_metering: {surplus_rate: 0.05, true_up_month: 5}}}
                grid: {tariff: t}
                technologies: {pv: {type: pv, yield: [0, 0, 0, 1, 0.25, 1, 0, 0, 0, 0, 0, 0]}}
                nodes: {home: {loads: {electricity: 1}, existing: {pv: 2}}}
                """
            )
            .Chart("bill");

        var parts = chart["parts"]!
            .AsArray()
            .ToDictionary(part => (string)part!["name"]!, part => part!["after"]!.AsArray().Select(amount => (double)amount!));

        Assert.Equal([-74.4, 74.4, 0], parts["Energy charges"]);
        Assert.Equal([-17.4, 0, 0], parts["Export"]);
        Assert.Equal([-69.6, 0, -144], parts["Credit that is not used"]);
    }
}
