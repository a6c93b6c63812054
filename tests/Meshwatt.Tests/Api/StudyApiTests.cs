using System.Globalization;
using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Demand;

namespace Meshwatt.Tests.Api;

/// <summary>Each study of one site, through public types only.</summary>
public sealed class StudyApiTests : IDisposable
{
    /// <summary>A kW of PV costs 50 a year, and saves 876 times its yield until it meets the load: at 200 kW, or 400 when dull.</summary>
    internal const string Shop = """
        format: 1
        time: {hours: 24}
        finance: {discount_rate: 0}
        tariffs: {flat: {energy: 0.1}}
        grid: {tariff: flat, co2_kg_per_kwh: 0.5}
        technologies: {pv: {type: pv, yield: 0.5, cost_per_kw: 1000}}
        nodes: {shop: {loads: {electricity: 100}, candidates: [pv]}}
        scenarios: {bright: {}, dull: {set: {technologies.pv.yield: 0.25}}}
        """;

    internal static readonly PlanOptions Exact = new() { Gap = 1e-6, Threads = 1 };

    private readonly Case shop = Case.Parse(Shop);
    private readonly Scratch scratch = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_case_gives_its_variants_and_its_own_changes_win_over_a_scenario()
    {
        static double PvKw(Case site) => Planner.Plan(site, Exact, null, Token).Size("shop", "pv").Kw;

        Assert.Equal(["bright", "dull"], shop.Scenarios);
        Assert.Equal(400, PvKw(shop.InScenario("dull")), 0.01);
        Assert.Equal(1000, PvKw(shop.With("technologies.pv.yield=0.1").InScenario("dull")), 0.01);
        Assert.Equal(1000, PvKw(shop.InScenario("dull").With("technologies.pv.yield=0.1")), 0.01);
        Assert.Contains("did you mean 'dull'?", Assert.Throws<CaseException>(() => shop.InScenario("dul")).Message);
    }

    [Fact]
    public void A_variant_of_a_parsed_case_finds_its_files()
    {
        scratch.Write("load.csv", string.Join('\n', Enumerable.Repeat(70, 24)));

        var site = Case.Parse(Shop, scratch.Folder).With("nodes.shop.loads.electricity=load.csv");

        Assert.Equal(70 * 24 * 0.1, Planner.Bill(site).Cost.Total, 1e-6);
    }

    [Theory]
    [InlineData(1000, null, 400)] // Beyond 200 kW, a kW saves 219 when dull, so 109.5 on average.
    [InlineData(3000, null, 200)]
    [InlineData(3000, 1.0, 400)]
    public void One_design_serves_all_scenarios(int costPerKw, double? riskWeight, double kw)
    {
        var scenarios = ScenarioSet.Read(shop.With($"technologies.pv.cost_per_kw={costPerKw}"), riskWeight);

        Assert.Equal(kw, Planner.PlanAcrossScenarios(scenarios, Exact, null, Token).Size("shop", "pv").Kw, 0.01);
    }

    [Fact]
    public void The_model_is_written_as_mps()
    {
        using var text = new StringWriter();

        Planner.WriteMps(shop, Exact, text);

        Assert.All(["ROWS", "COLUMNS", "pv", "ENDATA"], part => Assert.Contains(part, text.ToString()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_design_is_dispatched_on_the_case_that_it_was_planned_on(bool isSaved)
    {
        var site = Case.Load(scratch.Write("shop.yaml", Shop));
        var plan = Planner.Plan(site.With("nodes.shop.loads.electricity=50"), Exact, null, Token);
        var design = isSaved ? PlannedDesign.Load(scratch.Write("result.json", plan.ToJson())) : PlannedDesign.Of(plan);

        var asPlanned = Planner.Dispatch(site, new() { Design = design }, Exact, null, Token);
        var asWritten = Planner.Dispatch(design.CaseFor(site, asWritten: true), new() { Design = design }, Exact, null, Token);

        Assert.Equal(0, asPlanned.Energy.ImportKwh, 0.01);
        Assert.Contains(asPlanned.Warnings, warning => warning.Contains("planned with --set nodes.shop", StringComparison.Ordinal));
        Assert.Equal(50 * 24, asWritten.Energy.ImportKwh, 0.01);
        Assert.Equal(isSaved ? ["shop.yaml", "result.json"] : ["shop.yaml"], asWritten.Inputs!.Files.Select(file => file.Path));
    }

    [Fact]
    public void A_dispatch_goes_on_from_the_state_that_another_left()
    {
        var morning = Planner.Dispatch(shop, new() { Hours = 9 }, Exact, null, Token);
        var next = new DispatchOptions { State = DispatchState.After(morning) };

        Assert.Equal(9 * 10, morning.Cost.Total, 1e-6);
        Assert.Equal(15 * 10, Planner.Dispatch(shop, next, Exact, null, Token).Cost.Total, 1e-6);
        var tooLong = Assert.Throws<UsageException>(() => Planner.Dispatch(shop, next with { Hours = 16 }, Exact, null, Token));
        Assert.StartsWith("the run would end at 2017-01-02 01:00", tooLong.Message);
    }

    [Fact]
    public void The_loads_as_they_are_are_billed_solved_and_checked()
    {
        Assert.Equal(240, Planner.Bill(shop).Cost.Total, 1e-6);
        Assert.Equal(2400, Planner.PowerFlow(shop).Energy.ImportKwh, 1e-6);
        Assert.Equal(876_000, Planner.Check(shop).Loads.Single().AnnualKwh, 1e-3);
    }

    [Fact]
    public void Hosting_capacity_is_what_the_load_and_the_export_limit_take()
    {
        var site = shop.With("grid.export_limit_kw=50", "tariffs.flat.export=0");

        Assert.Equal((100 + 50) / 0.5, Planner.Hosting(site, null, Exact, Token).Hosting.Placed.Kw!.Value, 1.0);
        var unknown = Assert.Throws<UsageException>(() => Planner.Hosting(site, new() { Technology = "pvv" }, Exact, Token));
        Assert.Equal("--pv cannot be 'pvv'; did you mean 'pv'?", unknown.Message);
    }

    [Fact]
    public void A_full_battery_carries_the_critical_load_for_its_energy()
    {
        var site = shop.With(
            "technologies.store={type: battery, c_rate: 1, discharge_efficiency: 1, min_soc: 0, grid_forming: true}",
            "nodes.shop.existing={store: 300}",
            "nodes.shop.critical=1"
        );

        Assert.Equal(3, Planner.Reliability(site, new() { LongestHours = 12 }, Exact, Token).Survival.Worst.Hours, 0.01);
        var stopped = Assert.Throws<NoPlanException>(() => Planner.Reliability(site, null, Exact, new(canceled: true)));
        Assert.Equal(NoPlanReason.Stopped, stopped.Reason);
    }

    /// <summary>The zone gains 30 kW and its band holds 200 kWh. Cooling costs 0.025 until noon and 0.075 after.</summary>
    [Fact]
    public void Thermostats_cool_ahead_of_the_dear_hours()
    {
        const string Node = "nodes: {a: {existing: {chiller: 500}, zones: {z: {kwh_per_c: 100, gains_kw: 30, min_c: 22, max_c: 24}}}}";

        var result = Planner.Thermostats(
            Case.Parse("format: 1\ntime: {hours: 24}\n" + Runs.DearAfternoon + Runs.Plant + Node),
            Exact,
            Token
        );

        Assert.Equal(36, result.Hvac.Setback.Cost, 1e-4);
        Assert.Equal(36 - (200 * 0.05), result.Hvac.Optimal.Cost, 1e-4);
    }

    /// <summary>The log is that of a zone with 2 kW/°C and 40 kWh/°C, solved exactly over each hour.</summary>
    [Fact]
    public void A_zone_is_learnt_from_its_log()
    {
        List<string> rows = ["time,inside,outside,heat"];
        var inside = 20.0;
        for (var hour = 0; hour < 24 * 28; hour++)
        {
            var (outside, heat) = (5 + (6 * Math.Sin(hour / 11.0)), 15.0 * (hour * hour % 7 % 4));
            rows.Add(string.Create(CultureInfo.InvariantCulture, $"{new DateTime(2024, 1, 1).AddHours(hour):s},{inside},{outside},{heat}"));
            var steady = outside + (heat / 2);
            inside = steady + ((inside - steady) * Math.Exp(-2.0 / 40));
        }

        var columns = new ZoneFitOptions
        {
            Temperature = "inside",
            Outdoor = "outside",
            Heat = "heat",
            Cooling = "none",
            Unit = "kW",
        };
        var fit = Planner.FitZone(scratch.Write("log.csv", string.Join('\n', rows)), columns);

        Assert.Equal(40 / 2, fit.Physical!.TimeConstantHours, 1.0);
    }

    [Fact]
    public void Options_out_of_range_are_refused_by_name()
    {
        (string Name, Func<object> Study)[] studies =
        [
            ("Hours", () => Planner.Dispatch(shop, new() { Hours = double.NaN }, null, null, Token)),
            ("RollHours", () => Planner.Dispatch(shop, new() { RollHours = 0 }, null, null, Token)),
            ("LongestHours", () => Planner.Reliability(shop, new() { LongestHours = -1 }, null, Token)),
            ("riskWeight", () => ScenarioSet.Read(shop, riskWeight: 2)),
            ("StepMinutes", () => Planner.FitZone("log.csv", new() { StepMinutes = 7 })),
            ("Varied", () => Planner.Sweep(shop, new(), cancellationToken: Token)),
            ("Points", () => Planner.Pareto(shop, new() { Points = 1 }, cancellationToken: Token)),
            ("Within", () => Planner.Alternatives(shop, new() { Within = 5 }, cancellationToken: Token)),
        ];

        Assert.All(studies, each => Assert.Throws<ArgumentOutOfRangeException>(each.Name, each.Study));
    }
}
