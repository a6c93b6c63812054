using System.Text.Json.Nodes;
using CsCheck;
using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Tests.Planning;
using Meshwatt.Tests.Reading;
using static System.FormattableString;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Networks;

public sealed class CandidateBranchTests
{
    /// <summary>A kW of PV costs 100 a year and earns 0.1 × 2,190 = 219, so 200 kVA more are worth 23,800 a year.</summary>
    private const string Upgrade =
        OneDay
        + $$"""
            tariffs: {t: {energy: 0.2, export: 0.1} }
            grid: {tariff: t}
            technologies: {pv: {type: pv, yield: {{Sun}}, cost_per_kw: 1000, lifetime: 10} }
            nodes: {street: {}, shop: {candidates: {pv: {max_kw: 1000} } } }
            network:
              transformers:
                - {name: old, from: street, to: shop, kva: 100}
                - {name: big, from: street, to: shop, kva: 300, cost: 200000, lifetime: 10, replaces: old}

            """;

    private const string Lab =
        OneDay
        + """
            tariffs: {t: {energy: 0.1}}
            grid: {tariff: t}
            nodes: {substation: {}, lab: {loads: {electricity: 100}}}
            network: {kv: 1, lines: [{name: l, from: substation, to: lab, cost: 30000, lifetime: 10}]}

            """;

    public static MatrixTheoryData<SolveMethod, string> Ways =>
        new([SolveMethod.Whole, SolveMethod.Decomposed], ["network.model=ac", "network.model=transport"]);

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_larger_transformer_replaces_the_old_one_where_it_pays(SolveMethod method, string model)
    {
        var (cheap, dear) = (Run(Upgrade, method, model), Run(Upgrade, method, model, "network.transformers.1.cost=250000"));

        Assert.Equal(20_000 - (300 * 119), cheap.Cost!.Total, 1.0);
        Assert.Equal((200_000 + 300_000, "big"), (Math.Round(cheap.Investment, 0), Assert.Single(cheap.AcFlow.Branches).Name));
        Assert.Equal(0, cheap.Baseline!.Cost!.Total, 1e-6);
        Assert.Equal(-100 * 119, dear.Cost!.Total, 1.0);
        Assert.Equal("old", Assert.Single(dear.AcFlow.Branches).Name);
        var branch = JsonNode.Parse(cheap.ToJson())!["branches"]!["big"]!;
        Assert.Equal((true, 300.0), ((bool)branch["built"]!, (double)branch["kw"]!));
    }

    [Theory]
    [InlineData(2000, true)]
    [InlineData(20_000, false)]
    public void An_upgrade_is_weighed_against_storage(double cost, bool isBuilt)
    {
        // One hour is 50 kW above the rating, which a battery covers for 50 × 200.
        var peak = List([150, .. Enumerable.Repeat(50.0, 23)]);
        var result = Run(
            Upgrade,
            SolveMethod.Whole,
            "technologies={store: {type: battery, c_rate: 1, cost_per_kwh: 200, lifetime: 10}}",
            $"nodes.shop={{loads: {{electricity: {peak}}}, candidates: [store]}}",
            Invariant($"network.transformers.1.cost={cost}")
        );

        Assert.Equal(isBuilt, Choice(result, "big").Built);
        Assert.Equal(Math.Min(cost, 10_000) / 10, result.Cost[CostCategory.Capital], 0.01);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void The_cheapest_line_that_is_large_enough_is_laid(SolveMethod method, string model)
    {
        var result = Run(
            Lab,
            method,
            model,
            "network.lines=[{name: thin, from: substation, to: lab, kva: 60, cost: 10000, lifetime: 10}, {name: l, from: substation, to: lab, cost: 30000, lifetime: 10}]"
        );

        Assert.Equal((false, new BranchChoice(true, null)), (Choice(result, "thin").Built, Choice(result, "l")));
        Assert.Equal(87_600 + 3000, result.Cost.Total, 0.1);
        Assert.Null(result.Baseline!.Cost);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_line_with_a_cost_per_kw_is_sized(SolveMethod method, string model)
    {
        var result = Run(Lab, method, model, "network.lines.0.cost_per_kw=50", "nodes.lab.power_factor=0.8");

        Assert.Equal(125, Choice(result, "l").Kw!.Value, 1e-4);
        Assert.Equal(30_000 + (50 * Choice(result, "l").Kw!.Value), result.Investment, 1e-3);
        Assert.True(result.AcFlow.Passed);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_pipe_is_sized_for_what_enters_it(SolveMethod method)
    {
        const string Heat =
            OneDay
            + """
                fuels: {wood: {price: 0.01}, oil: {price: 0.1}}
                technologies: {stove: {type: boiler, fuel: wood, efficiency: 1}, burner: {type: boiler, fuel: oil, efficiency: 1}}
                nodes: {plant: {existing: {stove: 500}}, hall: {loads: {heat: 90}, existing: {burner: 90}}}
                network: {pipes: [{name: p, from: plant, to: hall, loss: 0.1, cost: 1000, cost_per_kw: 100}]}
                """;
        var (cheap, dear) = (Run(Heat, method), Run(Heat, method, "network.pipes.0.cost=2e6"));

        Assert.Equal(100, Choice(cheap, "p").Kw!.Value, 1e-3);
        Assert.Equal(8760 + (11_000 / 20), cheap.Cost!.Total, 0.1);
        Assert.Equal((BranchChoice.NotBuilt, 0.0), (Choice(dear, "p"), Math.Round(dear.Energy!.PipeLossKwh, 3)));
        Assert.Equal(90 * 876, cheap.Baseline!.Cost!.Total, 0.1);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_line_that_is_not_built_ties_no_voltages_and_gives_no_kvar(SolveMethod method)
    {
        // V(1 − V)/r = 475 kW at 0.95 pu, with 25 kW lost.
        var result = Run(
            Lab,
            method,
            "network.voltage=[0.9, 1.1]",
            "nodes.lab.loads.electricity=475",
            "network.lines=[{from: substation, to: lab, r_ohm: 0.1}, {name: l, from: substation, to: lab, r_ohm: 0.01, charging_kvar: 50, kva: 900, cost: 1e7}]"
        );

        Assert.False(Choice(result, "l").Built);
        Assert.Equal(500 * 876, result.Cost.Total, 5.0);
        Assert.Equal(0.95, result.AcFlow.MinVoltage!.Value, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_site_that_is_left_off_the_grid_runs_as_an_island(SolveMethod method, string model)
    {
        string[] remote =
        [
            model,
            "network.lines.0.cost=1e7",
            "nodes.lab.power_factor=0.9",
            "technologies={engine: {type: generator, om_per_kwh: 0.2}, pv: {type: pv, yield: 1}}",
        ];
        var (formed, following) = (
            Run(Lab, method, [.. remote, "nodes.lab.existing.engine=100"]),
            Run(Lab, method, [.. remote, "nodes.lab.power_factor=1", "nodes.lab.existing.pv=100"])
        );

        Assert.Equal((false, true), (Choice(formed, "l").Built, Choice(following, "l").Built));
        Assert.Equal(0.2 * 876_000, formed.Cost!.Total, 1.0);
    }

    [Theory]
    [InlineData(9000, 0)]
    [InlineData(900_000, 4 * (90 + (2 * 0.95 * 0.95)))]
    public void An_outage_is_met_over_a_new_line_or_from_storage(double cost, double kwh)
    {
        // Four hours of 90 kW, and an iron loss of 2 kW at 1 pu, which is least where the battery holds 0.95.
        var result = Run(
            Lab + "goals: {island_hours: 4}",
            new PlanOptions { Gap = 1e-4, Threads = 1 },
            "time.hours=6",
            "technologies={store: {type: battery, c_rate: 1, cost_per_kwh: 200}, engine: {type: generator, om_per_kwh: 0.3}}",
            "nodes={substation: {}, lab: {loads: {electricity: 90}, candidates: [store]}, far: {existing: {engine: 300}}}",
            "network.transformers=[{from: substation, to: lab, kva: 100, no_load_kw: 2}]",
            Invariant($"network.lines=[{{name: l, from: far, to: lab, r_ohm: 0.01, charging_kvar: 5, kva: 200, cost: {cost}}}]")
        );

        Assert.Equal(kwh == 0, Choice(result, "l").Built);
        Assert.Equal(kwh, result.Size("lab", "store").Kwh!.Value, 0.05);
        Assert.Equal(4, result.Survival!.Worst.Hours);
    }

    [Fact]
    public void The_whole_year_runs_on_the_network_as_built()
    {
        var result = Run(
            Upgrade,
            new PlanOptions
            {
                Gap = 1e-4,
                Threads = 1,
                SampleOnly = true,
            },
            "time={hours: 240, days: typical}"
        );

        Assert.Equal(20_000 - (300 * 119), result.Year!.Cost, 20.0);
        Assert.Equal(("big", true), (Assert.Single(result.Year.Ac.Branches).Name, result.Year.Ac.Passed));
    }

    [Fact]
    public void The_audit_finds_flow_in_a_branch_that_is_not_built()
    {
        var plan = Run(Upgrade, SolveMethod.Whole);

        Assert.Contains(
            Audit.Run(plan with { Site = plan.Site with { Network = plan.Site.Network.WithoutPurchases() } }).Findings,
            finding => finding.Contains("branch big", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Both_methods_find_the_best_of_all_the_networks_that_could_be_built() =>
        Seeded.Sample(Gen.Double[0, 1].Array[8], 3, random =>
        {
            string Line(string ends, int i) =>
                Invariant($"{ends}, r_ohm: {0.02 + (0.05 * random[i]):F4}, x_ohm: 0.04, kva: {150 + (200 * random[i + 1]):F0}");
            string[] firm = [Line("from: s, to: a", 0), Line("from: a, to: b", 1)],
                offered = [Line("from: s, to: b", 2), Line("from: s, to: a", 3)];
            double[] costs = [Math.Round(4e5 * random[5]), Math.Round(4e5 * random[6])];
            double Cost(IEnumerable<string> lines, SolveMethod method) =>
                Run(
                    Invariant(
                        $$"""
                        format: 1
                        time: {hours: 2}
                        finance: {discount_rate: 0}
                        tariffs: {t: {energy: 0.1} }
                        grid: {tariff: t}
                        nodes: {s: {}, a: {loads: {electricity: 100} }, b: {loads: {electricity: [100, {{200
                            + (200 * random[7]):F0}}]}, power_factor: 0.9, lost_load_per_kwh: {electricity: 0.15} } }
                        network: {kv: 1, voltage: [0.97, 1.03], lines: [{{string.Join(
                            ", ",
                            firm.Concat(lines).Select(line => $"{{{line}}}")
                        )}}]}
                        """
                    ),
                    new PlanOptions
                    {
                        Gap = 1e-4,
                        Method = method,
                        Threads = 1,
                    }
                ).Cost.Total;

            int[][] subsets =
            [
                [],
                [0],
                [1],
                [0, 1],
            ];
            var best = subsets.Min(built => Cost(built.Select(i => offered[i]), SolveMethod.Whole) + built.Sum(i => costs[i] / 20));
            var candidates = offered.Zip(costs, (line, cost) => Invariant($"{line}, cost: {cost}")).ToList();
            Assert.Equal(best, Cost(candidates, SolveMethod.Whole), 5e-4 * best);
            Assert.Equal(best, Cost(candidates, SolveMethod.Decomposed), 5e-4 * best);
        });

    [Theory]
    [InlineData("network.transformers.1.replaces=olf", "did you mean 'old'")]
    [InlineData("network.transformers.1.replaces=big", "itself a candidate")]
    [InlineData("network.transformers.1.cost=null", "needs a cost")]
    public void A_replacement_must_name_an_existing_branch(string change, string words) =>
        Assert.Contains(words, Assert.Single(CaseFolder.Mistakes(Upgrade, change)).Message, StringComparison.Ordinal);

    private static BranchChoice Choice(PlanResult result, string name) =>
        result.Site.Network.Branches.Single(branch => branch.Name == name).Choice!;
}
