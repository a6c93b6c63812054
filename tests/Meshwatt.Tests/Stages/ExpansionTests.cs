using Meshwatt.Auditing;
using Meshwatt.IO.Cases;
using Meshwatt.Results;
using Meshwatt.Tests.Planning;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Stages;

/// <summary>100 kW all year costs 87,600 from the grid. The engine runs at the same price, so only its capital tells plans apart.</summary>
public sealed class ExpansionTests
{
    private const string Growing = """
        format: 1
        time: {hours: 2}
        finance: {discount_rate: 0}
        expansion: {years: 3, load_growth: 0.5}
        tariffs: {t: {energy: 0.1}}
        grid: {tariff: t, import_limit_kw: 100}
        technologies: {engine: {type: generator, om_per_kwh: 0.1, cost_per_kw: 1000, lifetime: 10}}
        nodes: {site: {loads: {electricity: 100}, candidates: [engine]}}
        """;

    /// <summary>The energy of 100, 150 and 225 kW.</summary>
    private const double Energy = 876 * 475;

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_fixed_cost_is_paid_for_each_purchase_so_a_large_one_joins_them(SolveMethod method)
    {
        // Buying year 3's 75 kW a year early costs 7,500, and a second purchase a tenth of the fixed cost.
        var (apart, joined) = (
            Run(Growing, method, "technologies.engine.cost_fixed=70000"),
            Run(Growing, method, "technologies.engine.cost_fixed=80000")
        );
        AssertKw([0, 50, 125], apart);
        Assert.Equal(Energy + 17_500 + (3 * 7000), apart.Cost!.Total, 0.5);
        AssertKw([0, 125, 125], joined);
        Assert.Equal(Energy + 25_000 + (2 * 8000), joined.Cost!.Total, 0.5);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_budget_or_a_rising_price_brings_purchases_forward(SolveMethod method)
    {
        AssertKw([5, 65, 125], Run(Growing, method, "goals.max_capital=60000"));
        AssertKw([0, 115, 125], Run(Growing, method, "goals.max_capital={by_year: {3: 10000}}"));
        var dear = Run(Growing, method, "technologies.engine.cost_per_kw={by_year: {1: 1000, 3: 2500}}");
        AssertKw([0, 125, 125], dear);
        Assert.Equal(Energy + 25_000, dear.Cost!.Total, 0.5);
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(144, false)]
    public void Units_are_switched_on_and_off_in_every_stage(int hours, bool isExact)
    {
        // Every other hour needs 10, 50 and then 125 kW more than the grid has.
        // A running unit gives at least 80 kW, at 0.2 more than the grid's price.
        var result = Run(
            Growing,
            SolveMethod.Auto,
            $"time.hours={hours}",
            $"nodes.site.loads.electricity={List(Enumerable.Range(0, hours).Select(hour => hour % 2 == 0 ? 100.0 : 20))}",
            "grid.import_limit_kw={by_year: {1: 90, 2: 100}}",
            "technologies.engine={type: generator, om_per_kwh: 0.3, unit_kw: 100, min_load: 0.8, start_cost: 1, cost_per_kw: 1000, lifetime: 10}"
        );
        var least = (438 * 1.2 * 475) + (4 * 10_000) + (4 * 4380) + (0.2 * 4380 * (80 + 80 + 160));

        AssertKw([100, 100, 200], result);
        Assert.Equal(least, result.Cost.Total, 1.0);
        Assert.Equal(isExact, result.Proof.IsOptimal);

        // With fractions of units, only the 185 kW that are needed start and run.
        Assert.Equal(
            isExact ? least : (438 * 1.2 * 475) + (4 * 10_000) + (1.85 * 4380) + (0.2 * 4380 * 185),
            result.Proof.Bound!.Value,
            1.0
        );
    }

    [Fact]
    public void A_year_is_operated_like_the_stage_before_it()
    {
        var result = Run(
            Growing,
            SolveMethod.Auto,
            "expansion.years=4",
            "expansion.stages=[1, 3]",
            "finance.discount_rate=0.1",
            "tariffs.t.energy={by_year: {1: 0.05, 2: 0.1}}"
        );
        var late = (876 * 225) + (125_000 * 0.1 / (1 - Math.Pow(1.1, -10)));
        Assert.Equal((43_800 / 1.1) + (43_800 / 1.21) + (late / 1.331) + (late / 1.4641), result.Cost.Total, 0.5);
        Assert.Contains(result.Warnings, warning => warning.Contains("no stage begins in year 2", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void Credits_and_depreciation_start_in_the_year_of_building(SolveMethod method)
    {
        var result = Run(
            Growing,
            method,
            "expansion.years=2",
            "finance={discount_rate: 0.1, years: 4, tax_rate: 0.2, escalation: {electricity: 0.05, om: 0.05}}",
            "technologies.engine.tax_credit=0.1",
            "technologies.engine.bonus_depreciation=1"
        );

        // 50,000 is paid as year 2 begins. Its end brings the credit and the deduction of 95%, and 7 years of 10 are left after year 4.
        var capital = (50_000 / 1.1) - ((5000 + (0.2 * 47_500)) / 1.21) - (35_000 / 1.4641);
        var running = Enumerable.Range(1, 4).Sum(year => 0.8 * (year == 1 ? 87_600 : 131_400) * Math.Pow(1.05 / 1.1, year));
        Assert.Equal(capital + running, result.Cost.Total, 0.5);
        Assert.Equal(capital + running, result.Finance!.Accounts.LifeCycleCost!.Value, 0.5);
        Assert.Equal(50_000, result.Finance.Accounts.Years[1][CashLine.Investment], 0.5);
    }

    [Theory]
    [InlineData(500, false, 8000)]
    [InlineData(800, true, 10_000)]
    [InlineData(0, true, 10_000)]
    public void Worn_equipment_is_bought_again_or_retired(double price, bool retires, double annuities)
    {
        // 50 kW are needed throughout: the old 80 kW again, or a new engine. Without a price it cannot be bought again.
        var result = Run(
            Growing,
            SolveMethod.Auto,
            "expansion.load_growth=0",
            "grid.import_limit_kw=50",
            "nodes.site.existing={old: {kw: 80, remaining_years: 1}}",
            FormattableString.Invariant($"technologies.old={{type: generator, om_per_kwh: 0.1, cost_per_kw: {price}, lifetime: 10}}")
        );
        Assert.Equal(
            [false, retires, retires],
            result.Stages.Select(stage => stage.Sizes.Single(size => size.Technology == "old").IsRetired)
        );
        Assert.Equal((3 * 87_600) + annuities, result.Cost.Total, 0.5);
        Assert.Empty(result.Site.Warnings);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_cable_is_enlarged_only_where_digging_again_pays(SolveMethod method)
    {
        // Annuities a kW: 10 a year. Laid once: 225 kW for 3 years. Laid thrice: 475 kW-years, and 3 + 2 + 1 years of its cost.
        string[] Cable(int cost) =>
            [
                "grid={tariff: t, node: a}",
                "nodes={a: {}, b: {loads: {heat: 100}}}",
                "nodes.a.existing={boiler: 500}",
                "fuels={gas: {price: 0.1}}",
                "technologies={boiler: {type: boiler, fuel: gas, efficiency: 1}}",
                $"network={{pipes: [{{from: a, to: b, cost: {cost}, cost_per_kw: 100, lifetime: 10}}]}}",
            ];
        Assert.Equal(Energy + 4750 + (6 * 100), Run(Growing, method, Cable(1000)).Cost.Total, 0.5);
        Assert.Equal(Energy + 6750 + (3 * 5000), Run(Growing, method, Cable(50_000)).Cost.Total, 0.5);
    }

    [Fact]
    public void A_goal_binds_from_its_year_and_its_switchgear_is_bought_once()
    {
        var result = Run(
            Growing,
            SolveMethod.Auto,
            "expansion.load_growth=0",
            "goals.island_hours={by_year: {2: 1}}",
            "grid.islanding_cost=20000"
        );
        AssertKw([0, 100, 100], result);
        Assert.Equal([0, 120_000, 0], result.Stages.Select(stage => Math.Round(stage.Investment)));
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void Failures_are_survived_and_priced_in_every_stage(SolveMethod method)
    {
        // Half of the load must outlast the loss of the grid.
        // The other half is lost for two hours a year, which at 10 a kWh is cheaper than engines.
        var result = Run(
            Growing,
            method,
            "grid={tariff: t, failures_per_year: 1, repair_hours: 2}",
            "network.switching_hours=0",
            "goals.n_minus_1_hours=2",
            "nodes.site.critical=0.5",
            "nodes.site.lost_load_per_kwh={electricity: 10}"
        );
        AssertKw([50, 75, 112.5], result);
        Assert.Equal(10 * 475, result.Cost[CostCategory.Interruption], 1.0);
        Assert.All(result.Stages, stage => Assert.True(stage.Run.Reliability is { IsSecure: true, Contingencies.Count: > 0 }));
    }

    [Fact]
    public void Units_are_committed_in_every_stage()
    {
        // One unit runs in year 2, and two in year 3.
        var result = Run(
            Growing,
            SolveMethod.Auto,
            "technologies.engine.unit_kw=100",
            "technologies.engine.min_load=0.3",
            "technologies.engine.cost_per_running_hour=1",
            "nodes.site.candidates={engine: {max_units: 3}}"
        );
        Assert.Equal(Energy + 30_000 + (3 * 8760), result.Cost.Total, 0.5);
    }

    [Theory]
    [InlineData("nodes.site.candidates={engine: {max_kw: 60}}", "in year 3: site is 65 kW short")]
    [InlineData("goals.max_capital={by_year: {1: 0, 2: 50000, 3: 0}}", "goals.max_capital allows")]
    public void No_plan_names_the_year_or_the_budget(string change, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<NoPlanException>(() => Run(Growing, SolveMethod.Auto, change)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("expansion.stages=[2, 3]", "starts with 1")]
    [InlineData("expansion.stages=[1, 4]", "beyond")]
    [InlineData("finance.years=2", "at least as long")]
    [InlineData("tariffs.t.energy={by_year: {2: 0.1}}", "add one for year 1")]
    [InlineData("tariffs.t.energy={by_year: {2030: 0.1}}", "count them from 1")]
    [InlineData("tariffs.t.energy={by_year: [1, 2]}", "write it as")]
    [InlineData("technologies.engine.lifetime={by_year: {1: 10}}", "cannot change by year")]
    [InlineData("technologies.engine.cost_per_kw={by_year: {1: 10, 3: -1}}", "cost_per_kw")]
    [InlineData("goals.max_payback_years={by_year: {1: 5, 2: 3}}", "one payback")]
    public void Mistakes_are_refused_with_a_remedy(string change, string words) =>
        Assert.Contains(
            words,
            Assert.Single(Assert.Throws<CaseException>(() => CaseReader.Parse(Growing, "case.yaml", "", [change])).Problems).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void The_audit_finds_a_purchase_that_was_not_paid()
    {
        var result = Run(Growing, SolveMethod.Auto);
        var unpaid = result with { Stages = [result.Stages[0], result.Stages[1] with { Builds = [] }, result.Stages[2]] };
        Assert.Contains("the price of engine at site in year 2", Assert.Single(StageAudit.Run(unpaid).Findings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("finance.discount_rate=0")]
    [InlineData("finance.years=3")]
    public void The_audit_finds_a_payback_that_is_too_late(string change)
    {
        // 100 kW for 100,000 save 43,800 a year.
        var result = Run(Growing, SolveMethod.Auto, change, "expansion.load_growth=0", "technologies.engine.om_per_kwh=0.05");
        var strict = result with { Site = result.Site with { Goals = new() { MaxPaybackYears = 2 } } };

        Assert.Contains("but goals.max_payback_years is 2", Assert.Single(StageAudit.Run(strict).Findings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_payback_is_kept_with_whole_units_though_the_search_runs_fractions()
    {
        // The unit runs all year for 8,760 and saves 0.05 × 8,760 × 80 = 35,040, so it pays back in 3.8 years.
        // In fractions it would run for 7,008.
        // A kW of PV costs 900 and saves 175.2, and so only delays that. Any plan that needs the difference of 1,752 a year is too late.
        var result = Run(
            Growing,
            new PlanOptions { Gap = 1e-4 },
            "time.hours=144",
            "expansion={years: 8, stages: [1, 7, 8]}",
            "grid={tariff: t}",
            "goals.max_payback_years=4",
            "technologies.engine={type: generator, om_per_kwh: 0.05, cost_per_kw: 1000, unit_kw: 100, min_load: 0.3}",
            "technologies.engine.cost_per_running_hour=1",
            "technologies.pv={type: pv, yield: 0.2, cost_per_kw: 900}",
            $"nodes.site={{loads: {{electricity: {List(Enumerable.Range(0, 144).Select(hour => hour % 2 == 0 ? 60.0 : 260))}}}}}",
            "nodes.site.candidates={engine: {max_units: 1}, pv: {}}"
        );

        Assert.Equal(100, result.Stages[0].Sizes[0].Kw, 0.01);
        Assert.InRange(result.Finance!.Returns!.PaybackYears!.Value, 3.8, 4.001);
    }

    [Fact]
    public void One_more_unit_is_priced_in_every_stage_at_once()
    {
        // Year 1 uses 100 kW, and the later years more than 150. A third unit of 50 kW, bought in year 2, would save 2 × 50 × (438 − 100).
        var site = CaseReader.Parse(
            Growing,
            "case.yaml",
            "",
            [
                "grid={tariff: t}",
                "technologies.engine.om_per_kwh=0.05",
                "technologies.engine.unit_kw=50",
                "nodes.site.candidates={engine: {max_units: 2}}",
            ]
        );

        var why = Meshwatt.Studies.Plans.Planning.Run(site, new() { Gap = 1e-6 }, null, TestContext.Current.CancellationToken).Why!;

        Assert.Equal(2 * 50 * 338, Assert.Single(why.Limits).Worth!.Value, 1.0);
    }

    private static void AssertKw(double[] expected, PlanResult result) =>
        Assert.Equal(expected, result.Stages.Select(stage => Math.Round(stage.Sizes[0].Kw, 1)));
}
