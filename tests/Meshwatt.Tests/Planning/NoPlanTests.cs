using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Planning;

public sealed class NoPlanTests
{
    private const string Site =
        OneDay
        + $$"""
            tariffs: {t: {energy: 0.1} }
            grid: {tariff: t, co2_kg_per_kwh: 0.5}
            technologies:
              pv: {type: pv, yield: {{Sun}}, kw_per_m2: 0.2, cost_per_kw: 9000}
              battery: {type: battery, c_rate: 0.01}
            nodes: {street: {}, mill: {loads: {electricity: 600} } }

            """;

    public static TheoryData<string[], string[]> Faults =>
        new()
        {
            { ["grid.import_limit_kw=500"], ["mill", "100 kW", "00:00", "import_limit_kw"] },
            { ["nodes.mill.loads.heat=5"], ["mill", "heat", "nothing that gives heat"] },
            { ["network={kv: 1, lines: [{from: street, to: mill, r_ohm: 0.1, x_ohm: 0}]}"], ["mill", "voltage band"] },
            { ["network={kv: 1, transformers: [{from: street, to: mill, kva: 900, tap: 0.8}]}"], ["voltage band", "mill"] },
            { ["goals.max_co2_kg=1000", "nodes.mill.candidates=[pv]", "nodes.mill.roof_m2=100"], ["max_co2_kg", "2,606,100", "roof_m2"] },
            { ["grid=null", "nodes.mill.candidates={pv: {max_kw: 100}, battery: {}}"], ["mill", "max_kw of pv"] },
            { ["nodes.mill.existing={battery: {kwh: 100, initial_soc: 0, final_soc: 1}}"], ["battery", "final_soc"] },
        };

    [Theory]
    [MemberData(nameof(Faults))]
    public void An_infeasible_case_names_what_is_in_the_way(string[] overrides, string[] words)
    {
        foreach (var method in new[] { SolveMethod.Whole, SolveMethod.Decomposed })
        {
            var error = Assert.Throws<NoPlanException>(() => Run(Site, method, overrides));
            Assert.Equal(NoPlanReason.Infeasible, error.Reason);
            Assert.All(words, word => Assert.Contains(word, error.Message, StringComparison.Ordinal));
        }
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_shortage_of_energy_over_many_days_is_found(SolveMethod method)
    {
        var error = Assert.Throws<NoPlanException>(() =>
            Run(Site, method, "time.hours=240", "grid=null", "nodes.mill.candidates={pv: {max_kw: 2000}, battery: {}}")
        );
        Assert.Contains("max_kw of pv at mill", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void An_unbounded_case_names_only_what_grows(SolveMethod method)
    {
        var error = Assert.Throws<NoPlanException>(() =>
            Run(
                Site,
                method,
                "time.hours=240",
                "tariffs.t.export=0.09",
                "technologies.pv.cost_per_kw=3000",
                "technologies.battery.cost_per_kwh=100",
                "nodes.mill.candidates=[pv, battery]"
            )
        );
        Assert.Equal(NoPlanReason.Unbounded, error.Reason);
        Assert.Contains("max_kw of pv at mill", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("battery", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_search_that_is_cancelled_keeps_its_best_plan_and_does_not_call_it_optimal()
    {
        using var cancel = new CancellationTokenSource();
        var site = Meshwatt.IO.Cases.CaseReader.Read(
            Path.Combine(Places.Root, "examples", "campus", "campus.yaml"),
            ["time.hours=72", "time.days=all"]
        );
        var progress = new Watcher(report =>
        {
            if (report is { Stage: "plan", Cost: not null })
            {
                cancel.Cancel();
            }
        });
        var result = Meshwatt.Studies.Plans.Planning.Run(
            site,
            new() { Gap = 1e-6, Method = SolveMethod.Decomposed },
            progress,
            cancel.Token
        );
        Assert.Equal((false, Results.StopReason.Cancelled), (result.Proof.IsOptimal, result.Proof.Stop));
        Assert.True(result.Audit.Passed && result.AcFlow.Passed);
    }
}
