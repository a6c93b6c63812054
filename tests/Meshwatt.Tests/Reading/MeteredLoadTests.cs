using Meshwatt.Domain;
using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Reading;

public sealed class MeteredLoadTests
{
    /// <summary>Behind the meter, 100 kW of PV makes 0 and 80 kW, and a chiller takes 10 and 20.</summary>
    private const string Building = """
        format: 1
        time: {hours: 2}
        fuels: {gas: {price: 0.03}}
        tariffs: {t: {energy: 0.1, export: 0.1}}
        grid: {tariff: t}
        technologies:
          pv: {type: pv, yield: [0, 0.8]}
          chiller: {type: electric-chiller, cop: 4}
          boiler: {type: boiler, fuel: gas, efficiency: 0.8}
        nodes:
          a:
            loads: {electricity: {sum: [[60, -30]], metered: true}, cooling: [40, 80], heat: {sum: [[100, 50]], metered: true}}
            existing: {pv: 100, chiller: 100, boiler: 100}
        """;

    [Fact]
    public void Generation_is_added_back_and_the_chillers_are_taken_out()
    {
        var site = Parse(Building);

        Assert.Equal([60 + 0 - 10, -30 + 80 - 20], Load(site));
        Assert.Equal([80, 40], Values(site, site.Nodes["a"].Loads[Carrier.Heat]));
        Assert.Empty(site.Warnings);
    }

    [Fact]
    public void Running_the_existing_equipment_gives_the_meters_back()
    {
        var result = Planner.Plan(new Case(Parse(Building)), new() { Threads = 1 }, null, TestContext.Current.CancellationToken);

        Assert.Equal(4380 * ((0.1 * (60 - 30)) + (0.03 * (100 + 50))), result.TotalCost, 0.01);
    }

    [Fact]
    public void A_bill_is_of_the_meter_with_its_chillers()
    {
        using var folder = new CaseFolder();
        var energy = Cli.CommandRun.Of("bill", folder.Write("case.yaml", Building), "--json").Json["energy"]!;

        Assert.Equal((60, 30), ((double)energy["import_kwh"]!, (double)energy["export_kwh"]!));
    }

    [Theory]
    [InlineData("nodes.a.existing.pv=10", "list all generation")]
    [InlineData("nodes.a.existing.boiler=0", "fuel of the existing boilers")]
    [InlineData("nodes.a.loads.electricity={sum: [{sum: [5], metered: true}]}", "move it beside sum")]
    [InlineData("fuels.gas.price={sum: [1], metered: true}", "describes a whole load")]
    public void A_meter_that_the_equipment_cannot_explain_is_refused(string change, string words) =>
        Assert.Contains(words, Assert.Single(Mistakes(Building, change)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("", true)]
    [InlineData("metered: false", false)]
    [InlineData("metered: true", false)]
    public void A_download_beside_a_cooling_load_is_warned_of(string keys, bool warns)
    {
        using var folder = new CaseFolder();
        var path = folder.Write("x.csv", "time,Usage (kWh)\n2021-07-01 00:00,60\n2021-07-01 01:00,70");

        Assert.Equal(
            warns,
            Parse(Building, $"nodes.a.loads.electricity={{file: '{path}', {keys}}}")
                .Warnings.Any(warning => warning.Message.Contains("counted twice", StringComparison.Ordinal))
        );
    }
}
