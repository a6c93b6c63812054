using System.Numerics;
using CsCheck;
using Meshwatt.Results;
using Meshwatt.Studies.Plans;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Failures;

public sealed class SecurityTests
{
    private const string Twin =
        Plans.OneDay
        + """
            technologies: {engine: {type: generator, om_per_kwh: 0.2, unit_kw: 100}}
            nodes: {plant: {existing: {engine: 300}}, clinic: {loads: {electricity: 100}}}
            network:
              kv: 0.4
              lines:
                - {name: one, from: plant, to: clinic, kva: 80, r_ohm: 0.02, x_ohm: 0.01, switch: closed}
                - {name: two, from: plant, to: clinic, kva: 80, r_ohm: 0.02, x_ohm: 0.01, switch: closed}
            goals: {n_minus_1_hours: 4}

            """;

    private const string Ring = """
        format: 1
        time: {hours: 2}
        finance: {discount_rate: 0}
        technologies:
          set: {type: generator, om_per_kwh: 0.1, unit_kw: 600}
          engine: {type: generator, om_per_kwh: 0.2, cost_per_kw: 100, lifetime: 1, grid_forming: false}
        nodes: {plant: {existing: {set: 1200}}, mid: {loads: {electricity: 100}}, hall: {loads: {electricity: 200}, candidates: [engine]}}
        network:
          kv: 0.4
          voltage: [0.85, 1]
          lines:
            - {name: main, from: plant, to: hall, kva: 900, r_ohm: 0.001, x_ohm: 0.001, switch: closed}
            - {name: near, from: plant, to: mid, kva: 900, r_ohm: 0.1, x_ohm: 0.02, switch: closed}
            - {name: far, from: mid, to: hall, kva: 900, r_ohm: 0.01, x_ohm: 0.1, switch: closed}
            - {name: weak, from: plant, to: hall, kva: 100, emergency_kva: 120, r_ohm: 0.1, x_ohm: 0.1, switch: closed}
        goals: {n_minus_1_hours: 1}

        """;

    private static readonly string[] Emergency = ["network.lines.0.emergency_kva=110", "network.lines.1.emergency_kva=110"];

    public static TheoryData<SolveMethod> Methods => Plans.Methods;

    [Theory]
    [MemberData(nameof(Methods))]
    public void Parallel_lines_are_secure_only_with_their_emergency_rating(SolveMethod method)
    {
        var report = Plans.Run(Twin, method, Emergency).Reliability!;
        var refusal = Assert.Throws<NoPlanException>(() => Plans.Run(Twin, method));

        // From 1.05 pu, one line takes 100 kW and loses about 0.02 Ω × (100 kW / (1.038 × 0.4 kV))² = 1.160 kW and 0.58 kvar.
        Assert.True(report.IsSecure);
        Assert.Equal(101.162 / 110, report.Contingencies.Single(each => each.Failure.Name == "one").Test!.Ac!.MaxLoading, 1e-3);
        Assert.Equal(NoPlanReason.Infeasible, refusal.Reason);
        Assert.Contains("the loss of line", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_line_without_a_switch_takes_its_ends_down()
    {
        var refusal = Assert.Throws<NoPlanException>(() =>
            Plans.Run(Twin.Replace(", switch: closed", "", StringComparison.Ordinal), SolveMethod.Whole, Emergency)
        );

        Assert.Contains("400 kWh of critical electricity", refusal.Message, StringComparison.Ordinal);
        Assert.Contains("switch: closed", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_plan_that_fails_the_exact_flow_is_not_secure()
    {
        // The transport model knows no voltage drop. Over one line of 0.1 Ω it is 6.7%, and over both 3.2%.
        var result = Plans.Run(
            Twin,
            SolveMethod.Whole,
            [.. Emergency, "network.model=transport", "network.lines.0.r_ohm=0.1", "network.lines.1.r_ohm=0.1"]
        );

        Assert.True(result.AcFlow.Passed);
        Assert.False(result.Reliability!.IsSecure);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_design_whose_contingency_fails_the_exact_flow_is_corrected(SolveMethod method)
    {
        // The linear flow round the ring is 0.7% too kind to the weak line, and would do with less. The back-off gives up a tenth of that
        // again.
        var least = Enumerable.Range(0, 10_000).Select(i => i / 100.0).First(kw => WeakLineKva(kw) <= 120);

        Assert.All([Plans.Run(Ring, method), Plans.Run(Ring, method, "network.lines.3.cost=1")], result =>
        {
            Assert.True(result.Reliability!.IsSecure);
            Assert.InRange(result.Size("hall", "engine").Kw, least - 0.05, least + 0.25);
            Assert.True(result.Proof.Bound <= result.Cost.Total - (100 * (result.Size("hall", "engine").Kw - least)));
        });
    }

    [Fact]
    public void Where_no_correction_is_enough_the_exact_flow_is_blamed()
    {
        var result = Plans.Run(Ring, SolveMethod.Whole, "nodes.hall.candidates={engine: {max_kw: 50}}");

        Assert.True(WeakLineKva(50) > 120.1);
        Assert.Equal(PlanStatus.FailsChecks, result.Status);
        Assert.StartsWith(
            "the loss of line main fails the exact AC power flow",
            Assert.Single(result.FailedChecks),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Storage_must_bridge_the_start_of_a_standby_unit(SolveMethod method)
    {
        var result = Plans.Run(
            Plans.OneDay
                + """
                grid: {}
                technologies:
                  standby: {type: generator, emergency_only: true, start_minutes: 15, unit_kw: 60, cost_per_kw: 100}
                  battery: {type: battery, cost_per_kwh: 1000, cost_per_kw: 10}
                nodes: {a: {loads: {electricity: 100}, candidates: [standby, battery]}}
                goals: {n_minus_1_hours: 4}
                """,
            method
        );

        Assert.Equal(2, result.Size("a", "standby").Units!.Value, 4);
        Assert.Equal(25, result.Size("a", "battery").Kwh!.Value, 2);
        Assert.True(result.Reliability!.IsSecure);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_plan_costs_what_the_best_of_all_designs_does(SolveMethod method) => Seeded.Sample(Gen.Int, 8, seed =>
        {
            var random = new Random(seed);
            int[] loads = [0, random.Next(20, 90), random.Next(20, 90), random.Next(20, 90)];
            int[] unitCosts = [0, random.Next(200, 900), random.Next(200, 900), random.Next(200, 900)];
            List<Link> links = [.. Enumerable.Range(1, 3).Select(node => new Link(random.Next(node), node, 300, "closed", 0))];
            links.AddRange(
                Enumerable
                    .Range(0, 4)
                    .Select(_ => random.Next(4))
                    .Select(from => new Link(
                        from,
                        (from + random.Next(1, 4)) % 4,
                        random.Next(30, 160),
                        random.GetItems(["closed", "closed", ""], 1)[0],
                        random.Next(500, 9000)
                    ))
            );
            var yaml =
                Plans.OneDay
                + $$"""
                    technologies:
                    {{string.Concat(
                        unitCosts.Select(
                            (cost, i) =>
                                $"  g{i}: {{type: generator, om_per_kwh: 0.1, unit_kw: {(i == 0 ? 300 : 50)}, cost_per_kw: {cost}, lifetime: 10}}\n"
                        )
                    )}}
                    nodes:
                      n0: {existing: {g0: 600} }
                    {{string.Concat(
                        Enumerable.Range(1, 3).Select(i =>
                            $"  n{i}: {{loads: {{electricity: {loads[i]}}}, candidates: {{g{i}: {{max_units: 2}}}}}}\n"
                        )
                    )}}
                    network:
                      model: transport
                      lines:
                    {{string.Concat(
                        links.Select(link =>
                            $"    - {{from: n{link.From}, to: n{link.To}, kva: {link.Kva}{(link.Switch == "" ? "" : $", switch: {link.Switch}")}{(link.Cost > 0 ? $", cost: {link.Cost}, lifetime: 1" : "")}}}\n"
                        )
                    )}}
                    goals: {n_minus_1_hours: 2}
                    """;
            var best = (
                from choice in Enumerable.Range(0, 16)
                let built = links.Where((_, i) => i < 3 || ((choice >> (i - 3)) & 1) == 1).ToList()
                from counts in Enumerable.Range(0, 27)
                let units = new[] { 0, counts % 3, counts / 3 % 3, counts / 9 }
                where IsSecure(loads, built, units)
                select built.Sum(link => link.Cost) + units.Zip(unitCosts, (count, cost) => 5.0 * count * cost).Sum()
            ).Min();

            var result = Plans.Run(yaml, method);

            Assert.True(
                Math.Abs(best - result.Cost[CostCategory.Capital]) < 0.5,
                $"{best} and {result.Cost[CostCategory.Capital]}\n{yaml}"
            );
            Assert.All(result.Reliability!.Tested, each => Assert.Equal(0, each.Test!.ShortKwh));
        });

    /// <summary>The ring without its main line, by Gauss-Seidel iteration in kV, MW and ohms.</summary>
    private static double WeakLineKva(double engineKw)
    {
        Complex near = 1 / new Complex(0.1, 0.02),
            far = 1 / new Complex(0.01, 0.1),
            weak = 1 / new Complex(0.1, 0.1),
            mid = 0.4,
            hall = 0.4;
        for (var i = 0; i < 60; i++)
        {
            mid = ((0.4 * near) + (hall * far) - (0.1 / Complex.Conjugate(mid))) / (near + far);
            hall = ((0.4 * weak) + (mid * far) - ((200 - engineKw) / 1000 / Complex.Conjugate(hall))) / (weak + far);
        }

        return 400 * ((0.4 - hall) * weak).Magnitude;
    }

    /// <summary>
    /// By the max-flow min-cut theorem, loads can be met if no set of nodes needs more than its own units and the lines into it can give.
    /// </summary>
    private static bool IsSecure(int[] loads, List<Link> links, int[] units)
    {
        int[] kw = [600, .. units.Skip(1).Select(count => 50 * count)];
        bool Serves(List<Link> left, int[] supply) =>
            Enumerable
                .Range(1, 15)
                .All(set =>
                    Enumerable.Range(0, 4).Where(node => ((set >> node) & 1) == 1).Sum(node => loads[node] - supply[node])
                    <= left.Where(link => (((set >> link.From) ^ (set >> link.To)) & 1) == 1).Sum(link => link.Kva)
                );

        // Both ends of a line without a switch are dead after its fault, and one of them has a load.
        return links.TrueForAll(link => link.Switch != "")
            && links.Select((_, lost) => links.Where((_, i) => i != lost).ToList()).All(left => Serves(left, kw))
            && Enumerable
                .Range(0, 4)
                .All(lost =>
                    Serves(links, [.. kw.Select((size, node) => node == lost ? Math.Max(0, size - (node == 0 ? 300 : 50)) : size)])
                );
    }

    private sealed record Link(int From, int To, int Kva, string Switch, int Cost);
}
