using Meshwatt.Auditing.Devices;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.Modeling;

namespace Meshwatt.Tests.Extending;

/// <summary>Studies go by what a technology declares, also where it is unlike any that Meshwatt has.</summary>
public sealed class DeclarationTests
{
    private const string Grid = """
        format: 1
        time: {hours: 24}
        finance: {discount_rate: 0}
        tariffs: {flat: {energy: 0.1}}
        grid: {tariff: flat}
        fuels: {gas: {price: 0.01, available_in_outage: false}}

        """;

    /// <summary>The engine's power costs 0.05 a kWh, and the boiler has no gas in an outage.</summary>
    private const string EngineAndTank =
        Grid
        + """
            technologies:
              engine: {type: heat-engine}
              boiler: {type: boiler, fuel: gas, efficiency: 1}
              tank: {type: heat-storage, c_rate: 1, cost_per_kwh: 100, lifetime: 10}
            nodes:
              site: {loads: {electricity: 5}, existing: {engine: 5, boiler: 50}, candidates: [tank]}
            """;

    [Fact]
    public void Every_type_has_equations_an_audit_rule_and_an_output_as_its_first_port() => Assert.All(TechnologyShape.Types, type =>
        {
            var technology = (Technology)type.Defaults();
            Assert.IsType<IEquipment>(technology, exactMatch: false);
            Assert.NotNull(DeviceRule.For(technology));
            Assert.Equal(PortKind.Output, technology.Ports[0].Kind);
        });

    // 10 kW of heat for three hours, and all of it from the grid at 876 a year for each kW.
    [Theory]
    [InlineData("whole", "goals.island_hours=3")]
    [InlineData("decomposed", "goals.n_minus_1_hours=3")]
    public void A_store_that_gives_another_carrier_than_it_takes_serves_that_carrier_in_an_outage(string method, string goal)
    {
        using var meshwatt = new Extended(
            Grid
                + """
                technologies:
                  bricks: {type: storage-heater, c_rate: 1, cost_per_kwh: 100, lifetime: 10}
                  heater: {type: boiler, input: electricity, efficiency: 1}
                nodes:
                  site: {loads: {heat: 10}, critical: {heat: 1}, existing: {heater: 10}, candidates: [bricks]}
                """
        );
        var plan = meshwatt.Plan(method, goal);
        Assert.Equal(30, (double)plan["sizes"]!["site"]!["bricks"]!["kwh"]!, 0.01);
        Assert.Equal(8760 + 300, (double)plan["cost"]!["total"]!, 0.5);
    }

    // Only electricity is critical, and 5 kW of it for four hours take 100 kWh of heat.
    [Theory]
    [InlineData("whole", "goals.island_hours=4")]
    [InlineData("decomposed", "goals.n_minus_1_hours=4")]
    public void An_outage_runs_the_store_that_feeds_a_source_of_electricity(string method, string goal)
    {
        using var meshwatt = new Extended(EngineAndTank);
        var plan = meshwatt.Plan(method, goal);
        Assert.Equal(100, (double)plan["sizes"]!["site"]!["tank"]!["kwh"]!, 0.01);
        Assert.Equal((5 * 8760 * 0.05) + 1000, (double)plan["cost"]!["total"]!, 0.5);
        Assert.Equal(0, (double)plan["energy"]!["renewable_share"]!, 1e-6);
    }

    [Theory]
    [InlineData("unaudited-engine", "the audit has no rules for engine")]
    [InlineData("secretive-engine", "engine at site uses a port for heat that its type does not declare")]
    public void A_type_without_a_rule_of_its_own_or_with_a_hidden_port_fails_the_audit(string type, string finding)
    {
        using var meshwatt = new Extended(EngineAndTank);
        var run = meshwatt.Try("plan", "--set", $"technologies.engine.type={type}");
        Assert.NotEqual(0, run.Exit);
        Assert.Contains(finding, meshwatt.Read("result.json"), StringComparison.Ordinal);
    }
}
