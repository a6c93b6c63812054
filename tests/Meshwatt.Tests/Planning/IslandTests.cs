using Meshwatt.Results;

namespace Meshwatt.Tests.Planning;

public sealed class IslandTests
{
    private const string Clinic =
        Plans.OneDay
        + """
            tariffs: {t: {energy: 0.1}}
            grid: {tariff: t}
            fuels: {diesel: {price: 0.01}, gas: {price: 0.02}}
            technologies:
              battery: {type: battery, cost_per_kwh: 300, cost_per_kw: 100}
              engine: {type: generator, fuel: diesel, efficiency: 0.25, emergency_only: true, cost_per_kw: 500}
              boiler: {type: boiler, fuel: gas, efficiency: 1}
              tank: {type: heat-storage, c_rate: 1, cost_per_kwh: 20}
              pv: {type: pv, yield: 1, cost_per_kw: 100}
            nodes:
              clinic: {loads: {electricity: 100}, candidates: [battery, engine]}
            goals: {island_hours: 10}
            """;

    public static TheoryData<SolveMethod> Methods => Plans.Methods;

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_emergency_engine_is_bought_but_never_runs_beside_the_grid(SolveMethod method)
    {
        // Its power would cost 0.04, well under the grid's 0.10.
        var result = Plans.Run(Clinic, method);

        Assert.Equal(100, result.Size("clinic", "engine").Kw, 1e-3);
        Assert.Equal(87_600 + (100 * 500 / 20.0), result.Cost.Total, 0.1);
        Assert.Equal(10, result.Survival!.Worst.Hours);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_battery_makes_up_what_the_fuel_on_site_cannot(SolveMethod method)
    {
        // The fuel gives 600 of the 1,000 kWh, most cheaply at a steady 60 kW.
        var result = Plans.Run(Clinic, method, "fuels.diesel.on_site_kwh=2400", "technologies.battery.cost_per_kw=0");

        Assert.Equal(60, result.Size("clinic", "engine").Kw, 1e-2);
        Assert.Equal(400, result.Size("clinic", "battery").Kwh!.Value, 1e-2);
    }

    [Theory]
    [InlineData(SolveMethod.Whole, 15, 25)]
    [InlineData(SolveMethod.Decomposed, 15, 25)]
    [InlineData(SolveMethod.Whole, 90, 150)]
    public void A_battery_bridges_an_engines_start_at_full_power(SolveMethod method, int minutes, double kwh)
    {
        var result = Plans.Run(Clinic, method, $"technologies.engine.start_minutes={minutes}");

        Assert.Equal(kwh, result.Size("clinic", "battery").Kwh!.Value, 1e-2);
        Assert.Equal(100, result.Size("clinic", "battery").Kw, 1e-2);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Critical_heat_needs_a_tank_when_the_gas_fails_with_the_grid(SolveMethod method)
    {
        string[] heated =
        [
            "nodes.clinic.loads.heat=200",
            "nodes.clinic.existing={boiler: 300}",
            "nodes.clinic.candidates=[engine, tank]",
            "nodes.clinic.critical={heat: 0.25}",
        ];

        Assert.Equal(0, Plans.Run(Clinic, method, heated).Size("clinic", "tank").Kwh!.Value, 1e-3);
        Assert.Equal(
            10 * 50,
            Plans.Run(Clinic, method, [.. heated, "fuels.gas.available_in_outage=false"]).Size("clinic", "tank").Kwh!.Value,
            1e-2
        );
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_charge_that_an_outage_needs_is_not_traded(SolveMethod method)
    {
        // Two hours take 200 of its 300 kWh, and an outage may start at any time, so only 100 kWh a day move from 0.10 to 0.50.
        var result = Plans.Run(
            Clinic,
            method,
            "goals.island_hours=2",
            "nodes.clinic.candidates=[]",
            "nodes.clinic.existing={battery: {kwh: 300, kw: 100}}",
            "tariffs.t.energy=[{rate: 0.5, hours: [12, 18]}, {rate: 0.1}]"
        );

        Assert.Equal(365 * ((600 * 0.5) + (1800 * 0.1) - (100 * 0.4)), result.Cost.Total, 0.5);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_outage_wraps_round_the_horizon_and_keeps_a_transformers_rating(SolveMethod method)
    {
        // The 300 kW of 23:00 and 00:00 fall in one outage, and only 120 kW of the depot's battery reach the clinic.
        double[] load = [300, .. Enumerable.Repeat(0.0, 22), 300];
        var result = Plans.Run(
            Clinic,
            method,
            "goals.island_hours=2",
            $"nodes.clinic.loads.electricity={Plans.List(load)}",
            "nodes.clinic.candidates=[battery]",
            "nodes.depot={existing: {battery: {kwh: 5000, kw: 500}}}",
            "network={model: transport, transformers: [{from: depot, to: clinic, kva: 120}]}"
        );

        Assert.Equal(2 * 180, result.Size("clinic", "battery").Kwh!.Value, 1e-2);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Panels_alone_form_no_island(SolveMethod method)
    {
        var result = Plans.Run(Clinic, method, "nodes.clinic.candidates=[pv, engine]", "technologies.engine.unit_kw=20");

        Assert.Equal(1, result.Size("clinic", "engine").Units!.Value, 1e-6);
        Assert.Equal(10, result.Survival!.Worst.Hours);
    }

    [Theory]
    [InlineData(SolveMethod.Whole, 1, 0)]
    [InlineData(SolveMethod.Whole, 10, 50_000)]
    [InlineData(SolveMethod.Decomposed, 1, 0)]
    [InlineData(SolveMethod.Decomposed, 10, 50_000)]
    public void The_cost_of_islanding_is_paid_only_where_the_island_is_worth_it(SolveMethod method, double lostLoad, double capital)
    {
        // An hour a day without the grid loses 36,500 kWh, against 50,000 a year for the controls.
        var result = Plans.Run(
            Clinic,
            method,
            "goals={}",
            "grid.islanding_cost=1000000",
            $"grid.available={Plans.List([0, .. Enumerable.Repeat(1.0, 23)])}",
            "nodes.clinic.candidates=[]",
            "nodes.clinic.existing={engine: 100}",
            $"nodes.clinic.lost_load_per_kwh={Plans.List([lostLoad]).Replace("[", "{electricity: ", StringComparison.Ordinal).Replace(']', '}')}"
        );

        Assert.Equal(capital, result.Cost[CostCategory.Capital], 0.01);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_planned_outage_burns_only_the_fuel_on_site(SolveMethod method)
    {
        // From 22:00 to 02:00 the load is 400 kWh, and the fuel gives 250.
        var result = Plans.Run(
            Clinic,
            method,
            "goals={}",
            "fuels.diesel.on_site_kwh=1000",
            $"grid.available={Plans.List([0, 0, .. Enumerable.Repeat(1.0, 20), 0, 0])}",
            "nodes.clinic.candidates=[]",
            "nodes.clinic.existing={engine: 100}",
            "nodes.clinic.lost_load_per_kwh={electricity: 5}"
        );

        Assert.Equal(365 * 150, result.Energy.UnservedKwh, 0.01);
    }

    [Fact]
    public void The_all_year_island_serves_the_critical_load_without_the_grid()
    {
        var result = Plans.Run(
            Clinic,
            SolveMethod.Auto,
            "goals={island_all_year: true}",
            "nodes.clinic.critical=0.4",
            "grid.islanding_cost=20000"
        );

        Assert.Equal(0, result.Energy.ImportKwh);
        Assert.Equal((40 * 500 / 20.0) + (20_000 / 20.0) + (40 * 8760 * 0.04), result.Cost.Total, 0.1);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_outage_that_cannot_be_survived_is_named(SolveMethod method)
    {
        var error = Assert.Throws<NoPlanException>(() => Plans.Run(Clinic, method, "nodes.clinic.candidates={battery: {max_kwh: 700}}"));

        Assert.Equal(NoPlanReason.Infeasible, error.Reason);
        Assert.Matches(
            @"goals.island_hours asks for 10 hours, .* from 2017-01-01 \d\d:00 is 30\d(\.\d+)? kWh short of critical electricity, most of it at clinic.*max_kwh of battery",
            error.Message
        );
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_renewable_share_is_of_the_electricity_used(SolveMethod method)
    {
        // A fifth of 2,400 kWh a day, in six hours of sun. Exports do not count.
        var result = Plans.Run(
            Clinic,
            method,
            "goals={min_renewable_share: 20%}",
            "tariffs.t.export=0",
            "nodes.clinic.candidates=[pv]",
            $"technologies.pv={{type: pv, yield: {Plans.Sun}, cost_per_kw: 9000}}"
        );

        Assert.Equal(80, result.Size("clinic", "pv").Kw, 1e-3);
        Assert.Equal(0.2, result.Goals.Single().Reached!.Value, 1e-6);

        // The whole load would take 400 kW, each costing 450 a year and saving 219.
        Assert.Equal(400 * (450 - 219), result.Goals.Single().MarginalCost!.Value, 1.0);
    }

    [Fact]
    public void A_share_that_mean_days_flatter_is_kept_over_the_whole_horizon()
    {
        // Sunny and dark days alternate, and panels above the load are curtailed. Their mean day hides that.
        double[] sun =
        [
            .. Enumerable
                .Range(0, 14 * 24)
                .Select(step =>
                    step % 24 is >= 10 and < 16
                        ? step / 24 % 2 == 0
                            ? 1
                            : 0.2
                        : 0
                ),
        ];
        var result = Plans.Screen(
            Clinic,
            SolveMethod.Auto,
            "time={hours: 336, days: typical}",
            "goals={min_renewable_share: 0.18}",
            "nodes.clinic.candidates=[pv]",
            $"technologies.pv={{type: pv, yield: {Plans.List(sun)}, cost_per_kw: 9000}}"
        );

        // Two days need 864 kWh. The sunny one gives 600 at most, so the dark one takes 220 kW.
        Assert.InRange(result.Size("clinic", "pv").Kw, 220 - 1e-3, 240);
    }
}
