using Meshwatt.Results;
using Meshwatt.Tests.Planning;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Economics;

/// <summary>Every plan here passes the audit, so the optimiser's objective is the present value of the cash flows.</summary>
public sealed class LifeCycleTests
{
    /// <summary>100 kW of PV cost 100,000, and save 43,800 a year of a bill of 175,200.</summary>
    internal const string Roof = $$$"""
        format: 1
        time: {hours: 24}
        finance: {discount_rate: 0, years: 10}
        tariffs: {t: {energy: 0.2}}
        grid: {tariff: t}
        technologies:
          pv: {type: pv, yield: {{{Sun}}}, cost_per_kw: 1000, lifetime: 10}
        nodes:
          site: {loads: {electricity: 100}, candidates: {pv: {max_kw: 100} } }
        """;

    /// <summary>Heat costs 43,800 a year from the old boiler, or 21,900 from a heat pump that costs 250,000.</summary>
    private const string OldBoiler = """
        format: 1
        time: {hours: 24}
        finance: {discount_rate: 0, years: 10}
        fuels: {gas: {price: 0.04}}
        tariffs: {t: {energy: 0.1}}
        grid: {tariff: t}
        technologies:
          boiler: {type: boiler, fuel: gas, efficiency: 0.8, cost_fixed: 20000, cost_per_kw: 400, lifetime: 10}
          pump: {type: heat-pump, cop: 4, cost_per_kw: 2500, lifetime: 10}
        nodes:
          site: {loads: {heat: 100}, existing: {boiler: {kw: 150, remaining_years: 2}}, candidates: [pump]}
        """;

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void The_objective_the_cash_flows_and_the_report_agree(SolveMethod method)
    {
        // 100,000 now, 20,000 saved a year, and 50,000 in year 3.
        var plan = Run(
            Roof,
            method,
            FormattableString.Invariant($"tariffs.t.energy={20_000 / 219_000.0}"),
            "technologies.pv.overhaul={year: 3, cost_per_kw: 500}"
        );
        var returns = plan.Finance!.Returns!;
        Assert.Equal(
            [-100_000, 20_000, 20_000, -30_000, .. Enumerable.Repeat(20_000.0, 7)],
            returns.Savings.Select(saving => Math.Round(saving, 2))
        );
        Assert.Equal(50_000, returns.Npv!.Value, 0.01);
        Assert.Equal(7.5, returns.PaybackYears!.Value, 1e-6);
        Assert.Equal(5_000, plan.Saving!.Value, 0.01);

        var page = Reports.SamplePlan.Written(plan, "report.html");
        Assert.Contains("<dt>NPV</dt><dd>50,000</dd>", page, StringComparison.Ordinal);
        Assert.Contains("<dt>Payback</dt><dd>7.5 years</dd>", page, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_running_cost_rises_at_its_own_rate_and_carbon_is_not_deducted()
    {
        var plan = Run(
            OldBoiler,
            SolveMethod.Whole,
            "finance={years: 2, discount_rate: 0.25, tax_rate: 0.2, co2_price_per_kg: 0.1, escalation: {electricity: 0.5, fuel: 0.1, om: -0.5, co2: 0.25}}",
            "nodes.site={loads: {heat: 100, electricity: 10}, existing: {boiler: 100}}",
            "technologies.boiler.om_per_kw_year=10",
            "fuels.gas.co2_kg_per_kwh=0.2"
        );
        var (electricity, fuel, om, co2) = (
            0.8 * 8760 * (1.2 + 1.44),
            0.8 * 43_800 * (0.88 + 0.7744),
            0.8 * 1000 * (0.4 + 0.16),
            21_900 * 2
        );
        Assert.Equal(electricity + fuel + om + co2, plan.Finance!.Accounts.LifeCycleCost!.Value, 0.01);
        Assert.Equal(fuel / 1.44, plan.Cost[CostCategory.Fuel], 0.01);
        Assert.Equal(43_800, plan.Finance.Accounts.Running[CostCategory.Fuel], 0.01);
        Assert.Equal((electricity + fuel + om + co2) / 1.44 / (110 * 8760), plan.Finance.LevelisedCost!.Value, 1e-9);
    }

    [Theory]
    [InlineData("none", 0, new double[] { 0, 0, 0 })]
    [InlineData("macrs-5", 0, new double[] { 4250, 6800, 4080 })]
    [InlineData("macrs-7", 0, new double[] { 3036.625, 5204.125, 3716.625 })]
    [InlineData("straight-line", 0, new double[] { 2125, 2125, 2125 })]
    [InlineData("macrs-5", 0.6, new double[] { 14450, 2720, 1632 })]
    public void A_credit_of_30_percent_leaves_85_to_depreciate(string method, double bonus, double[] relief)
    {
        var years = Run(
            Roof,
            SolveMethod.Whole,
            "finance.tax_rate=25%",
            "technologies.pv.tax_credit=30%",
            $"technologies.pv.depreciation={method}",
            FormattableString.Invariant($"technologies.pv.bonus_depreciation={bonus}")
        ).Finance!.Accounts.Years;
        Assert.Equal(-30_000, years[1][CashLine.TaxCredit], 0.01);
        Assert.Equal(relief, years.Skip(1).Take(3).Select(year => Math.Round(-year[CashLine.DepreciationRelief], 3)));
        Assert.Equal(method == "none" ? 0 : -21_250, years.Sum(year => year[CashLine.DepreciationRelief]), 0.01);
    }

    [Theory]
    [InlineData("untaxed", 50_000)]
    [InlineData("taxed", 37_500)]
    [InlineData("none", 0)]
    public void A_replacement_is_depreciated_again_and_earns_no_second_credit(string salvage, double sold)
    {
        var plan = Run(
            Roof,
            SolveMethod.Whole,
            $"finance={{years: 15, discount_rate: 0, tax_rate: 0.25, salvage: {salvage}}}",
            "technologies.pv.tax_credit=0.3",
            "technologies.pv.depreciation=macrs-5",
            "technologies.pv.bonus_depreciation=1"
        );
        Assert.Equal(100_000 - 30_000 - 21_250 + 100_000 - 25_000 - sold, 15 * plan.Cost[CostCategory.Capital], 0.01);
    }

    [Fact]
    public void A_study_as_long_as_whole_lives_costs_what_the_annuity_does()
    {
        var annuity = 100_000 * 0.08 / (1 - Math.Pow(1.08, -10));
        Assert.Equal(annuity, Run(Roof, SolveMethod.Whole, "finance={discount_rate: 0.08, years: 30}").Cost[CostCategory.Capital], 0.01);
    }

    [Fact]
    public void A_life_that_ends_within_a_year_is_renewed_at_that_years_end()
    {
        // Bought at 0, 4.5 and 9, which leaves 3.5 years of the last.
        var years = Run(Roof, SolveMethod.Whole, "technologies.pv.lifetime=4.5").Finance!.Accounts.Years;
        Assert.Equal([5, 9], years.Where(year => year[CashLine.Replacement] > 0).Select(year => year.Year));
        Assert.Equal(-100_000 * 3.5 / 4.5, years[10][CashLine.Salvage], 0.01);
    }

    [Theory]
    [InlineData(4, (1 + 0.9 + 0.81 + 0.729) / 4)]
    [InlineData(2, (1 + 0.9 + 1 + 0.9) / 4)]
    public void Ageing_panels_give_their_mean_output(int lifetime, double share)
    {
        var plan = Run(
            Roof,
            SolveMethod.Whole,
            "finance.years=4",
            "technologies.pv.degradation=10%",
            "technologies.pv.cost_per_kw=100",
            $"technologies.pv.lifetime={lifetime}"
        );
        Assert.Equal(876_000 - (share * 219_000), plan.Energy.ImportKwh, 0.01);
    }

    [Fact]
    public void An_ageing_battery_holds_less_and_keeps_its_power()
    {
        // It holds 100 kWh and then 80, and moves their mean each day within one hour.
        var plan = Run(
            Roof,
            SolveMethod.Whole,
            "finance.years=2",
            "tariffs.t.energy=[{rate: 0.5, hours: [18, 19]}, {rate: 0.1}]",
            "technologies={store: {type: battery, c_rate: 0.9, degradation: 0.2}}",
            "nodes.site={loads: {electricity: 100}, existing: {store: 100}}"
        );
        Assert.Equal(365 * (280 - (90 * 0.4)), plan.Cost.Total, 0.01);
    }

    [Fact]
    public void A_loan_spreads_the_investment_and_its_interest_is_deducted()
    {
        // 84,000 at 10% takes two payments of 48,400, with 8,400 and 4,400 of interest. Depreciation saves 2,500 a year.
        var finance = Run(
            Roof,
            SolveMethod.Whole,
            "finance.tax_rate=0.25",
            "finance.loan={rate: 10%, years: 2, equity_share: 16%}"
        ).Finance!;
        Assert.Equal(
            [-16_000, 35_350 - 48_400 + 2_100, 35_350 - 48_400 + 1_100, 35_350],
            finance.Returns!.Savings.Take(4).Select(saving => Math.Round(saving, 2))
        );
        Assert.Equal(253_500, finance.WithoutLoan!.Npv!.Value, 0.01);
        Assert.Equal(253_500 - 9_600, finance.Returns.Npv!.Value, 0.01);
    }

    [Fact]
    public void A_loan_at_the_discount_rate_changes_nothing_without_tax()
    {
        var finance = Run(Roof, SolveMethod.Whole, "finance.discount_rate=7%", "finance.loan={rate: 7%, equity_share: 0.3}").Finance!;
        Assert.Equal((43_800 * (1 - Math.Pow(1.07, -10)) / 0.07) - 100_000, finance.Returns!.Npv!.Value, 0.01);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void The_end_of_an_old_boiler_tips_the_choice(SolveMethod method)
    {
        // The pump saves 219,000 of its 250,000. It also spares a boiler for 80,000, of which a fifth would be left.
        var plan = Run(OldBoiler, method);
        Assert.Equal((0, true), (Math.Round(plan.Size("site", "boiler").Kw, 4), plan.Size("site", "boiler").IsRetired));
        Assert.Equal(219_000 - 250_000 + 64_000, plan.Finance!.Returns!.Npv!.Value, 0.1);
        Assert.Equal(80_000, plan.Baseline!.Accounts!.Years[2][CashLine.Replacement], 0.01);
        Assert.Contains(plan.StudyWarnings, warning =>
            warning.Contains("does not buy the existing boiler at site again", StringComparison.Ordinal)
        );

        // In year 8 it would lose only a fifth of its price, and at 10 nothing.
        Assert.Equal(
            438_000 + 16_000,
            Run(OldBoiler, method, "nodes.site.existing.boiler.remaining_years=8").Finance!.Accounts.LifeCycleCost!.Value,
            0.1
        );
        Assert.Equal(
            438_000,
            Run(OldBoiler, method, "nodes.site.existing.boiler.remaining_years=10").Finance!.Accounts.LifeCycleCost!.Value,
            0.1
        );
    }

    [Fact]
    public void Equipment_with_no_years_left_is_part_of_the_investment()
    {
        var plan = Run(OldBoiler, SolveMethod.Whole, "nodes.site.existing.boiler.remaining_years=0", "nodes.site.candidates=[]");
        Assert.Equal((80_000, 150), (plan.Investment, plan.Size("site", "boiler").Kw));
    }

    [Fact]
    public void The_whole_year_runs_without_what_the_sampled_days_retired()
    {
        var plan = Screen(OldBoiler, SolveMethod.Auto, "time={hours: 336, days: typical}");
        Assert.Equal(46_900, plan.Year!.Cost, 47.0);
    }

    [Fact]
    public void The_audit_notices_a_purchase_that_is_left_out()
    {
        var plan = Run(OldBoiler, SolveMethod.Whole, "nodes.site.candidates=[]");
        Assert.Contains(
            "the price of renewal of boiler at site is 0, but the audit finds 80000",
            Meshwatt.Auditing.Audit.Run(plan with { Purchases = [] }).Findings
        );
    }
}
