using Meshwatt.Domain;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;
using static Meshwatt.Tests.Auditing.WorkedPlan;

namespace Meshwatt.Tests.Auditing;

public class AcCheckTests
{
    private const string Load = "Load far - kw electricity";
    private const string Import = "Grid near grid kw electricity";

    private static readonly Site Site = Feeder.With(0);

    [Fact]
    public void An_exact_plan_passes_with_weighted_losses_and_the_error_of_its_voltages()
    {
        var site = Feeder.With(0, 0);
        var dispatch = Dispatch(
            site,
            (Load, [-475, -99]),
            (Import, [500, 100]),
            ("Branch far cable kw electricity", [475, 99]),
            ("Node far - voltage_pu", [0.952, 0.99])
        );

        var report = new AcCheck(site with { Network = site.Network with { Lines = [Feeder.Line with { Kva = 1000 }] } }).Report(
            [],
            dispatch
        );

        Assert.Empty(report.Findings);
        Assert.Equal(0.95, report.MinVoltage!.Value, 1e-9);
        Assert.Equal(1, report.MaxVoltage);
        Assert.Equal(0.5, report.MaxLoading, 1e-9);
        Assert.Equal(26 * 4380, report.LossKwh, 1e-3);
        Assert.Equal(0.002, report.MaxVoltageError, 1e-9);
        Assert.Equal(("far", "2017-01-01 00:00", "2017-01-01 00:30"), (report.Buses[1].Name, report.Buses[1].MinAt, report.Buses[1].MaxAt));
    }

    [Theory]
    [InlineData(524.3, false)]
    [InlineData(524.1, true)]
    [InlineData(525.7, false)]
    [InlineData(525.9, true)]
    public void Losses_may_be_wrong_by_three_per_cent_and_a_little(double importKw, bool flagged)
    {
        // 3% of 25 kW, 0.01% of 500 kW and 0.001 kW make 0.801 kW.
        var dispatch = Dispatch(Site, (Load, [-475]), ("Load near - kw electricity", [-25]), (Import, [importKw]));

        Assert.Equal(flagged ? [AcLimit.Imbalance] : [], new AcCheck(Site).Violations([], dispatch).Select(violation => violation.Kind));
        Assert.Empty(new AcCheck(Site with { Network = Site.Network with { Model = NetworkModel.Transport } }).Violations([], dispatch));
    }

    [Fact]
    public void Each_limit_gives_its_excess()
    {
        var site = Site with
        {
            Grid = [Feeder.Grid with { Kva = 400, ImportLimitKw = 550, ExportLimitKw = 0 }],
            Network = Site.Network with { Lines = [Feeder.Line with { Kva = 500 }] },
        };

        Assert.Equal(
            [
                (AcLimit.LowVoltage, "far", 0.01),
                (AcLimit.BranchLoading, "cable", 0.2),
                (AcLimit.GridLoading, "grid", 0.5),
                (AcLimit.GridImport, "grid", 50),
            ],
            Violations(site, (Load, [-564]), (Import, [600]))
        );
        Assert.Equal(
            [
                (AcLimit.HighVoltage, "far", 0.01),
                (AcLimit.BranchLoading, "cable", 0.272),
                (AcLimit.GridLoading, "grid", 0.5),
                (AcLimit.GridExport, "grid", 600),
            ],
            Violations(site, ("Device far pv kw electricity", [636]), (Import, [-600]))
        );
    }

    [Fact]
    public void A_rating_in_amps_limits_the_current()
    {
        // Fed at 1.04 pu, 400 pu of current is 416 kVA; as 230.94 A it is just within 231 A, though that is only 400.1 kVA at 1 pu.
        Site Rated(double amps) =>
            Site with
            {
                Grid = [Feeder.Grid with { Voltage = 1.04 }],
                Network = Site.Network with { Lines = [Feeder.Line with { Amps = amps }] },
            };

        Assert.Empty(Violations(Rated(231), (Load, [-400]), (Import, [416])));
        Assert.Equal(AcLimit.BranchLoading, Assert.Single(Violations(Rated(230), (Load, [-400]), (Import, [416]))).Kind);
    }

    [Fact]
    public void Two_connections_must_share_as_the_impedances_say()
    {
        var site = Site with
        {
            Grid = [Feeder.Grid, new() { Name = "second", Node = "other" }],
            Nodes = Site.Nodes.With("other", new()),
            Network = Site.Network with { Lines = [Feeder.Line, Feeder.Line with { Name = "tie", From = "other" }] },
        };

        Assert.Empty(Violations(site, (Load, [-950]), (Import, [509]), ("Grid other second kw electricity", [491])));
        Assert.Equal(
            [(AcLimit.Imbalance, "grid", 0.5), (AcLimit.Imbalance, "second", 0.5)],
            Violations(site, (Load, [-950]), (Import, [510]), ("Grid other second kw electricity", [490]))
        );
    }

    [Fact]
    public void In_an_outage_the_largest_forming_source_holds_its_planned_voltage()
    {
        var site = Feeder.With(0, 0, 0) with { Grid = [Feeder.Grid with { Available = new([1, 1, 0]) }] };
        PlannedSize[] sizes = [new("far", "engine") { Kw = 10 }, new("far", "pv") { Kw = 900 }, new("near", "engine") { Kw = 500 }];
        var lastStep = Dispatch(site, (Load, [-400]), ("Device near engine kw electricity", [416]), ("Node near - voltage_pu", [1.04]));

        var report = new AcCheck(site).Report(sizes, lastStep with { Schedule = new(site.Timeline, [new(2, 1, 1, [2])], true) });

        Assert.Empty(report.Findings);
        Assert.Equal(1, report.MinVoltage!.Value, 1e-9);
        Assert.Equal((1.04, "2017-01-01 01:00"), (report.MaxVoltage, report.Buses[0].MaxAt));
    }

    [Fact]
    public void Without_a_forming_source_the_largest_generation_is_the_reference() =>
        Assert.Equal(
            [(AcLimit.Imbalance, "far", 24.2015)],
            Violations(Site with { Grid = [] }, ("Load near - kw electricity", [-475]), ("Device far pv kw electricity", [475]))
        );

    [Fact]
    public void An_island_whose_load_is_all_unserved_is_dead()
    {
        var report = new AcCheck(Site with { Grid = [] }).Report(
            [],
            Dispatch(Site, (Load, [-9000]), ("Unserved far - kw electricity", [9000]))
        );

        Assert.True(report.Passed);
        Assert.Null(report.MinVoltage);
    }

    [Fact]
    public void One_bus_has_only_its_grid_limits_checked()
    {
        var site = Site with { IsCollapsed = true, Grid = [Feeder.Grid with { Voltage = 1.07, Kva = 40 }] };

        Assert.Equal([(AcLimit.GridLoading, "grid", 0.25)], Violations(site, (Load, [-30]), ("Load far - kvar", [-40]), (Import, [30])));
    }

    [Fact]
    public void Many_violations_make_one_finding_for_each_limit()
    {
        var site = Feeder.With(0, 0, 0);

        var report = new AcCheck(site).Report([], Dispatch(site, (Load, [-564, -900, -475]), (Import, [600, 1000, 475])));

        Assert.Equal(
            [
                "2017-01-01 00:30: the voltage at far is 0.9000 pu, below the limit of 0.95 (the worst of 2 steps)",
                "2017-01-01 01:00: the network fed by grid loses 25 kW, but the plan has 0 kW",
            ],
            report.Findings
        );
    }

    [Fact]
    public void Threads_share_one_check()
    {
        var check = new AcCheck(Site);

        Parallel.For(0, 2000, i =>
        {
            var drop = 0.06 + (i * 1e-4);
            var violations = check.Violations([], Dispatch(Site, (Load, [-10_000 * drop * (1 - drop)]), (Import, [10_000 * drop])));
            Assert.Equal(drop - 0.05, Assert.Single(violations).Excess, 1e-9);
        });
    }

    private static Dispatch Dispatch(Site site, params (string Key, double[] Values)[] traces) =>
        new(Schedule.Year(site.Timeline), traces.ToDictionary(trace => Key(trace.Key), trace => trace.Values));

    private static (AcLimit Kind, string Name, double Excess)[] Violations(Site site, params (string Key, double[] Values)[] traces) =>
        [
            .. new AcCheck(site)
                .Violations([], Dispatch(site, traces))
                .Select(violation => (violation.Kind, violation.Name, Math.Round(violation.Excess, 6))),
        ];
}
