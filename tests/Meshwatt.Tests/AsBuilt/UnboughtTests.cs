using Meshwatt.Results;
using Meshwatt.Tests.Planning;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.AsBuilt;

/// <summary>Each case is two hours that stand for a year, so a kW in one of them is 4,380 kWh.</summary>
public sealed class UnboughtTests
{
    private const double Hours = 4380;

    private const string Head = """
        format: 1
        time: {hours: 2}
        finance: {discount_rate: 0}
        tariffs: {t: {energy: 0.1}}

        """;

    private const string Clinic =
        Head
        + """
            grid: {tariff: t, available: [1, 0]}
            fuels: {gas: {price: 0.03, available_in_outage: false}}
            technologies:
              pv: {type: pv, yield: [0, 1]}
              battery: {type: battery, cost_per_kwh: 1e9, lifetime: 1}
              engine: {type: generator, fuel: gas, efficiency: 0.2}
            nodes: {clinic: {loads: {electricity: 100}, existing: {pv: 300}, lost_load_per_kwh: {electricity: 1}}}
            """;

    private const string Pair =
        Head
        + """
            grid: [{node: north, tariff: t}, {node: south, tariff: t, available: [0, 1]}]
            technologies: {standby: {type: generator, om_per_kwh: 0.05, emergency_only: true}}
            nodes: {north: {}, south: {loads: {electricity: 100}, existing: {standby: 150}}}
            network:
              model: transport
              lines: [{name: tie, from: north, to: south, kva: 200, cost: 100000, lifetime: 1}]
            """;

    public static TheoryData<SolveMethod> Methods => Plans.Methods;

    [Theory]
    [InlineData("nodes.clinic.candidates=[battery]")]
    [InlineData("nodes.clinic.existing.engine=50")]
    [InlineData("nodes.clinic.existing.battery={kwh: 50, kw: 50}", "technologies.battery.available=[1, 0]")]
    public void Free_kw_without_kwh_and_sources_that_cannot_run_form_no_island(params string[] changes) =>
        Assert.Equal(Hours * 100 * (0.1 + 1), Run(Clinic, SolveMethod.Whole, changes).Cost.Total, 1.0);

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_source_that_is_bought_to_form_an_island_has_a_thousandth_of_what_follows_it(SolveMethod method)
    {
        var result = Run(
            Clinic,
            method,
            "nodes.clinic.candidates=[battery]",
            "technologies.battery={type: battery, c_rate: 0.5, cost_per_kwh: 1e5}"
        );

        // The PV serves 100 kW and charges the battery, whose kW are thus (100 + kW) / 1,000.
        Assert.Equal(100.0 / 999, result.Size("clinic", "battery").Kw, 1e-5);
        Assert.Equal(0, result.Cost[CostCategory.LostLoad], 0.01);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_tie_is_built_where_it_is_cheaper_than_the_switchgear_of_an_island(SolveMethod method)
    {
        double Cost(string islanding) => Run(Pair, method, $"grid.1.islanding_cost={islanding}", "grid.1.islanding_lifetime=1").Cost.Total;

        Assert.Equal(50_000 + (Hours * 100 * (0.05 + 0.1)), Cost("50000"), 1.0);
        Assert.Equal(100_000 + (Hours * 100 * (0.1 + 0.1)), Cost("500000"), 1.0);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_standby_set_holds_no_reserve_once_a_tie_brings_it_the_grid(SolveMethod method)
    {
        // The set is dearer than the grid, and the tie is nearly free.
        string[] changes = ["technologies.standby.om_per_kwh=0.3", "network.lines.0.cost=1"];

        Assert.Equal(1 + (Hours * 100 * (0.1 + 0.1)), Run(Pair, method, changes).Cost.Total, 0.5);
        Assert.Equal(Hours * 100 * (0.3 + 0.1), Run(Pair, method, [.. changes, "goals.reserve_kw=[10, 0]"]).Cost.Total, 1.0);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_standby_set_stops_within_its_least_time_where_a_tie_brings_the_grid_back(SolveMethod method)
    {
        var result = Run(
            Pair,
            method,
            "grid.0.available=[0, 1]",
            "grid.1.available=0",
            "network.lines.0.cost=1",
            "technologies.standby={type: generator, om_per_kwh: 0.3, emergency_only: true, min_load: 0.2, min_up_hours: 2}"
        );

        Assert.Equal(1 + (Hours * 100 * (0.3 + 0.1)), result.Cost.Total, 0.5);
    }

    [Fact]
    public void A_battery_that_a_tie_joins_to_the_grid_charges_past_the_kva_that_it_has_in_an_island()
    {
        var result = Run(
            Head
                + """
                grid: {node: north, tariff: t}
                technologies: {battery: {type: battery, charge_rate: 1, discharge_rate: 0.5, charge_efficiency: 0.5}}
                nodes: {north: {}, south: {loads: {electricity: [0, 100]}, power_factor: 0.9, existing: {battery: 200}}}
                network: {model: transport, lines: [{name: tie, from: north, to: south, kva: 900, cost: 1, lifetime: 1}]}
                """,
            SolveMethod.Whole,
            "tariffs.t.energy=[0.1, 0.9]"
        );

        // It takes 200 kW in the cheap hour, and gives 100 in the dear one.
        Assert.Equal(1 + (Hours * 200 * 0.1), result.Cost.Total, 0.5);
    }

    [Fact]
    public void A_source_that_is_not_bought_lets_no_part_ride_through_a_fault()
    {
        var result = Run(
            Head
                + """
                technologies: {engine: {type: generator, om_per_kwh: 0.2, unit_kw: 200, cost_per_kw: 1e6}}
                nodes: {plant: {existing: {engine: 200}}, camp: {loads: {electricity: 100}, candidates: {engine: {max_units: 1}}}}
                network:
                  model: transport
                  switching_hours: 0.5
                  lines:
                    - {name: main, from: plant, to: camp, switch: breaker, failures_per_year: 4, repair_hours: 2}
                    - {name: spare, from: plant, to: camp, switch: open}
                """,
            SolveMethod.Whole
        );

        // Four times a year the camp waits half an hour for the spare line.
        Assert.Equal(4 * 0.5, result.Reliability!.Total!.CustomerHours, 1e-6);
    }
}
