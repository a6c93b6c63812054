using System.Text.Json.Nodes;

namespace Meshwatt.Tests.Cli;

/// <summary>The tank holds 6,000 kWh, and the set burns 2.5 kWh for each that it gives: 24 hours at 100 kW, and 12 at 200.</summary>
public sealed class DesignTests : IDisposable
{
    private const string Case = """
        format: 1
        time: {hours: 48}
        fuels: {diesel: {price: 0.1, on_site_kwh: 1000000}}
        tariffs: {t: {energy: 0.1}}
        grid: {tariff: t}
        technologies:
          genset: {type: generator, fuel: diesel, efficiency: 0.4, cost_per_kw: 500}
        nodes:
          site: {loads: {electricity: load.csv}, candidates: [genset]}
        goals: {island_hours: 4}
        scenarios:
          small tank: {set: {fuels.diesel.on_site_kwh: 6000}}
        """;

    private static readonly string[] Changes =
    [
        "--scenario",
        "small tank",
        "--set",
        "nodes.site.loads.electricity={file: load.csv, scale: 2}",
    ];

    private readonly Scratch scratch = new();

    public DesignTests()
    {
        scratch.Write("case.yaml", Case);
        WriteLoad(100);
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_design_brings_its_scenario_and_changes(bool hasCommandOnly)
    {
        Plan(hasCommandOnly);

        var tested = Run("reliability");

        Assert.Equal(12, Hours(tested));
        Assert.Contains("planned with --scenario small tank and --set", Warnings(tested), StringComparison.Ordinal);
        Assert.DoesNotContain("is not the one", Warnings(tested), StringComparison.Ordinal);
        Assert.Equal(200 * 48, (double)Run("dispatch")["energy"]!["import_kwh"]!, 1e-3);
        Assert.Equal(336, Hours(Run("reliability", "--as-written")));
    }

    [Theory]
    [InlineData(false, "fuels.diesel.on_site_kwh was 6000 and is 3000", "tariffs.t.energy was 0.1 and is 0.2")]
    [InlineData(true, "--set fuels.diesel.on_site_kwh=3000 is new", "case.yaml has changed")]
    public void Every_other_change_is_named(bool hasCommandOnly, string typed, string edited)
    {
        Plan(hasCommandOnly);
        scratch.Write("case.yaml", Case.Replace("energy: 0.1", "energy: 0.2", StringComparison.Ordinal));
        WriteLoad(50);

        var tested = Run("reliability", "--set", "fuels.diesel.on_site_kwh=3000");

        Assert.Equal(12, Hours(tested));
        Assert.All([typed, edited, "load.csv has changed"], change => Assert.Contains(change, Warnings(tested), StringComparison.Ordinal));
    }

    [Fact]
    public void A_run_of_a_sweep_brings_its_value()
    {
        CommandRun.Of("sweep", scratch["case.yaml"], "--vary", "fuels.diesel.on_site_kwh=2500", "--out", scratch["sweep"], "--quiet");
        Directory.CreateDirectory(scratch["plan"]);
        File.Copy(Directory.GetFiles(scratch["sweep/runs"], "*.json").Single(), scratch["plan/result.json"]);

        Assert.Equal(10, Hours(Run("reliability")));
    }

    [Fact]
    public void A_scenario_that_is_gone_is_traced_to_the_design()
    {
        Plan(hasCommandOnly: false);
        scratch.Write("case.yaml", Case.Replace("small tank", "other", StringComparison.Ordinal));

        var done = CommandRun.Of("reliability", scratch["case.yaml"], "--design", scratch["plan"]);

        Assert.Equal(2, done.Exit);
        Assert.Contains("--as-written", done.Error, StringComparison.Ordinal);
    }

    private static double Hours(JsonNode result) => (double)result["survival"]!["min_hours"]!;

    private static string Warnings(JsonNode result) => string.Join('\n', result["warnings"]!.AsArray());

    private void WriteLoad(int kw) => scratch.Write("load.csv", string.Join('\n', Enumerable.Repeat(kw, 48)));

    private void Plan(bool hasCommandOnly)
    {
        var result = CommandRun.Of(["plan", scratch["case.yaml"], .. Changes, "--out", scratch["plan"], "--json", "--quiet"]).Json;
        if (hasCommandOnly)
        {
            Array.ForEach(["set", "scenario", "set_last", "values"], key => result["inputs"]!.AsObject().Remove(key));
            scratch.Write("plan/result.json", result.ToJsonString());
        }
    }

    private JsonNode Run(string study, params string[] more) =>
        CommandRun.Of([study, scratch["case.yaml"], "--design", scratch["plan"], .. more, "--json", "--quiet"]).Json;
}
