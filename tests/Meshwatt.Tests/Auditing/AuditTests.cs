using System.Collections.Immutable;
using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Technologies;
using NodaTime;
using static Meshwatt.Tests.Auditing.WorkedPlan;

namespace Meshwatt.Tests.Auditing;

public class AuditTests
{
    /// <summary>Changes to the worked plan or its case, by the finding that each must cause.</summary>
    private static readonly Dictionary<string, Func<PlanResult, PlanResult>> Faults = new()
    {
        ["no dispatch"] = r => r with { Operation = null },
        ["co2_kg is NaN"] = r => r with { Co2Kg = double.NaN },
        ["co2_kg is 604440, above goals.max_co2_kg"] = r => r.WithSite(site => site with { Goals = new() { MaxCo2Kg = 604_430 } }),
        ["the bound is 320000, above cost.total"] = r => r with { Proof = r.Proof! with { Bound = 320_000 } },
        ["above the bound plus the reported gap"] = r => r with { Proof = r.Proof! with { Gap = 0.001 } },
        ["energy.import_kwh is 1,"] = r => r with { Energy = r.Energy! with { ImportKwh = 1 } },
        ["energy.export_kwh is 1,"] = r => r with { Energy = r.Energy! with { ExportKwh = 1 } },
        ["energy.loss_kwh is 1,"] = r => r with { Energy = r.Energy! with { LossKwh = 1 } },
        ["energy.pipe_loss_kwh is 1,"] = r => r with { Energy = r.Energy! with { PipeLossKwh = 1 } },
        ["energy.fuel_kwh is 1,"] = r => r with { Energy = r.Energy! with { FuelKwh = 1 } },
        ["energy.unserved_kwh is 1,"] = r => r with { Energy = r.Energy! with { UnservedKwh = 1 } },
        ["pv at a is among the sizes 0 times"] = r => r with { Sizes = [.. r.Sizes.Where(size => size.Technology != "pv")] },
        ["chp at a is among the sizes 2 times"] = r => r with { Sizes = [.. r.Sizes, r.Sizes[0]] },
        ["pv at b has a size, but"] = r => r with { Sizes = [.. r.Sizes, new("b", "pv") { Kw = 1 }] },
        ["more of boiler at a is bought, but it is no candidate"] = r => r.WithSize("boiler", size => size with { Kw = 101, NewKw = 1 }),
        ["the new kW of boiler at a is -1, below zero"] = r => r.WithSize("boiler", size => size with { Kw = 99, NewKw = -1 }),
        ["the new kWh of battery at b is 100, but the audit finds 80"] = r => r.WithSize("battery", size => size with { NewKwh = 100 }),
        ["the kW of battery at b is 60, but the audit finds 50"] = r => r.WithSize("battery", size => size with { Kw = 60 }),
        ["the investment of pv at a is 64000, but the audit finds 65000"] = r =>
            r.WithSize("pv", size => size with { Investment = 64_000 }),
        ["the number of units of chp at a is 3"] = r => r.WithSize("chp", size => size with { Units = 3 }),
        ["kW of chp at a, which comes in whole units, is 100"] = r => r.WithTechnology<Generator>("chp", chp => chp with { UnitKw = 60 }),
        ["kWh of battery at b, which comes in whole units, is 80"] = r =>
            r.WithTechnology<Battery>("battery", store => store with { UnitKwh = 50 }),
        ["is 80, below min_kw (90)"] = r => r.WithTechnology<Photovoltaic>("pv", pv => pv with { MinKw = 90 }),
        ["is 80, below min_kwh (90)"] = r => r.WithTechnology<Battery>("battery", store => store with { MinKwh = 90 }),
        ["above max_kw (79)"] = r => r.WithNode("a", node => node with { Candidates = node.Candidates.With("pv", new() { MaxKw = 79 }) }),
        ["above max_kwh (79)"] = r =>
            r.WithNode("b", node => node with { Candidates = node.Candidates.With("battery", new() { MaxKwh = 79 }) }),
        ["above max_units (1)"] = r =>
            r.WithNode("a", node => node with { Candidates = node.Candidates.With("chp", new() { MaxUnits = 1 }) }),
        ["roof area used at a is 420"] = r => r.WithNode("a", node => node with { RoofM2 = 419 }),
        ["no rules for boiler, a Reactor"] = r => r.WithTechnology<Boiler>("boiler", _ => new Reactor()),
        ["12:30: the output of pv at a is 80, above its yield (40)"] = r =>
            r.WithTechnology<Photovoltaic>("pv", pv => pv with { Available = 0.5 }),
        ["12:00: the output of chp at a is 100, above its available size (40) (the worst of 2 steps)"] = r =>
            r.WithTechnology<Generator>("chp", chp => chp with { Available = 0.4 }),
        ["the output of pump at b is 40, above"] = r => r.WithTechnology<HeatPump>("pump", pump => pump with { Available = new([0.5, 1]) }),
        ["the output of pump at b is 20, above"] = r => r.WithTechnology<HeatPump>("pump", pump => pump with { Available = new([1, 0.3]) }),
        ["the steam of pump at b is 0, but its operation gives -30"] = r =>
            r.WithTechnology<HeatPump>("pump", pump => pump with { Input = "steam" }),
        ["pump reverse_cooling_kw at b is 20, but nothing"] = r =>
            r.WithTechnology<HeatPump>("pump", pump => pump with { CoolingCop = null }),
        ["the heat of chp at a is 50, above what can be recovered (45)"] = r =>
            r.WithTechnology<Generator>("chp", chp => chp with { HeatPerKwh = 0.9 }),
        ["the kVA of chp at a is 104.4031, above its rating (104)"] = r =>
            r.WithTechnology<Generator>("chp", chp => chp with { KvaPerKw = 1.04 }),
        ["the kvar of chp at a is 30, but it runs at unity"] = r => r.WithTechnology<Generator>("chp", chp => chp with { KvaPerKw = null }),
        ["the charging of battery at b is 40, above its power (30)"] = r =>
            r.WithTechnology<Battery>("battery", store => store with { ChargeRate = 0.3 }),
        ["the discharging of tank at b is 10, above its power (5)"] = r =>
            r.WithTechnology<HeatStorage>("tank", store => store with { Available = 0.5 }),
        ["is 35, below min_soc (40)"] = r => r.WithTechnology<Battery>("battery", store => store with { MinSoc = 0.4 }),
        ["is 50, above max_soc (40)"] = r => r.WithTechnology<Battery>("battery", store => store with { MaxSoc = 0.4 }),
        ["storage never does both"] = r => r.WithTrace("Device b tank charge_kw", 0, 3).WithTrace("Device b tank discharge_kw", 10, 3),
        ["the final content of tank at b is 15, but the audit finds 20"] = r => WithTank(r, 0.5, null),
        ["12:00: the content of tank at b is 15, but its charging and losses leave 10"] = r => WithTank(r, null, 0.375),
        ["the content of battery at b is 35, but its charging and losses leave 21.5"] = r =>
            r with
            {
                Operation = r.Operation! with { Schedule = new(r.Site.Timeline, [new(0, 1, 8760, [0]), new(1, 1, 8760, [1])], true) },
            },
        ["a load without a price must be met"] = r => r.WithNode("b", node => node with { LostLoadPerKwh = Map<double>() }),
        ["the unserved electricity at b is 41, above the load (40)"] = r => r.WithTrace("Unserved b - kw electricity", 20, 41),
        ["the load's kvar at b is 150, but its power factor gives 0"] = r => r.WithNode("b", node => node with { PowerFactor = 1 }),
        ["the grid is out"] = r => r.WithGrid(grid => grid with { Available = new([1, 0]) }),
        ["above its kva (143)"] = r => r.WithGrid(grid => grid with { Kva = 143 }),
        ["above import_limit_kw (95)"] = r => r.WithGrid(grid => grid with { ImportLimitKw = 95 }),
        ["above export_limit_kw (33)"] = r => r.WithGrid(grid => grid with { ExportLimitKw = 33 }),
        ["tariff t allows none"] = r => r.WithSite(site => site with { Tariffs = Map(("t", site.Tariffs["t"] with { Export = null })) }),
        ["cost.energy is 42048, but the audit finds 0"] = r => r.WithGrid(grid => grid with { Tariff = null }),
        ["the kVA in branch cable is 238.5624"] = r =>
            r.WithNetwork(network => network with { Lines = [network.Lines[0] with { Kva = 238 }] }),
        ["the kW leaving branch cable is 194, above what enters (193)"] = r => r.WithTrace("Branch a cable kw electricity", -193, -96),
        ["the kW leaving branch cable is 194, but it is lossless"] = r =>
            r.WithNetwork(network => network with { Model = NetworkModel.Transport }),
        ["the voltage at b is 0.94, below"] = r => r.WithTrace("Node b - voltage_pu", 0.94, 1),
        ["the voltage at b is 1.06, above"] = r => r.WithTrace("Node b - voltage_pu", 1, 1.06),
        ["entering pipe main is 100, above its kw (99)"] = r =>
            r.WithNetwork(network => network with { Pipes = [network.Pipes[0] with { Kw = 99 }] }),
        ["leaving pipe main is 90, but its loss leaves 80"] = r =>
            r.WithNetwork(network => network with { Pipes = [network.Pipes[0] with { Loss = 0.2 }] }),
        ["the trace pipe main heat kw at a is -100, but nothing"] = r =>
            r.WithNetwork(network => network with { Heat = HeatSharing.Shared }),
        ["the steam used as heat at b is -5, below zero"] = r =>
            r.WithTrace("Downgrade b steam kw steam", 5, 0).WithTrace("Downgrade b steam kw heat", -5, 0),
        ["the supply of heat at a is 101, but its use is 100"] = r => r.WithTrace("Device a boiler kw heat", 41, 20),
        ["the supply of reactive power at a is 137"] = r => r.WithTrace("Grid a grid kvar", 107, 31),
        ["the trace device boiler electricity kw at a is 5, but nothing"] = r => r.WithTrace("Device a boiler kw electricity", 5, 0),
        ["pv electricity kw at a does not have a number"] = r => r.WithTrace("Device a pv kw electricity", 0, double.NaN),
        ["chp kvar at a does not have a number"] = r => r.WithTrace("Device a chp kvar", 30),
    };

    public static TheoryData<string> Findings => [.. Faults.Keys];

    [Fact]
    public void The_worked_plan_passes()
    {
        var report = Audit.Run(Result);

        Assert.Empty(report.Findings);
        Assert.True(report.Checks > 2 * Result.Operation!.Traces.Count);
    }

    [Theory]
    [MemberData(nameof(Findings))]
    public void A_fault_is_found_and_named(string finding) =>
        Assert.Contains(Audit.Run(Faults[finding](Result)).Findings, text => text.Contains(finding, StringComparison.Ordinal));

    [Fact]
    public void No_power_or_content_can_change_by_ten_watts_unnoticed()
    {
        foreach (var (key, values) in Result.Operation!.Traces.Where(trace => trace.Key.Quantity != Quantity.Voltage))
        {
            foreach (var (first, second) in new (double, double)[] { (0.01, 0), (-0.01, 0), (0, 0.01), (0, -0.01) })
            {
                var changed = Result with
                {
                    Operation = Result.Operation with
                    {
                        Traces = Result.Operation.Traces.With(key, [values[0] + first, values[1] + second]),
                    },
                };
                Assert.Contains(Audit.Run(changed).Findings, finding => finding.StartsWith("2017-01-02 12:", StringComparison.Ordinal));
            }
        }
    }

    [Fact]
    public void No_cost_can_change_by_one_unnoticed()
    {
        var categories = Enum.GetValues<CostCategory>();
        Assert.All(categories, changed =>
            Assert.StartsWith(
                "cost.",
                Assert.Single(
                    Audit
                        .Run(
                            Result with
                            {
                                Cost = new(
                                    categories.Select(category => (category, Result.Cost![category] + (category == changed ? 1 : 0)))
                                ),
                            }
                        )
                        .Findings
                ),
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void A_solvers_rounding_passes() =>
        Assert.Empty(Audit.Run(Result.WithTrace("Device a pv kw electricity", -1e-5, 80.00005)).Findings);

    [Theory]
    [InlineData(100, true, null)]
    [InlineData(99, true, "above its rating (123.75)")]
    [InlineData(100, false, "it runs at unity power factor")]
    public void A_source_that_forms_a_pooled_island_has_a_quarter_more_kva(double kw, bool forms, string? finding)
    {
        var site = new Site
        {
            Timeline = new(new LocalDateTime(2017, 1, 1, 0, 0), 1, 60),
            Grid =
            [
                new()
                {
                    Name = "grid",
                    Node = "a",
                    Available = 0,
                },
            ],
            Technologies = Map<Technology>(("engine", new Generator { GridForming = forms })),
            Nodes = Map(
                ("a", new Node { Existing = Map(("engine", new Existing { Kw = kw })) }),
                ("b", new Node { Loads = Map<Series>(("electricity", 75)), PowerFactor = 0.6 })
            ),
        };
        var result = Planning.Plans.Blank(site) with
        {
            Sizes = [new("a", "engine") { Kw = kw }],
            Operation = new(Schedule.Year(site.Timeline), new Dictionary<TraceKey, double[]>()),
        };

        var findings = Audit
            .Run(
                result
                    .WithTrace("Device a engine kw electricity", 75)
                    .WithTrace("Device a engine kvar", 100)
                    .WithTrace("Load b - kw electricity", -75)
                    .WithTrace("Load b - kvar", -100)
            )
            .Findings;

        string?[] expected = [finding, forms ? null : "no grid_forming source to follow"];
        Assert.Equal(expected.OfType<string>().Count(), findings.Count);
        Assert.All(expected.OfType<string>(), end => Assert.Contains(findings, text => text.EndsWith(end, StringComparison.Ordinal)));
    }

    private static PlanResult WithTank(PlanResult result, double? initial, double? final) =>
        result.WithNode("b", node =>
            node with
            {
                Existing = node.Existing.With("tank", node.Existing["tank"] with { InitialSoc = initial, FinalSoc = final }),
            }
        );

    private sealed record Reactor : Technology
    {
        internal override ImmutableArray<Port> Ports => [new(Carrier.Heat, PortKind.Output)];

        internal override void Check(Site site, IFindings findings) => throw new NotSupportedException();
    }
}
