using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Reading;

/// <summary>
/// The public meter and price files. Figures are those of their README, or else plain sums of the file's column, made apart from Meshwatt.
/// </summary>
public sealed class PublishedSeriesTests
{
    private const double KwhPerTherm = 29.307107;

    [Theory]
    [InlineData("meters/greenbutton_hourly_2011.xml", "", "total_kwh", 4425.305, 8760, 60, "2011-01-01 00:00")]
    [InlineData("meters/greenbutton_15min_15days.xml", "", "total_kwh", 1397.734, 1340, 15, "2012-03-01 00:00")]
    [InlineData("meters/greenbutton_gas_monthly.xml", "", "total", 1074.821, 13, 44640, "2011-04-01 00:00")]
    [InlineData("meters/greenbutton_pge_dst.xml", "", "total_kwh", 60.657, 49, 60, "2019-11-02 00:00")]
    [InlineData("meters/pge_hourly_2017.csv", "", "total_kwh", 7624.79, 8760, 60, "2017-01-01 00:00")]
    [InlineData("meters/fluvius_15min_2023q4.csv", "", "total_kwh", 1462.321, 6820, 15, "2023-10-22 00:00")]
    [InlineData("meters/fluvius_15min_2023q4.csv", "column=export", "total_kwh", 124.93, 6820, 15, "2023-10-22 00:00")]
    [InlineData("meters/enel_15min_day_rows.csv", "", "total_kwh", 269.281, 2880, 15, "2024-09-01 00:00")]
    [InlineData("meters/eplusmtr.csv", "", "total_kwh", 8969.605, 48, 60, "01-21 00:00")]
    [InlineData("meters/eplusout.csv", "column=Electricity:Facility [J](Hourly)", "total_kwh", 8969.605, 48, 60, "01-21 00:00")]
    [InlineData("meters/eplus_medium_office_la.csv", "", "total_kwh", 696_780.8, 8760, 60, "01-01 00:00")]
    [InlineData("meters/comstock_15min_2018.csv", "", "total_kwh", 57_841.4, 35040, 15, "2018-01-01 00:00")]
    [InlineData("meters/comstock_15min_2018.csv", "column=3", "total_kwh", 19_852.45, 35040, 15, "2018-01-01 00:00")]
    [InlineData("prices/nyiso_dam_nyc_2017.csv", "", "mean", 33.155, 8760, 60, "2017-01-01 00:00")]
    public void A_file_reads_to_its_published_figures(
        string file,
        string setting,
        string key,
        double figure,
        int rows,
        int minutes,
        string start
    )
    {
        var facts = InputFile
            .Describe(Places.Shared("data/" + file), setting.Length > 0 ? [setting] : [])!
            .Facts.ToDictionary(fact => fact.Key);

        Assert.Equal(figure, facts[key].Number!.Value, Math.Max(5e-4, figure * 1e-6));
        Assert.Equal((rows, minutes, start), ((int)facts["rows"].Number!, (int)facts["step_minutes"].Number!, facts["start"].Text));
    }

    [Theory]
    [InlineData("greenbutton_hourly_2011.xml", "zone: America/Los_Angeles", 4425.305, 0)]
    [InlineData("greenbutton_hourly_2011.xml", "", 4425.305, 1)]
    [InlineData("greenbutton_15min_15days.xml", "zone: America/New_York, hours: 335, step_minutes: 15", 1397.734, 0)]
    [InlineData("pge_hourly_2017.csv", "zone: America/Los_Angeles", 7624.79, 0)]
    [InlineData("pge_hourly_2017.csv", "", 7624.79, 1)]
    [InlineData("fluvius_15min_2023q4.csv", "zone: Europe/Brussels, hours: 1705, step_minutes: 15", 1462.321, 1)]
    [InlineData("enel_15min_day_rows.csv", "zone: Europe/Rome, hours: 720, step_minutes: 15", 269.281, 0)]
    [InlineData("eplus_medium_office_la.csv", "zone: America/Los_Angeles", 696_780.8, 0)]
    [InlineData("comstock_15min_2018.csv", "zone: America/New_York, step_minutes: 15", 57_841.4, 0)]
    [InlineData("comstock_15min_2018.csv", "zone: America/Denver, step_minutes: 15", 57_841.4, 2)]
    public void A_case_keeps_the_meters_energy(string file, string time, double kwh, int warnings)
    {
        var site = Read(time, $"nodes: {{a: {{loads: {{electricity: meters/{file}}}}}}}");

        Assert.Equal(kwh, Load(site).Sum() * site.Timeline.StepHours, Math.Max(5e-4, kwh * 1e-6));
        Assert.Equal(warnings, site.Warnings.Count);
    }

    [Fact]
    public void An_interleaved_hour_is_put_in_order()
    {
        var site = Read(
            "zone: Europe/Brussels, start: 2023-10-29 01:00, hours: 3, step_minutes: 15",
            "nodes: {a: {loads: {electricity: {file: meters/fluvius_15min_2023q4.csv, column: import}}}}"
        );

        Assert.Equal([0.276, 0.286, 0.269, 0.295, 0.261, 0.268, 0.273, 0.286], Load(site)[4..].Select(kw => kw / 4));
    }

    [Fact]
    public void A_gas_download_is_fuel_for_the_existing_boiler()
    {
        var site = Read(
            "zone: America/New_York, hours: 9120",
            """
            fuels: {gas: {price: 0.03}}
            technologies: {boiler: {type: boiler, fuel: gas, efficiency: 0.8}}
            nodes: {a: {loads: {heat: {file: meters/greenbutton_gas_monthly.xml, metered: true}}, existing: {boiler: 10}}}
            """
        );
        var heat = Values(site, site.Nodes["a"].Loads[Carrier.Heat]);

        Assert.Equal(0.8 * 1074.821 * KwhPerTherm, heat.Sum(), 0.01);
        Assert.Equal(0.8 * 72.609 * KwhPerTherm / 720, heat[0], 1e-6);
    }

    [Fact]
    public void Prices_and_emission_factors_become_per_kwh()
    {
        var site = Read(
            "zone: America/New_York",
            """
            tariffs: {t: {energy: prices/nyiso_dam_nyc_2017.csv}}
            grid: {tariff: t, co2_kg_per_kwh: {file: prices/AVERT_2023_CO2_lb_per_kwh.csv, column: NY}}
            nodes: {a: {}}
            """
        );

        Assert.Equal(0.033155, Values(site, site.Tariffs["t"].Energy.PerKwh).Average(), 5e-7);
        Assert.Equal(0.89 * 0.45359237, site.Grid[0].Co2KgPerKwh[0], 1e-9);
    }

    [Theory]
    [InlineData("Chicago_LargeOffice", 6_369_028, 533_117)]
    [InlineData("Baltimore_SecondarySchool", 2_698_987, 469_545)]
    public void A_reference_building_with_its_chillers_in_the_load_is_warned_of(string building, int totalKwh, int chillerKwh)
    {
        string Part(string folder, int kwh) => $"{{file: loads/{folder}/crb8760_norm_{building}.dat, annual_kwh: {kwh}}}";
        bool Warns(int scale) =>
            Read(
                "",
                $"technologies: {{c: {{type: electric-chiller, cop: 4}}}}\nnodes: {{a: {{existing: {{c: 9000}}, loads: {{cooling: {Part("cooling", 4 * chillerKwh)}, "
                    + $"electricity: {{sum: [{Part("electric", totalKwh)}, 100, {{sum: [{Part("cooling", chillerKwh)}], scale: {scale}}}]}}}}}}}}"
            )
                .Warnings.Any(warning => warning.Message.Contains("counted twice", StringComparison.Ordinal));

        Assert.True(Warns(0));
        Assert.False(Warns(-1));
    }

    private static Site Read(string time, string rest) =>
        CaseReader.Parse($"format: 1\ntime: {{{time}}}\n{rest}", "case.yaml", Places.Shared("data"), []);
}
