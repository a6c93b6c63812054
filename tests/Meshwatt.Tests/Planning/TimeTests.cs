using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Planning;

public sealed class TimeTests
{
    private static readonly string Week = $$"""
        format: 1
        time: {start: 2017-01-02, hours: 168}
        finance: {discount_rate: 0}
        tariffs: {t: {energy: 0.1} }
        grid: {tariff: t, import_limit_kw: 10}
        technologies: {battery: {type: battery, c_rate: 1, cost_per_kwh: 200} }
        nodes: {site: {loads: {electricity: {{List(
            Enumerable.Range(0, 168).Select(hour =>
                hour % 24 != 12 ? 10.0
                : hour < 120 ? 0
                : 35
            )
        )}} }, candidates: [battery]} }
        """;

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void Storage_carries_energy_from_day_to_day(SolveMethod method)
    {
        // Five days with 10 kWh spare, then two 25 kWh short.
        Assert.Equal(50, Run(Week, method).Size("site", "battery").Kwh!.Value, 3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Typical_days_that_cannot_see_this_give_way_to_all_days(bool sampleOnly)
    {
        var result = Run(Week, new PlanOptions { Gap = 1e-6, SampleOnly = sampleOnly }, "time.days=typical");
        Assert.Equal(50, result.Size("site", "battery").Kwh!.Value, 3);
        Assert.Equal((null, !sampleOnly), (result.Sample, result.IsOptimal));
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_screening_adds_a_day_that_fails(SolveMethod method)
    {
        // The 18th is no peak of any load, but the engine is at half size on it.
        var available = List(Enumerable.Range(0, 744).Select(hour => hour / 24 == 17 ? 0.5 : 1));
        var load = List(Enumerable.Range(0, 744).Select(hour => hour == 30 ? 120.0 : 100));
        var result = Screen(
            $$"""
            format: 1
            time: {hours: 744, days: typical}
            technologies:
              engine: {type: generator, om_per_kwh: 0.2, cost_per_kw: 500, available: {{available}} }
              battery: {type: battery, c_rate: 1, cost_per_kwh: 90000}
            nodes: {site: {loads: {electricity: {{load}} }, candidates: [engine, battery]} }
            """,
            method
        );
        Assert.Equal(200, result.Size("site", "engine").Kw, 3);
        Assert.Equal(["2017-01-18"], result.Year!.AddedDays);
        Assert.Equal(0, result.Year.UnservedKwh, 3);
    }

    [Fact]
    public void A_screening_keeps_a_carbon_cap_that_mean_days_flatter()
    {
        // Every other day is dark, so PV beyond the load is spilt in truth, though not on a mean day. 16 sunny days x 6 h x 80 kW avoid
        // what the cap asks.
        var sun = List(
            Enumerable
                .Range(0, 744)
                .Select(hour => hour / 24 % 2 == 0 && hour % 24 is >= 10 and < 16 ? (hour / 24 % 4 == 0 ? 1.5 : 0.5) : 0)
        );
        var cap = (74_400 - 7_680) * 8760 / 744.0;
        var result = Screen(
            FormattableString.Invariant(
                $$"""
                format: 1
                time: {hours: 744, days: typical}
                tariffs: {t: {energy: 0.01} }
                grid: {tariff: t, co2_kg_per_kwh: 1}
                technologies: {pv: {type: pv, yield: {{sun}}, cost_per_kw: 1000} }
                nodes: {site: {loads: {electricity: 100}, candidates: [pv]} }
                goals: {max_co2_kg: {{cap}} }
                """
            ),
            SolveMethod.Auto
        );

        // Bright days give 100 kW and dim ones half the size, for a mean of 80.
        Assert.InRange(result.Size("site", "pv").Kw, 119.999, 130);
        Assert.True(result.Year!.Co2Kg <= cap * 1.000001);
    }
}
