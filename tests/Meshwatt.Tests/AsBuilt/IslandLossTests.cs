using Meshwatt.Tests.Cli;

namespace Meshwatt.Tests.AsBuilt;

public sealed class IslandLossTests
{
    private const string Village = """
        format: 1
        time: {hours: 2}
        technologies: {diesel: {type: generator, om_per_kwh: 0.25, cost_per_kw: 500}}
        nodes: {village: {loads: {electricity: 100}}, plant: {candidates: [diesel]}}
        network:
          kv: 0.4
          voltage: [0.9, 1.05]
          lines: [{from: plant, to: village, r_ohm: 0.1, x_ohm: 0.03, kva: 200}]
        """;

    /// <summary>With 420 V at the plant, 100 kW arrive at 394.59 V, and the line takes 0.1 × (100,000 / 394.59)² W, which is 6.4226 kW.</summary>
    [Theory]
    [InlineData("whole")]
    [InlineData("decomposed")]
    public void An_island_s_source_is_sized_for_the_exact_losses_and_can_be_run(string method)
    {
        using var scratch = new Scratch();
        var (path, design) = (scratch.Write("case.yaml", Village), scratch["plan"]);
        var plan = CommandRun.Of("plan", path, "--method", method, "--out", design, "--json").Json;
        var schedule = CommandRun.Of("dispatch", path, "--design", design, "--json").Json;
        var survival = CommandRun.Of("reliability", path, "--design", design, "--longest", "4", "--json").Json["survival"]!;

        Assert.InRange((double)plan["sizes"]!["plant"]!["diesel"]!["kw"]!, 106.422, 107);
        Assert.Equal("optimal", (string?)schedule["status"]);
        Assert.Equal(4, (double)survival["min_hours"]!);
    }
}
