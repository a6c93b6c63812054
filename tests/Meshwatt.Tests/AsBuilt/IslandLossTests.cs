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

    private const string Works = """
        format: 1
        time: {hours: 24}
        finance: {discount_rate: 0}
        tariffs: {t: {energy: [{rate: 0.3, hours: [12, 20]}, {rate: 0.1}]}}
        grid: {tariff: t, node: sub, import_limit_kw: 180}
        technologies:
          gen: {type: generator, om_per_kwh: 0.4, cost_per_kw: 500, emergency_only: true}
          battery: {type: battery, c_rate: 0.5, cost_per_kwh: 900, lifetime: 10}
        nodes:
          sub: {candidates: [gen]}
          works:
            loads: {electricity: [100,100,100,100,100,100,100,100,100,100,100,100,100,100,200,220,200,100,100,100,100,100,100,100]}
            candidates: [battery]
        network:
          kv: 0.4
          voltage: [0.9, 1.05]
          lines: [{from: sub, to: works, r_ohm: 0.03, x_ohm: 0.02, kva: 400, switch: breaker}]
        """;

    [Theory]
    [InlineData("goals.island_hours=4", "0.03")]
    [InlineData("goals.island_hours=4", "0.05")]
    [InlineData("goals.n_minus_1_hours=2", "0.01")]
    public void A_schedule_keeps_the_goal_that_its_design_was_planned_for(string goal, string ohms)
    {
        using var scratch = new Scratch();
        var (path, design) = (scratch.Write("case.yaml", Works), scratch["plan"]);
        CommandRun.Of("plan", path, "--set", goal, "--set", $"network.lines.0.r_ohm={ohms}", "--out", design);
        var schedule = CommandRun.Of("dispatch", path, "--design", design, "--json").Json;

        Assert.Equal("optimal", (string?)schedule["status"]);
        Assert.DoesNotContain("No schedule was found", schedule["warnings"]!.ToJsonString(), StringComparison.Ordinal);
    }

    /// <summary>
    /// With 420 V at the plant, 100 kW arrive at 394.59 V, and the line takes 0.1 × (100,000 / 394.59)² W, which is 6.4226 kW.
    /// </summary>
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
