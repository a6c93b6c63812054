using Meshwatt.Tests.Cli;

namespace Meshwatt.Tests.Demand;

public sealed class HvacCommandTests : IDisposable
{
    /// <summary>The zone gains 30 kW and its band holds 200 kWh. Cooling costs 0.025 until noon and 0.075 after.</summary>
    private const string Case =
        "format: 1\ntime: {hours: 24}\n"
        + Runs.DearAfternoon
        + Runs.Plant
        + "nodes: {a: {existing: {chiller: 500}, zones: {z: {kwh_per_c: 100, gains_kw: 30, min_c: 22, max_c: 24}}}}";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_optimal_set_points_stand_beside_setback()
    {
        var result = Run("hvac").Json;
        Assert.Equal(36, (double)result["hvac"]!["setback"]!["cost"]!["total"]!, 1e-4);
        Assert.Equal(36 - (200 * 0.05), (double)result["hvac"]!["optimal"]!["cost"]!["total"]!, 1e-4);
        Assert.Equal(720 / 4, (double)result["hvac"]!["optimal"]!["electricity_kwh"]!, 1e-4);
        Assert.True((bool)result["audit"]!["passed"]!);
    }

    [Fact]
    public void A_case_can_read_the_new_load_as_a_series()
    {
        Assert.Equal(0, Run("hvac", "--out", scratch["out"]).Exit);
        var again = Run(
            "dispatch",
            "--set",
            "nodes.a.zones={}",
            "--set",
            "nodes.a.loads.cooling={file: out/thermostats.csv, column: a.z.cooling_kw}"
        );
        Assert.Equal(26, (double)again.Json["cost"]!["total"]!, 1e-3);
    }

    [Fact]
    public void A_stated_price_needs_no_equipment()
    {
        // From 26 °C it may fall by 1 °C an hour, and so is 1 °C too warm after the first.
        var result = Run(
            "hvac",
            "--set",
            "nodes.a.existing={}",
            "--set",
            "hvac.cooling_price=0.1",
            "--set",
            "nodes.a.zones.z.initial_c=26",
            "--set",
            "nodes.a.zones.z.max_change_c_per_hour=1"
        ).Json;
        Assert.Equal(0.1 * (720 + 200), (double)result["hvac"]!["optimal"]!["cost"]!["total"]!, 1e-3);
        Assert.Equal(1, (double)result["zones"]!["a"]!["z"]!["shortfall_c_hours"]!, 1e-3);
    }

    [Theory]
    [InlineData("nodes.a.zones={}", "no node has zones")]
    [InlineData("nodes.a.existing={}", "no equipment gives it")]
    [InlineData("grid={}", "no tariff or fuel gives")]
    public void What_cannot_be_priced_is_refused(string change, string message)
    {
        var run = Run("hvac", "--set", change);
        Assert.Equal(2, run.Exit);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_help_of_fit_asks_for_no_case() =>
        Assert.Contains("meshwatt hvac fit <LOG>", CommandRun.Of("hvac", "fit", "--help").Output, StringComparison.Ordinal);

    [Fact]
    public void A_bill_says_that_it_leaves_the_zones_out() =>
        Assert.Contains("are left out, at a", Run("bill", "--set", "nodes.a.loads.electricity=10").Output, StringComparison.Ordinal);

    private CommandRun Run(string command, params string[] options) =>
        CommandRun.Of([command, scratch.Write("case.yaml", Case), "--json", .. options]);
}
