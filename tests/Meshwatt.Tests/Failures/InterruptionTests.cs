using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Results;
using Meshwatt.Studies.Plans;
using Meshwatt.Studies.Reliability;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Failures;

public sealed class InterruptionTests
{
    private const string Backup =
        Plans.OneDay
        + """
            grid: {failures_per_year: 2, repair_hours: 5}
            technologies: {engine: {type: generator, emergency_only: true, cost_per_kw: 1000, lifetime: 10}}
            nodes: {site: {loads: {electricity: 100}, lost_load_per_kwh: {electricity: 20}, candidates: {engine: {max_kw: 200}}}}
            network: {switching_hours: 0}

            """;

    private const string Feeder =
        Plans.OneDay
        + """
            grid: {}
            nodes:
              sub: {}
              a: {loads: {electricity: 100}, customers: 100, lost_load_per_kwh: {electricity: 10}}
              b: {loads: {electricity: 50}, customers: 50, lost_load_per_kwh: {electricity: 10}}
            network:
              model: transport
              lines:
                - {name: head, from: sub, to: a, kva: 500, switch: closed, failures_per_year: 0.2, repair_hours: 4}
                - {name: tail, from: a, to: b, kva: 500, failures_per_year: 0.1, repair_hours: 6}

            """;

    public static TheoryData<SolveMethod> Methods => Plans.Methods;

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_switch_is_bought_where_it_saves_more_than_it_costs(SolveMethod method)
    {
        // It brings a back 5 hours sooner: 0.1 × 5 h × 100 kW × 10 = 500 a year.
        const string Offer =
            Feeder
            + "    - {name: switched, replaces: tail, from: a, to: b, kva: 500, switch: closed, failures_per_year: 0.1, repair_hours: 6, cost: 499, lifetime: 1}\n";

        Assert.Equal(1200 + 400, Plans.Run(Offer, method).Cost[CostCategory.Interruption], 2);
        Assert.Equal(1200 + 900, Plans.Run(Offer, method, "network.lines.2.cost=501").Cost[CostCategory.Interruption], 2);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_limit_on_saidi_buys_just_enough_backup(SolveMethod method)
    {
        var result = Plans.Run(
            Backup + "goals: {max_saidi: 4}",
            method,
            "nodes.site.lost_load_per_kwh.electricity=1",
            "network.switching_hours=0.5"
        );

        // 2 × (0.5 + 4.5 × (1 − kW/100)) = 4.
        Assert.Equal(200.0 / 3, result.Size("site", "engine").Kw, 0.05);
        Assert.Equal(4, result.Reliability!.Total!.Saidi!.Value, 0.005);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_limit_on_saifi_is_met_only_by_what_acts_within_five_minutes(SolveMethod method)
    {
        string[] unpriced = ["nodes.site.lost_load_per_kwh.electricity=0"];
        var result = Plans.Run(Backup + "goals: {max_saifi: 0.5}", method, unpriced);
        var refusal = Assert.Throws<NoPlanException>(() =>
            Plans.Run(Backup + "goals: {max_saifi: 0.5}", method, [.. unpriced, "network.switching_hours=0.1"])
        );

        Assert.Equal(75, result.Size("site", "engine").Kw, 0.05);
        Assert.Contains("goals.max_saifi is 0.5, and the best design reaches 2", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Each_unit_that_is_bought_can_fail(SolveMethod method)
    {
        const string Mine =
            Plans.OneDay
            + """
                technologies: {engine: {type: generator, unit_kw: 100, cost_per_kw: 100, lifetime: 1, failures_per_year: 2, repair_hours: 10}}
                nodes: {mine: {loads: {electricity: 250}, lost_load_per_kwh: {electricity: 3}, candidates: {engine: {max_units: 5}}}}
                """;

        // Three units lose 3 × 2 × 10 h × 50 kW = 3,000 kWh a year, and a fourth costs 10,000.
        Assert.Equal(9000, Plans.Run(Mine, method).Cost[CostCategory.Interruption], 1);
        Assert.Equal(4, Plans.Run(Mine, method, "nodes.mine.lost_load_per_kwh.electricity=4").Size("mine", "engine").Units!.Value, 4);
    }

    [Theory]
    [InlineData("grid.failures_per_year=2", 300)]
    [InlineData("goals.n_minus_1_hours=4", 490)]
    public void Many_days_are_screened_without_changing_the_answer(string change, double kwh)
    {
        // Three hours take 300 kWh, and each saves 2 × 20 a year for 30. Four that hold the one peak take 490, of which the last 190 do not
        // pay.
        var result = Plans.Run(
            $$"""
            format: 1
            time: {hours: 1512}
            finance: {discount_rate: 0}
            grid: {failures_per_year: 2, repair_hours: 3}
            technologies: {battery: {type: battery, c_rate: 1, cost_per_kwh: 30, lifetime: 1} }
            nodes: {a: {loads: {electricity: {{Plans.List(
                Enumerable.Range(0, 1512).Select(step => step == 1000 ? 190.0 : 100)
            )}} }, lost_load_per_kwh: {electricity: 20}, candidates: [battery]} }
            network: {switching_hours: 0}
            """,
            new PlanOptions { Gap = 0.002, Threads = 1 },
            change
        );

        Assert.Equal(1, result.Size("a", "battery").Kwh!.Value / kwh, 0.01);
        Assert.True(result.Proof.IsOptimal && result.Reliability!.IsSecure);
    }

    [Theory]
    [InlineData(9000, 100)]
    [InlineData(11000, 0)]
    public void Backup_must_also_earn_the_islanding_cost(double cost, double kw) =>
        Assert.Equal(
            kw,
            Plans
                .Run(Backup, SolveMethod.Whole, FormattableString.Invariant($"grid.islanding_cost={cost}"), "grid.islanding_lifetime=1")
                .Size("site", "engine")
                .Kw,
            2
        );

    [Fact]
    public void The_price_may_depend_on_the_time_since_the_failure()
    {
        // The factor falls from 3 to 1 over two hours, so five hours count as seven.
        var total = Study(Backup, "network.interruption_factor={0: 3, 2: 1}", "network.switching_hours=0.25").Total!;

        Assert.Equal(2 * 7 * 100 * 20, total.Cost, 3);
    }

    [Fact]
    public void A_breaker_spares_the_nodes_before_it()
    {
        var report = Study(Feeder, "network.lines.1.switch=breaker");

        Assert.Equal([0.2, 0.3], report.Nodes.Select(node => Math.Round(node.Saifi!.Value, 9)));
        Assert.Equal(["b"], report.Contingencies.Single(each => each.Failure.Name == "tail").Trips);
    }

    [Fact]
    public void Critical_load_is_dropped_last()
    {
        var total = Study(
            Plans.OneDay
                + """
                grid: {failures_per_year: 1, repair_hours: 2}
                technologies: {engine: {type: generator}}
                nodes: {a: {loads: {electricity: 100}, critical: 0.2, customers: 50, existing: {engine: 80}}, b: {loads: {electricity: 100}, critical: 0.5}}
                network: {switching_hours: 0}
                """
        ).Total!;

        Assert.Equal((240, 0), (Math.Round(total.UnservedKwh, 3), Math.Round(total.CriticalKwh, 3)));
    }

    [Theory]
    [InlineData(190, 10, 0)]
    [InlineData(160, 30, 10)]
    [InlineData(110, 30, 60)]
    public void Controllable_load_is_dropped_first_and_deferrable_load_next(double engineKw, double atShop, double atMill)
    {
        // Price alone would drop the mill's load before any of the shop's.
        var report = Study(
            Plans.OneDay
                + """
                grid: {failures_per_year: 1, repair_hours: 1}
                technologies: {engine: {type: generator}}
                nodes:
                  shop: {loads: {electricity: 100}, lost_load_per_kwh: {electricity: 9}, flexibility: {direct_control: {share: 0.3, payment_per_kwh: 0}}}
                  mill: {loads: {electricity: 100}, lost_load_per_kwh: {electricity: 2}, flexibility: {shift: {share: 0.4}}}
                network: {switching_hours: 0}
                """,
            FormattableString.Invariant($"nodes.mill.existing={{engine: {engineKw}}}")
        );

        Assert.Equal([atShop, atMill], report.Nodes.Select(node => Math.Round(node.UnservedKwh, 3)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Backup_pays_for_its_fuel_and_saves_the_grids_energy(SolveMethod method)
    {
        // Ten hours a year at 100 kW, each kWh for 0.1 / 0.25 + 0.05 in place of 0.15.
        string[] fuelled =
        [
            "fuels.oil.price=0.1",
            "technologies.engine.fuel=oil",
            "technologies.engine.efficiency=0.25",
            "technologies.engine.om_per_kwh=0.05",
            "tariffs.t.energy=0.15",
            "grid.tariff=t",
        ];
        Assert.Equal(0, Plans.Run(Backup, method, fuelled).Cost[CostCategory.Interruption], 2);
        fuelled = [.. fuelled, "network.failure_running_cost=true"];
        var result = Plans.Run(Backup, method, fuelled);

        Assert.Equal(300, result.Cost[CostCategory.Interruption], 2);
        Assert.Equal(300, result.Reliability!.RunningCost, 2);

        // A kW costs 100 a year, and saves ten kWh at 10.2 less 0.3.
        Assert.Equal(
            0,
            Plans.Run(Backup, method, [.. fuelled, "nodes.site.lost_load_per_kwh.electricity=10.2"]).Size("site", "engine").Kw,
            2
        );
    }

    [Theory]
    [InlineData(0.9, "below what its trip and its islands must lose (260)")]
    [InlineData(2, "above all the load until its repair (500)")]
    public void The_audit_finds_a_wrong_amount_of_lost_energy(double times, string finding)
    {
        // An hour of 100 kW, and four more of the 40 that the engine lacks.
        var result = Plans.Run(Backup, SolveMethod.Whole, "network.switching_hours=1", "nodes.site.candidates.engine.max_kw=60");
        var wrong = result.Reliability! with
        {
            Contingencies = [.. result.Reliability.Contingencies.Select(each => each with { UnservedKwh = times * each.UnservedKwh })],
        };

        Assert.Contains(Audit.Run(result with { Reliability = wrong }).Findings, each => each.Contains(finding, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("grid.repair_hours=", "add repair_hours")]
    [InlineData("grid.repair_hours=5000", "more than a year")]
    [InlineData("technologies.engine={type: generator, unit_kw: 1, failures_per_year: 1, repair_hours: 1}", "max_units")]
    public void Mistakes_are_refused_with_a_remedy(string change, string remedy)
    {
        var refusal = Assert.Throws<CaseException>(() =>
            change.EndsWith('=') ? Study(Backup.Replace(", repair_hours: 5", "", StringComparison.Ordinal)) : Study(Backup, change)
        );

        Assert.Contains(remedy, refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_indices_agree_with_a_simulation_of_many_years(int seed)
    {
        // A chain from the grid at node 0, with a tie to its far end or a battery there.
        const int Last = 4;
        const int Years = 40_000;
        var random = new Random(seed);
        var (hasTie, switching, batteryKwh) = (seed == 1, random.Next(2, 7) / 4.0, seed == 1 ? 0 : random.Next(100, 400));
        double[][] kw =
        [
            .. Enumerable
                .Range(0, Last + 1)
                .Select(node => Enumerable.Range(0, 24).Select(_ => node == 0 ? 0.0 : random.Next(10, 60)).ToArray()),
        ];
        int[] customers = [0, .. Enumerable.Range(1, Last).Select(_ => random.Next(1, 80))];
        var parts = Enumerable
            .Range(0, Last + 1)
            .Select(i => (Rate: random.Next(1, 9) / 10.0, Hours: random.Next(7, 30) / 4.0, HasSwitch: i is 0 or Last || random.Next(3) > 0))
            .ToArray();
        var total = Study(
            Plans.OneDay
                + FormattableString.Invariant(
                    $$"""
            grid: {failures_per_year: {{parts[0].Rate}}, repair_hours: {{parts[0].Hours}} }
            technologies: {battery: {type: battery, c_rate: 10} }
            nodes:
            {{string.Concat(kw.Select((load, i) => $"  n{i}: {{loads: {{electricity: {Plans.List(load)}}}, customers: {customers[i]}, existing: {{battery: {(i == Last ? batteryKwh : 0)}}}}}\n"))}}
            network:
              model: transport
              switching_hours: {{switching}}
              lines:
            {{string.Concat(parts.Index().Skip(1).Select(line => FormattableString.Invariant(
                $"    - {{from: n{line.Index - 1}, to: n{line.Index}, failures_per_year: {line.Item.Rate}, repair_hours: {line.Item.Hours}{(line.Item.HasSwitch ? ", switch: closed" : "")}}}\n")))}}
            {{(hasTie ? $"    - {{from: n0, to: n{Last}, switch: open}}" : "")}}
            """
                )
        ).Total!;

        var (interrupted, customerHours, unserved) = (0.0, 0.0, 0.0);
        foreach (var (i, (rate, hours, hasSwitch)) in parts.Index())
        {
            // The nodes from low up to high stay dead, and those from high on are beyond the fault.
            var (low, high) = (hasSwitch ? i : i - 1, hasSwitch ? i : i + 1);
            for (; !hasSwitch && low > 0 && !parts[low].HasSwitch; low--) { }

            for (; !hasSwitch && high <= Last && !parts[high].HasSwitch; high++) { }

            for (var year = -Math.Log(random.NextDouble()) / rate; year < Years; year -= Math.Log(random.NextDouble()) / rate)
            {
                var (start, beyond) = ((int)(year * 8760) % 24, new List<(int Customers, double Kw)>());
                interrupted += customers.Sum();
                for (var time = 0.0; time < hours; time += 0.25)
                {
                    for (var node = 1; node <= Last; node++)
                    {
                        var load = kw[node][(start + (int)time) % 24];
                        if (time < switching || (node >= low && node < high))
                        {
                            (customerHours, unserved) = (customerHours + (0.25 * customers[node]), unserved + (0.25 * load));
                        }
                        else if (node >= high && !(hasTie && low > 0))
                        {
                            beyond.Add((customers[node], load));
                        }
                    }
                }

                // The battery goes where a kWh serves most customers.
                double left = batteryKwh;
                foreach (var (count, load) in beyond.OrderByDescending(each => each.Customers / each.Kw))
                {
                    var served = Math.Min(left, 0.25 * load);
                    (left, customerHours, unserved) = (
                        left - served,
                        customerHours + (count * (0.25 - (served / load))),
                        unserved + (0.25 * load) - served
                    );
                }
            }
        }

        // About 90,000 failures leave a standard error near 0.4%.
        Assert.Equal(1, total.Saifi!.Value / (interrupted / Years / customers.Sum()), 0.015);
        Assert.Equal(1, total.Saidi!.Value / (customerHours / Years / customers.Sum()), 0.015);
        Assert.Equal(1, total.UnservedKwh / (unserved / Years), 0.015);
    }

    private static ReliabilityReport Study(string yaml, params string[] overrides) =>
        ReliabilityStudy
            .Run(CaseReader.Parse(yaml, "case.yaml", Places.Root, overrides), null, 1, new() { MaxDegreeOfParallelism = 1 })
            .Reliability!;
}
