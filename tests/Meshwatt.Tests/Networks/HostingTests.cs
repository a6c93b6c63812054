using Meshwatt.Results;
using Meshwatt.Studies.Hosting;
using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Reading;

namespace Meshwatt.Tests.Networks;

/// <summary>At 1 kV, 0.1 Ω is 0.1 pu on 1,000 kVA, so such a line sends V(V − 1)/r = 525 kW at 1.05 pu.</summary>
public sealed class HostingTests
{
    private const string Feeders = """
        format: 1
        time: {hours: 4}
        grid: {node: station}
        technologies: {pv: {type: pv, yield: [0, 1, 0.8, 0.5]}}
        nodes:
          station: {}
          farm: {loads: {electricity: [0, 300, 75, 60]}}
          shop: {loads: {electricity: 60}, power_factor: 0.8}
        network:
          kv: 1
          lines: [{from: station, to: farm, r_ohm: 0.1}]
          transformers: [{name: tx, from: station, to: shop, kva: 100}]
        """;

    /// <summary>The shop's 45 kvar leave √(100² − 45²) kW for export.</summary>
    private static readonly double AtShop = 60 + Math.Sqrt((100 * 100) - (45 * 45));

    [Fact]
    public void Each_node_takes_what_its_own_limit_allows_in_its_worst_step()
    {
        var nodes = Find().Hosting.Nodes.ToDictionary(node => node.Node, node => node.Alone);

        Assert.Equal(new HostingCapacity(null, null, true), nodes["station"]);
        Assert.InRange(nodes["farm"].Kw!.Value, ((525 + 75) / 0.8) - 0.01, ((525 + 75) / 0.8) + 1e-4);
        Assert.Equal(new HostingLimit(AcLimit.HighVoltage, "farm", 2, false), nodes["farm"].Limit);
        Assert.Equal(AtShop, nodes["shop"].Kw!.Value, 0.001);
        Assert.Equal(new HostingLimit(AcLimit.BranchLoading, "tx", 1, false), nodes["shop"].Limit);
    }

    [Fact]
    public void Separate_feeders_take_the_sum_when_placed_and_less_when_spread_by_load()
    {
        var result = Find();

        Assert.Equal(750 + AtShop, result.Hosting.Placed.Kw!.Value, 0.1);
        Assert.Equal(AtShop * 360 / 60, Find("nodes.farm.loads.electricity=300").Hosting.Even.Kw!.Value, 0.01);
        Assert.True(result.AcFlow.Passed && result.Hosting.Placed.IsProved);
    }

    [Fact]
    public void Existing_pv_and_the_connection_leave_less()
    {
        Assert.Equal(650, Find("nodes.farm.existing.pv=100").Hosting.Nodes[1].Alone.Kw!.Value, 0.01);
        var limited = Find("grid.export_limit_kw=0", "network={}").Hosting.Placed;
        Assert.Equal((135 / 0.8, AcLimit.GridExport), (Math.Round(limited.Kw!.Value, 2), limited.Limit!.Kind));
    }

    [Fact]
    public void A_limit_that_is_already_broken_counts_only_where_pv_makes_it_worse()
    {
        // 900 kW pull the farm down to 0.9 pu, and the tap holds the shop above the band.
        var nodes = Find(
            "nodes.farm.loads.electricity=900",
            "network.transformers=[{from: station, to: shop, kva: 100, r_percent: 1, tap: 0.9}]"
        ).Hosting.Nodes;

        Assert.Equal(900 + 525, nodes[1].Alone.Kw!.Value, 0.01);
        Assert.True(nodes[2].Alone is { Kw: < 1.2, Limit: { Kind: AcLimit.HighVoltage, WasBroken: true } });
    }

    [Fact]
    public void The_command_gives_the_terminal_json_and_a_report()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("case.yaml", Feeders);
        var (text, json) = (
            CommandRun.Of("hosting", file, "--out", scratch["out"]),
            CommandRun.Of("hosting", file, "--json").Json["hosting"]!["nodes"]!["shop"]!
        );

        Assert.Contains("high voltage at farm", text.Output, StringComparison.Ordinal);
        Assert.Contains("the rating of tx", File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal);
        Assert.Equal(("branch_loading", "tx", "2017-01-01 01:00"), ((string)json["limit"]!, (string)json["where"]!, (string)json["at"]!));
        Assert.Equal(
            (2, 2),
            (CommandRun.Of("hosting", file, "--pv", "wind").Exit, CommandRun.Of("hosting", file, "--set", "grid=[]").Exit)
        );
    }

    private static HostingResult Find(params string[] changes) =>
        HostingStudy.Run(CaseFolder.Parse(Feeders, changes), "pv", new() { Threads = 1 }, TestContext.Current.CancellationToken);
}
