using System.Globalization;
using Meshwatt.Climate;
using Meshwatt.Domain;
using Meshwatt.Technologies;
using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Planning;
using Meshwatt.Tests.Reading;
using static Meshwatt.Tests.Climate.Skies;

namespace Meshwatt.Tests.Climate;

public sealed class YieldTests : IDisposable
{
    private const string Day = "start: 2017-03-20, hours: 24";

    private readonly CaseFolder folder = new();

    /// <summary>The angles are those of NREL's solar position algorithm, as pvlib computes it.</summary>
    [Theory]
    [InlineData(2003, 10, 17, 19, 39.742476, -105.1786, 50.104, 194.182)]
    [InlineData(2024, 6, 21, 3, -33.87, 151.21, 61.430, 335.646)]
    [InlineData(2030, 6, 21, 22, 69.65, 18.96, 86.874, 356.304)]
    public void The_sun_is_where_the_almanac_has_it(
        int year,
        int month,
        int day,
        int hour,
        double latitude,
        double longitude,
        double zenith,
        double azimuth
    )
    {
        var sun = Meshwatt.Climate.Sun.Of(
            new WeatherYear
            {
                Kind = "",
                Latitude = latitude,
                Longitude = longitude,
                UtcOffset = 0,
            },
            new(year, month, day, hour, 0)
        );

        Assert.Equal(zenith, double.RadiansToDegrees(sun.Zenith), 0.02);
        Assert.Equal(azimuth, (double.RadiansToDegrees(Math.Atan2(sun.East, sun.North)) + 360) % 360, 0.02);
    }

    [Fact]
    public void PV_is_within_2_percent_of_the_year_of_PVWatts_and_4_of_each_month()
    {
        var site = Read(Shared(Golden), "{type: pv, tilt: 20, azimuth: 180, losses: 14.08%, dc_ac_ratio: 1.2}");
        var published = File.ReadLines(Shared(Golden))
            .Skip(18)
            .Take(8760)
            .Select(line => double.Parse(line.Split(',')[10], CultureInfo.InvariantCulture) / 4000)
            .ToArray();
        var (yield, weather) = (site.Yield(), site.Weather!.Year);

        Assert.Equal(6023.67, 4 * yield.Sum(), 0.02 * 6023.67);
        Assert.Equal(1930.9, weather.Rows.Sum(row => new Plane(20, 180, 0.2).LightIn(weather, row).Total) / 1000, 0.005 * 1930.9);
        Assert.All(Enumerable.Range(0, 8760).GroupBy(step => site.Timeline[step].Month), month =>
            Assert.Equal(1, month.Sum(step => yield[step]) / month.Sum(step => published[step]), 0.04)
        );
    }

    /// <summary>
    /// From pvlib 0.16 with the same models. A steep array that faces east or west shows a clock that is a few minutes out.
    /// </summary>
    [Theory]
    [InlineData(Santiago, "", 1615.8)]
    [InlineData(Santiago, "tilt: 60, azimuth: 90", 1082.9)]
    [InlineData(Chicago, "", 1255.2)]
    [InlineData(Chicago, "tilt: 60, azimuth: 270", 874.0)]
    [InlineData(Greensboro, "tilt: 60, azimuth: 90", 954.8)]
    [InlineData(Denver, "tilt: 60, azimuth: 90", 1145.5)]
    [InlineData(Denver, "tilt: 60, azimuth: 270", 996.7)]
    [InlineData(Piedmont, "tilt: 60, azimuth: 90", 887.4)]
    [InlineData(Piedmont, "tilt: 60, azimuth: 270", 917.6)]
    public void PV_agrees_with_pvlib(string file, string keys, double kwh) =>
        Assert.Equal(kwh, Read(Shared(file), $"{{type: pv, {keys}}}").Yield().Sum(), 0.01 * kwh);

    [Fact]
    public void The_inverter_clips_and_a_flush_array_yields_less()
    {
        Assert.Equal(0.5, Read(Coast, "{type: pv, dc_ac_ratio: 2}").Yield().Max());
        Assert.InRange(Read(Coast, "{type: pv, mounting: flush}").Yield().Sum() / Read(Coast).Yield().Sum(), 0.92, 0.98);
    }

    [Fact]
    public void Standby_draw_in_a_given_yield_counts_as_nothing()
    {
        var site = Read(Mild(), "{type: pv, yield: [-0.0003, 0.5]}", "start: 2017-03-20, hours: 2");

        Assert.Equal([0, 0.5], site.Yield());
        Assert.Contains("standby", Assert.Single(site.Warnings).Message, StringComparison.Ordinal);
    }

    /// <summary>500 W/m² of diffuse light, 30 K above the air: (0.75·500 − 3.5·30 − 0.015·900)·0.9 / 700.</summary>
    [Fact]
    public void A_collector_follows_its_efficiency_curve()
    {
        var yield = Read(Mild(), "{type: solar-thermal, tilt: 0}", Day).Yield();

        Assert.Equal(256.5 * 0.9 / 700, yield[12], 9);
        Assert.Equal(0, yield[3]);
    }

    [Theory]
    [InlineData("cut_in: 3, rated: 12, cut_out: 25, speed: [2, 7.5, 25, 30]", new[] { 0, 0.5, 1, 0 })]
    [InlineData("power_curve: {4: 10, 8: 60, 12: 200, 20: 180}, losses: 10%, speed: [3.9, 6, 16, 21]", new[] { 0, 0.1575, 0.855, 0 })]
    [InlineData("speed: 3, speed_height_m: 10, hub_height_m: 40, shear: 0.5", new[] { 1 / 3.0, 1 / 3.0, 1 / 3.0, 1 / 3.0 })]
    [InlineData("hub_height_m: 40, shear: 0.5, cut_in: 2", new[] { 0.8, 0.8, 0.8, 0.8 })]
    public void A_turbine_follows_its_curve_at_the_hub(string keys, double[] shares) =>
        Assert.Equal(shares, Read(Mild(), $"{{type: wind, {keys}}}", "start: 2017-03-20, hours: 4").Yield(), (a, b) =>
            Math.Abs(a - b) < 1e-12
        );

    /// <summary>
    /// A kW costs 100 a year and saves 0.1 · 8760 · 0.5 while the load lasts, so the plan buys 200 kW and curtails half in the strong hour.
    /// </summary>
    [Theory]
    [MemberData(nameof(Plans.Methods), MemberType = typeof(Plans))]
    public void Wind_is_planned_curtailed_and_audited(SolveMethod method)
    {
        var result = Plans.Run(
            """
            format: 1
            time: {hours: 2}
            finance: {discount_rate: 0}
            tariffs: {t: {energy: 0.1}}
            grid: {tariff: t}
            technologies: {mill: {type: wind, speed: [7.5, 15], cost_per_kw: 2000}}
            nodes: {a: {loads: {electricity: 100}, candidates: [mill]}}
            """,
            method
        );

        Assert.Equal(200, result.Size("a", "mill").Kw, 1e-4);
        Assert.True(result.Site.Technologies["mill"].IsRenewable);
    }

    /// <summary>At 20 °C the lift for heating is 40 K against 53 at the rating; for cooling, 28 against 43.</summary>
    [Theory]
    [InlineData("{rated: 3}", "{rated: 3}", 3 * 53 / 40.0, 3 * 43 / 28.0)]
    [InlineData("{rated: 3, supply_c: 25, rated_outdoor_c: 0}", "{by_outdoor_c: {25: 5, 35: 3}}", 3 * 40 / 25.0, 5)]
    [InlineData("{by_outdoor_c: {30: 5, -10: 1}}", "{by_outdoor_c: {0: 6, 10: 4}}", 4, 4)]
    public void COPs_follow_the_outdoor_temperature(string cop, string coolingCop, double heating, double cooling)
    {
        var pump = (HeatPump)Read(Mild(), $"{{type: heat-pump, cop: {cop}, cooling_cop: {coolingCop}}}", Day).Technologies["x"];

        Assert.Equal(heating, pump.Cop[5], 9);
        Assert.Equal(cooling, pump.CoolingCop![5], 9);
    }

    [Theory]
    [InlineData("{type: pv}", "tilt 20°, azimuth 0°, albedo 0.2, losses 14%, DC/AC 1.2, inverter 96%")]
    [InlineData("{type: solar-thermal}", "losses 10%, fluid at 50 °C")]
    [InlineData("{type: wind}", "hub of 30 m with a shear of 0.14, cut-in 3, rated 12, cut-out 25")]
    [InlineData("{type: electric-chiller, cop: {rated: 3}}", "from 3 at 35 °C with a supply of 7 °C")]
    public void Check_says_the_defaults(string technology, string words)
    {
        var run = CommandRun.Of("check", folder.Write("case.yaml", Case("{latitude: -30}", technology, "hours: 24")));

        Assert.Contains(
            words,
            string.Join(' ', run.Output.Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries)),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("{type: pv, yield: 0.2, tilt: 30}", "tilt cannot change a yield that is given")]
    [InlineData("{type: pv, yield: -0.2}", "from 0 up")]
    [InlineData("{type: pv, tilt: 180}", "tilt runs from 0")]
    [InlineData("{type: pv, azimuth: -90}", "add 180")]
    [InlineData("{type: pv, losses: 14}", "write 0.14")]
    [InlineData("{type: pv, temperature_coefficient: -0.37}", "-0.37%")]
    [InlineData("{type: wind, rated: 100}", "wind speeds in m/s")]
    [InlineData("{type: wind, cut_in: 12}", "must rise in that order")]
    [InlineData("{type: wind, speed: 5, hub_height_m: 80}", "add speed_height_m")]
    [InlineData("{type: wind, rated: 11, power_curve: {3: 0, 25: 1}}", "keep one")]
    [InlineData("{type: wind, power_curve: {3: 0, 25: 0}}", "no output")]
    [InlineData("{type: wind, power_curve: {3: 0, fast: 1}}", "'fast' cannot be a point")]
    [InlineData("{type: heat-pump, cop: {by_outdoor_c: {-20: 0, 7: 3}}}", "above 0")]
    [InlineData("{type: heat-pump, cop: {rated: 3, supply_c: 5}}", "supply_c must be above")]
    [InlineData("{type: absorption-chiller, cop: {rated: 0.7}}", "uses the outdoor air")]
    public void A_mistaken_key_is_refused(string technology, string words) =>
        Assert.Contains(words, Assert.Single(CaseFolder.Mistakes(Case(Mild(), technology, Day))).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("{type: pv, tilt: 30}")]
    [InlineData("{type: wind}")]
    [InlineData("{type: heat-pump, cop: {rated: 3}}")]
    public void A_model_without_weather_is_refused(string technology) =>
        Assert.Contains(
            "weather: site.epw",
            Assert.Single(CaseFolder.Mistakes(Case("x", technology), "weather=null")).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(34, 0)]
    [InlineData(-34, 180)]
    public void Panels_that_face_the_pole_are_warned_of(int latitude, int azimuth)
    {
        var site = Read(
            FormattableString.Invariant($"{{latitude: {latitude}}}"),
            FormattableString.Invariant($"{{type: pv, azimuth: {azimuth}}}"),
            "hours: 24"
        );

        Assert.Contains("faces away", Assert.Single(site.Warnings).Message, StringComparison.Ordinal);
    }

    public void Dispose() => folder.Dispose();

    private string Mild() => folder.Write("mild.epw", Epw(new(2017, 3, 20), 1, _ => 20));
}
