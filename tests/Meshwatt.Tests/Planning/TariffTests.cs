using Meshwatt.Results;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Planning;

/// <summary>January stands for a year. Tiers fill with its 744 hours, and other energy counts for a mean month of 730.</summary>
public sealed class TariffTests
{
    public static TheoryData<SolveMethod> Methods => Plans.Methods;

    /// <summary>A kW of PV costs 219 a year, or 0.10 a kWh, and at most 10 kW are of use to the 10 kW load.</summary>
    private static string Case(string tariff, string equipment = "candidates: [pv]") =>
        $$"""
            format: 1
            time: {hours: 744}
            finance: {discount_rate: 0}
            tariffs: {t: {{tariff}}}
            grid: {tariff: t}
            technologies:
              pv: {type: pv, yield: {{Sun}}, cost_per_kw: 2190, lifetime: 10}
              engine: {type: generator, om_per_kwh: 0.1}
            nodes:
              site: {loads: {electricity: 10}, {{equipment}} }
            """;

    [Theory]
    [MemberData(nameof(Methods))]
    public void Pv_shaves_a_rising_tier_down_to_its_edge(SolveMethod method)
    {
        // January takes 7,440 kWh, and a kW makes 186: 5 kW remove the 930 above the edge.
        var plan = Run(Case("{energy: [{tiers: [{up_to: 6510, rate: 0.05}, {rate: 0.3}]}]}"), method);
        Assert.Equal(5, plan.Size("site", "pv").Kw, 3);
        Assert.Equal(12 * 6510 * 0.05, plan.Cost[CostCategory.Energy], 1);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Pv_is_bought_through_a_cheap_falling_tier_to_reach_the_dear_one(SolveMethod method)
    {
        // The first 440 kWh of PV save only 0.05, but all 1,860 save 22 + 426 a month, against a cost of 182.5.
        var plan = Run(Case("{energy: [{tiers: [{up_to: 7000, rate: 0.3}, {rate: 0.05}]}]}"), method);
        Assert.Equal(10, plan.Size("site", "pv").Kw, 3);
        Assert.Equal(2190 + (12 * 5580 * 0.3), plan.Cost.Total, 1);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Nothing_is_bought_to_get_below_the_minimum_charge(SolveMethod method)
    {
        // 7,300 kWh at 0.2 cost 1,460 a month, and each kW saves 36.5 of that: 4 kW reach the minimum.
        var plan = Run(Case("{energy: 0.2, minimum_per_month: 1314, tax_share: 0.1}"), method);
        Assert.Equal(4, plan.Size("site", "pv").Kw, 3);
        Assert.Equal((4 * 219) + (12 * 1314 * 1.1), plan.Cost.Total, 1);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Net_metering_sizes_pv_to_cancel_the_year_unless_the_surplus_pays(SolveMethod method)
    {
        Assert.Equal(40, Run(Case("{energy: 0.2, net_metering: {surplus_rate: 0.09}}"), method).Size("site", "pv").Kw, 3);
        var paying = Run(Case("{energy: 0.2, net_metering: {surplus_rate: 0.11}}", "candidates: {pv: {max_kw: 100}}"), method);
        Assert.Equal(-60 * 2190 * 0.11, paying.Cost![CostCategory.Export], 1);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_standby_charge_counts_against_a_generator(SolveMethod method)
    {
        // A kW of engine saves 73 a month.
        Assert.Equal(10, Run(Case("{energy: 0.2, standby_per_kw: 72}", "candidates: [engine]"), method).Size("site", "engine").Kw, 3);
        Assert.Equal(0, Run(Case("{energy: 0.2, standby_per_kw: 74}", "candidates: [engine]"), method).Size("site", "engine").Kw, 3);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_peak_that_would_widen_a_cheap_tier_is_billed_as_it_is(SolveMethod method)
    {
        // 10 kW make the first tier 1,000 kWh wide.
        var plan = Run(Case("{energy: [{tiers_per: kw, tiers: [{up_to: 100, rate: 0.05}, {rate: 0.08}]}]}", "existing: {pv: 1}"), method);
        Assert.Equal(12 * ((1000 * 0.05) + (6254 * 0.08)), plan.Cost.Total, 1);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Tiers_per_kw_and_their_steps_count_the_ratchet_whether_they_rise_or_fall(SolveMethod method)
    {
        // January takes 7,254 kWh at 10 kW. February takes 2,520 at 4 kW, and is billed 8, so that the step ends its first tier at 600 kWh.
        double Cost(double first, string ratchet = "")
        {
            var yaml = Case(
                FormattableString
                    .Invariant(
                        $$$"""
                        {energy: [{tiers_per: kw, tiers: [{up_to: 100, up_to_kwh: 600, rate: {{{first}}}}, {up_to: 100, rate: 0.1}, {rate: 0.08}]}],
                          demand: [{rate: 0, ratchet: {share: 0.8, previous_months: 1{{{ratchet}}} }}]}
                        """
                    )
                    .ReplaceLineEndings(" "),
                "existing: {pv: 1}"
            );
            return Run(
                    yaml.Replace("hours: 744", "hours: 1416", StringComparison.Ordinal)
                        .Replace("electricity: 10", "electricity: [10, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4]", StringComparison.Ordinal),
                    method
                ).Cost.Total / 6;
        }

        Assert.Equal((1200 * 0.2) + (600 * 0.1) + (7974 * 0.08), Cost(0.2), 0.01);
        Assert.Equal((1200 * 0.01) + (600 * 0.1) + (7974 * 0.08), Cost(0.01), 0.01);
        Assert.Equal((1000 * 0.2) + (400 * 0.1) + (8374 * 0.08), Cost(0.2, ", demand_only: true"), 0.01);
    }
}
