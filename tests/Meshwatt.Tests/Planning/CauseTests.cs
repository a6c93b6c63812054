using Meshwatt.Tests.Cli;

namespace Meshwatt.Tests.Planning;

/// <summary>An infeasible case names what is in its way, and nothing that it does not have.</summary>
public sealed class CauseTests
{
    private const string Head = "format: 1\ntime: {hours: 72}\ntariffs: {t: {energy: 0.1}, open: {energy: 0.1, export: 0}}\n";
    private const string Feeder = Head + "grid: {tariff: open, node: a}\nnodes: {a: {}, b: {loads: {electricity: 100}}}\n";
    private const string Stepped = Head + "grid: {tariff: t, node: a}\nnodes: {a: {}, b: {kv: 0.4, loads: {electricity: 100}}}\n";
    private const string Line = "network: {kv: 12, lines: [{from: a, to: b, r_ohm: 5, x_ohm: 5}], ";

    private const string Engine =
        Head
        + """
            grid: {tariff: t, available: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0]}
            technologies: {engine: {type: generator, min_load: 0.5, om_per_kwh: 0.05}}
            nodes: {a: {loads: {electricity: 150}, existing: {engine: 1000}}}

            """;

    private const string Secure =
        Head
        + """
            grid: {tariff: t, node: a}
            technologies: {engine: {type: generator, om_per_kwh: 0.3, cost_per_kw: 500}}
            goals: {n_minus_1_hours: 4}

            """;

    // By hand: 2,000 kW or kvar through 5 ohms at 12 kV raise the far end by about 2,000 x 5 / 144,000 = 7%.
    private static readonly Dictionary<string, (string Yaml, string[] Named)> Cases = new()
    {
        ["shunt"] = (Feeder + Line + "shunts: [{node: b, kvar: 2000}]}\n", ["over-voltage at b", "the shunt at b"]),
        ["reactor"] = (Feeder + Line + "shunts: [{node: b, kvar: -2000}]}\n", ["under-voltage at b", "the shunt at b"]),
        ["injection"] = (Feeder + Line + "injections: [{node: b, kw: 2000}]}\n", ["over-voltage at b", "the fixed injection at b"]),
        ["low tap"] = (
            Stepped + "network: {kv: 12, transformers: [{from: a, to: b, kva: 500, tap: 0.92}]}\n",
            ["over-voltage at b", "tap of 0.92"]
        ),
        ["high tap"] = (
            Stepped + "network: {kv: 12, transformers: [{from: a, to: b, kva: 500, tap: 1.08}]}\n",
            ["under-voltage at b", "tap of 1.08"]
        ),
        ["no export"] = (
            Feeder.Replace("tariff: open", "tariff: t", StringComparison.Ordinal) + Line + "injections: [{node: b, kw: 300}]}\n",
            ["the fixed injection at b", "neither export nor net_metering"]
        ),
        ["least load"] = (Engine, ["the min_load of engine", "23:00"]),
    };

    public static TheoryData<string, string> Studies =>
        [
            .. from name in Cases.Keys
            from study in (string[])
                ["plan --method whole", "plan --method decomposed", "plan --set expansion.years=2", "plan --across-scenarios", "dispatch"]
            select (name, study),
        ];

    [Theory]
    [MemberData(nameof(Studies))]
    public void Every_study_names_the_cause(string name, string study)
    {
        using var scratch = new Scratch();
        var (yaml, named) = Cases[name];
        var path = scratch.Write("case.yaml", yaml + "scenarios: {now: {}, dear: {set: {tariffs.t.energy: 0.2}}}\n");
        var words = study.Split(' ');

        var done = CommandRun.Of([words[0], path, .. words[1..]]);

        Assert.True(done.Exit == 3, done.Error);
        Assert.All(named, cause => Assert.Contains(cause, done.Error, StringComparison.Ordinal));
        Assert.All((string[])["storage", "_soc", "rating"], other => Assert.DoesNotContain(other, done.Error, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("a: {}, b: {loads: {electricity: 100}, candidates: [engine]}", "", "line a-b has no switch")]
    [InlineData("a: {candidates: [engine]}, b: {loads: {electricity: 100}}", ", switch: closed", "after the loss of line a-b no grid")]
    public void Load_that_a_fault_strands_is_found_without_a_search(string nodes, string key, string cause)
    {
        var yaml = $"{Secure}nodes: {{{nodes}}}\nnetwork: {{kv: 12, lines: [{{from: a, to: b, r_ohm: 1, x_ohm: 1{key}}}]}}\n";

        var refusal = Assert.Throws<NoPlanException>(() => Plans.Run(yaml, new PlanOptions { TimeLimit = TimeSpan.FromTicks(1) }));

        Assert.Equal(NoPlanReason.Infeasible, refusal.Reason);
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_unit_that_an_outage_needs_may_be_too_large_to_run()
    {
        // 1,000 kW at midnight set its size, and half of that is more than the 150 kW of the planned outage.
        var load = Plans.List(Enumerable.Range(0, 24).Select(hour => hour == 0 ? 1000.0 : 150));

        var refusal = Assert.Throws<NoPlanException>(() =>
            Plans.Run(
                Engine,
                SolveMethod.Decomposed,
                "time.hours=1200",
                $"nodes.a={{loads: {{electricity: {load} }}, candidates: {{engine: {{max_kw: 2000}} }} }}",
                "goals.island_hours=4"
            )
        );

        Assert.Equal(NoPlanReason.Infeasible, refusal.Reason);
        Assert.Contains("the min_load of engine", refusal.Message, StringComparison.Ordinal);
        Assert.Contains("goals.island_hours", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Storage_is_named_where_it_is_the_cause()
    {
        // Nothing takes the 100 kWh that it must lose, and it cannot charge and discharge at once to waste them.
        var refusal = Assert.Throws<NoPlanException>(() =>
            Plans.Run(
                Head
                    + """
                    grid: {tariff: t}
                    technologies: {battery: {type: battery, c_rate: 1, charge_efficiency: 0.9}}
                    nodes: {a: {loads: {electricity: 0}, existing: {battery: {kwh: 100, initial_soc: 1, final_soc: 0}}}}
                    """,
                SolveMethod.Whole
            )
        );

        Assert.Contains("final_soc of battery at a", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_line_without_a_switch_may_be_replaced_by_one_with()
    {
        var result = Plans.Run(
            Secure
                + """
                nodes: {a: {}, b: {loads: {electricity: 100}, candidates: [engine]}}
                network:
                  kv: 12
                  lines:
                    - {name: old, from: a, to: b, r_ohm: 1, x_ohm: 1, kva: 500}
                    - {name: new, from: a, to: b, r_ohm: 1, x_ohm: 1, kva: 500, switch: closed, replaces: old, cost: 1000}
                """,
            SolveMethod.Whole
        );

        Assert.InRange(result.Size("b", "engine").Kw, 100, 101);
    }
}
