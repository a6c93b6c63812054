using System.Globalization;
using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Studies.PowerFlows;
using Meshwatt.Tests.Auditing;
using static Meshwatt.Tests.Auditing.WorkedPlan;

namespace Meshwatt.Tests.Studies;

public class PowerFlowStudyTests
{
    [Fact]
    public void It_reports_the_horizon_as_it_is_with_exact_traces()
    {
        var result = PowerFlowStudy.Run(Feeder.With(475, 99));

        Assert.Empty(result.AcFlow.Findings);
        Assert.Empty(result.Warnings);
        Assert.Equal(300, result.Energy.ImportKwh, 1e-6);
        Assert.Equal(13, result.Energy.LossKwh, 1e-6);
        Assert.Equal([0.95, 0.99], Rounded(result.Operation!.Traces[Key("Node far - voltage_pu")]));
        Assert.Equal([-500, -100], Rounded(result.Operation.Traces[Key("Branch near cable kw electricity")]));
        Assert.Equal([475, 99], Rounded(result.Operation.Traces[Key("Branch far cable kw electricity")]));
    }

    [Fact]
    public void The_power_factor_loads_a_transformer()
    {
        var site = Feeder.With(480);
        var result = PowerFlowStudy.Run(
            site with
            {
                Nodes = site.Nodes.With("far", site.Nodes["far"] with { PowerFactor = 0.8 }),
                Network = new()
                {
                    Transformers =
                    [
                        new()
                        {
                            Name = "t",
                            From = "near",
                            To = "far",
                            Kva = 500,
                            Tap = 0.96,
                        },
                    ],
                },
            }
        );

        Assert.Equal("2017-01-01 00:00: branch t carries 120% of its rating", Assert.Single(result.AcFlow.Findings));
        Assert.Equal(1 / 0.96, result.AcFlow.MaxVoltage!.Value, 1e-5);
        Assert.Equal(360, result.Operation!.Traces[Key("Grid near grid kvar")][0], 1e-2);
    }

    [Fact]
    public void A_step_with_no_solution_is_named_and_never_passed()
    {
        // r = 0.1 pu and a load of 3 pu, on a base of 1 MVA.
        var result = PowerFlowStudy.Run(Feeder.With(99, 3000));

        Assert.False(result.AcFlow.Passed);
        Assert.Equal(
            "2017-01-01 00:30: the network fed by grid has no AC solution with 3000 kW of load: its voltage collapses",
            Assert.Single(result.AcFlow.Findings)
        );
        Assert.Equal(0.99, result.AcFlow.MinVoltage!.Value, 1e-9);
        Assert.Contains("left out of the totals", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_loaded_island_without_a_source_is_a_finding_and_an_empty_one_is_not()
    {
        var site = Feeder.With(99);

        var result = PowerFlowStudy.Run(
            site with
            {
                Nodes = site.Nodes.With("spare", new()).With("shed", new() { Loads = Map<Series>(("electricity", 8)) }),
            }
        );

        Assert.Equal(
            "2017-01-01 00:00: no grid and no existing grid-forming source feeds the 8 kW of load at shed",
            Assert.Single(result.AcFlow.Findings)
        );
        Assert.Equal(4, result.Energy.UnservedKwh);
        Assert.Equal(["near", "far"], result.AcFlow.Buses.Select(bus => bus.Name));
    }

    [Fact]
    public void An_existing_source_carries_the_island_only_while_the_grid_is_out()
    {
        var site = Feeder.With(99, 475);

        var result = PowerFlowStudy.Run(
            site with
            {
                Grid = [Feeder.Grid with { Available = new([1, 0]) }],
                Nodes = site.Nodes.With("near", new() { Existing = Map(("engine", new Existing { Kw = 600 })) }),
            }
        );

        Assert.Empty(result.AcFlow.Findings);
        Assert.Equal([0, 500], Rounded(result.Operation!.Traces[Key("Device near engine kw electricity")]));
        Assert.Equal(50, result.Energy.ImportKwh, 1e-6);
        Assert.Contains(result.StudyWarnings, warning => warning.Contains("equipment does not run", StringComparison.Ordinal));
        Assert.Contains(result.Warnings, warning => warning.Contains("up to 500 kW, with a size of 600 kW", StringComparison.Ordinal));
    }

    [Fact]
    public void Connections_at_one_bus_share_by_rating()
    {
        var result = PowerFlowStudy.Run(
            Feeder.With(475) with
            {
                Grid = [Feeder.Grid with { Kva = 400 }, Feeder.Grid with { Name = "second", Kva = 100 }],
            }
        );

        Assert.Empty(result.AcFlow.Findings);
        Assert.Equal([100], Rounded(result.Operation!.Traces[Key("Grid near second kw electricity")]));
    }

    [Fact]
    public void The_Baran_and_Wu_feeder_has_its_published_losses_and_lowest_voltage()
    {
        var file = File.ReadAllLines(Places.Shared("data/networks/matpower/case33bw.m"));
        IEnumerable<string[]> Table(string name) =>
            file.SkipWhile(line => !line.StartsWith($"mpc.{name} =", StringComparison.Ordinal))
                .Skip(1)
                .TakeWhile(line => !line.StartsWith(']'))
                .Select(line => line.Trim().Split('\t'));
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

        var ac = PowerFlowStudy
            .Run(
                Feeder.With(0, 0) with
                {
                    Grid = [new() { Name = "grid", Node = "1" }],
                    Nodes = Table("bus")
                        .ToDictionary(
                            row => row[0],
                            row => new Node
                            {
                                Loads = Map<Series>(("electricity", Number(row[2]))),
                                PowerFactor = Math.Cos(Math.Atan2(Number(row[3]), Number(row[2]))),
                            }
                        ),
                    Network = new()
                    {
                        Kv = 12.66,
                        Lines =
                        [
                            .. Table("branch")
                                .Where(row => row[10] == "1")
                                .Select(row => new Line
                                {
                                    Name = row[1],
                                    From = row[0],
                                    To = row[1],
                                    ROhm = Number(row[2]),
                                    XOhm = Number(row[3]),
                                }),
                        ],
                    },
                }
            )
            .AcFlow;

        Assert.Equal(202.677, ac.LossKwh, 0.001);
        Assert.Equal(0.91309, ac.Buses.Single(bus => bus.Name == "18").MinVoltage, 0.00001);
    }

    private static double[] Rounded(double[] values) => Array.ConvertAll(values, value => Math.Round(value, 6));
}
