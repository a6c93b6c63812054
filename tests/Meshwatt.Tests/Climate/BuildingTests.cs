using System.Globalization;
using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Tests.Reading;
using static System.FormattableString;
using static Meshwatt.Tests.Climate.Skies;

namespace Meshwatt.Tests.Climate;

public sealed class BuildingTests
{
    private const string Office = "{building: office, annual_kwh: 1000000}";

    [Theory]
    [InlineData("electricity", "")]
    [InlineData("heat", "start: 2024-01-01, zone: Europe/Rome")]
    [InlineData("cooling", "start: 2023-07-01, step_minutes: 30")]
    public void A_load_has_its_yearly_total_and_is_called_synthetic(string carrier, string time)
    {
        var site = With($"{{{carrier}: {Office}}}", time);

        Assert.Equal(1e6, Load(site, carrier).Sum() * site.Timeline.StepHours, 1e-3);
        Assert.Equal(["weather", $"nodes.a.loads.{carrier}"], SyntheticInputs.Of(site));
    }

    [Fact]
    public void Twelve_totals_are_kept_at_the_meter()
    {
        var site = With(
            "{building: hotel, monthly_kwh: [100, 200, 300, 400, 500, 600, 700, 800, 900, 1000, 1100, 1200], heat_kwh: 5000}",
            "start: 2023-07-01"
        );
        var meter = Load(site, "electricity").Zip(Load(site, "cooling"), (kw, cooling) => kw + (cooling / 4.545));

        Assert.All(meter.Index().GroupBy(step => site.Timeline[step.Index].Month, step => step.Item), month =>
            Assert.Equal(100 * month.Key, month.Sum(), 1e-6)
        );
        Assert.Equal(5000, Load(site, "heat").Sum(), 1e-6);
    }

    [Fact]
    public void Heat_in_a_month_that_needs_none_is_spread_over_it()
    {
        var site = With("{heat: {building: retail, monthly_kwh: [9000, 8000, 6000, 3000, 1000, 744, 744, 744, 1000, 3000, 6000, 0]}}");
        double[] July(double[] year) => year[(181 * 24)..(212 * 24)];

        Assert.Equal(744, July(Load(site, "heat")).Sum(), 1e-6);
        Assert.InRange(July(Load(site, "heat")).Max(), 1, 20);
        Assert.Equal(39232, Load(site, "heat").Sum(), 1e-6);
    }

    [Fact]
    public void Cooling_is_counted_once()
    {
        var whole = Load(With($"{{electricity: {Office}}}"), "electricity");
        var apart = With($"{{electricity: {Office}, cooling: 5}}");
        var kept = With("{building: office, annual_kwh: 1000000, carriers: [electricity, heat]}");

        // Without its chillers, a warm Wednesday in June is like one in September.
        Assert.Equal(Load(apart, "electricity")[(171 * 24) + 14], Load(apart, "electricity")[(248 * 24) + 14], 1e-9);
        Assert.NotEqual(whole[(171 * 24) + 14], whole[(248 * 24) + 14]);
        Assert.Equal(whole, Load(kept, "electricity"));
        Assert.Equal(["electricity", "heat"], kept.Nodes["a"].Loads.Keys);
    }

    [Fact]
    public void A_week_keeps_its_place_in_the_year_at_any_step()
    {
        var year = Load(With(Office), "cooling");

        var week = Load(With(Office, "start: 2017-07-01, hours: 168, step_minutes: 15"), "cooling");

        Assert.Equal(year.Skip(181 * 24).Take(168), week.Chunk(4).Select(hour => hour.Average()), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void The_schedule_follows_the_weekdays_and_holidays_of_the_horizon()
    {
        var noons = Load(
                With("{building: primary-school, annual_kwh: 1000000}", "start: 2024-01-01, hours: 168, holidays: [2024-01-03]"),
                "electricity"
            )
            .Chunk(24)
            .Select(day => day[12])
            .ToArray();

        Assert.Equal([true, true, false, true, true, false, false], noons.Select(kw => kw > noons.Max() / 2));
    }

    [Fact]
    public void South_of_the_equator_heat_is_needed_in_July_and_schools_rest_in_January()
    {
        var site = With("{building: secondary-school, annual_kwh: 1000000}", weather: "{latitude: -38}");
        double Month(string carrier, int month) => Load(site, carrier).Where((_, step) => site.Timeline[step].Month == month).Sum();

        Assert.True(Month("heat", 7) > 3 * Month("heat", 1));
        Assert.True(Month("electricity", 1) < 0.8 * Month("electricity", 7));
    }

    [Fact]
    public void Without_weather_a_temperate_year_is_made_up_and_warned_of_once()
    {
        var site = CaseFolder.Parse(
            $"format: 1\nnodes: {{a: {{loads: {{electricity: {Office}}}}}, b: {{loads: {{electricity: {Office}}}}}}}"
        );

        Assert.Equal(1e6, Load(site, "electricity").Sum(), 1e-3);
        Assert.Contains("made-up temperate year", Assert.Single(site.Warnings).Message, StringComparison.Ordinal);
    }

    /// <summary>The model was fitted to other cities.</summary>
    [Fact]
    public void Every_type_is_near_its_reference_building_in_Baltimore()
    {
        string[] names =
        [
            "MediumOffice",
            "LargeOffice",
            "LargeHotel",
            "Hospital",
            "MidriseApartment",
            "PrimarySchool",
            "SecondarySchool",
            "RetailStore",
            "Supermarket",
            "Warehouse",
        ];
        var totals = JsonNode.Parse(File.ReadAllText(Places.Shared("data/loads/total_electric_annual_kwh.json")))!["Baltimore"]!;
        double Kwh(string name) => totals[name.ToLowerInvariant()]!.GetValue<double>();
        var site = CaseFolder.Parse(
            $"format: 1\ntime: {{zone: America/New_York}}\nweather: '{Shared("USA_MD_Baltimore-Washington.Intl.AP.724060_TMY3.epw")}'\nnodes:\n"
                + string.Concat(
                    names.Select(name =>
                        Invariant($"  {name}: {{loads: {{electricity: {{building: {name}, annual_kwh: {Kwh(name)}}}}}}}\n")
                    )
                )
        );

        Assert.All(names, name =>
        {
            double[] real =
            [
                .. File.ReadLines(Places.Shared($"data/loads/electric/crb8760_norm_Baltimore_{name}.dat"))
                    .Select(share => Kwh(name) * double.Parse(share, CultureInfo.InvariantCulture)),
            ];
            var made = site.Nodes[name].Loads["electricity"];
            Assert.Equal(1, made.Max / real.Max(), 0.2);
            Assert.All(Enumerable.Range(0, 8760).GroupBy(step => site.Timeline[step].Month), month =>
                Assert.Equal(0, month.Sum(step => made[step] - real[step]) / Kwh(name), 0.02)
            );
        });
    }

    [Theory]
    [InlineData("{building: ofice, annual_kwh: 1}", "did you mean 'office'")]
    [InlineData("{building: office}", "needs one size")]
    [InlineData("{heat: {building: office, monthly_kwh: [1, 2]}}", "give 12")]
    [InlineData("{heat: {monthly_kwh: [1, 2]}}", "needs the key building")]
    [InlineData("{building: office, annual_kwh: 1, heat: 5}", "cannot stand beside it")]
    [InlineData("{building: office, annual_kwh: 1, carriers: [gas]}", "one or more of electricity, heat and cooling")]
    [InlineData("{heat: {building: retail, annual_kwh: 1}}", "nothing to scale")]
    public void A_mistaken_building_is_refused(string loads, string words) =>
        Assert.Contains(
            words,
            Assert
                .Single(Assert.Throws<CaseException>(() => With(loads, weather: "{latitude: 0, winter_c: 33, summer_c: 33}")).Problems)
                .Message,
            StringComparison.Ordinal
        );

    private static Site With(string loads, string time = "", string weather = Coast) =>
        CaseFolder.Parse($"format: 1\ntime: {{{time}}}\nweather: {weather}\nnodes: {{a: {{loads: {loads}}}}}");

    private static double[] Load(Site site, string carrier) => CaseFolder.Values(site, site.Nodes["a"].Loads[carrier]);
}
