using CsCheck;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Optimization;
using Meshwatt.Tests.Planning;
using static System.FormattableString;

namespace Meshwatt.Tests.Dispatching;

/// <summary>Holds the cuts on whole units, and the search that branches on sizes for them, against the exact model without cuts.</summary>
public class UnitCutTests
{
    private const double Room = 1e-5;

    private static readonly Gen<string> Generators = Gen.Select(
        Gen.Int[2, 6],
        Gen.Int[0, 3],
        Gen.Int[1, 8],
        Gen.Int[0, 4],
        OneOf("", ", min_up_hours: 2", ", min_down_hours: 2", ", available: 0.9", ", kva_per_kw: 0.9"),
        (size, least, hourly, start, more) =>
            Invariant($"{{type: generator, unit_kw: {20 * size}, min_load: {least / 10.0}, om_per_kwh: 0.2, cost_per_kw: 300, ")
            + Invariant($"cost_per_running_hour: {hourly}, start_cost: {start}{more}}}")
    );

    private static readonly Gen<string> Fleets = OneOf(
        "existing: {a: {units: 4}}, candidates: {pv: {}, wind: {max_units: 3}, battery: {}}",
        "existing: {a: {units: 3}, b: {units: 1}}, candidates: {pv: {max_kw: 150}, wind: {}, battery: {}}",
        "existing: {b: {units: 1}, pv: 40}, candidates: {a: {max_units: 4}, battery: {max_kw: 200}}",
        "existing: {wind: {units: 1}}, candidates: {a: {}, battery: {}}"
    );

    private static readonly Gen<string> Reserves = OneOf(
        "{}",
        "{reserve_kw: 25}",
        "{reserve: {load: 0.1, pv: 0.5, wind: 0.3}}",
        "{reserve: {largest_unit: true}}",
        "{reserve: {load: 0.2, pv: 1, wind: 0.4, hours: 0.5, largest_unit: true}}"
    );

    private static readonly Gen<string> Surroundings = OneOf(
        "",
        "",
        "grid: {node: site, tariff: t, import_limit_kw: 30}",
        "grid: {node: site, tariff: selling, available: [1, 0, 0]}"
    );

    [Fact]
    public void No_cut_changes_the_optimum_within_any_ranges_of_the_sizes()
    {
        var tightened = 0;
        Seeded.Sample(Gen.Select(Sites(6), Gen.Double[0, 1].Array[12]), 40, sample =>
        {
            var site = CaseReader.Parse(sample.Item1, "case.yaml", Places.Root, []);
            var exact = new CommitmentSettings { SizeRanges = Ranges(site, sample.Item2) };
            var least = Least(site, exact);
            var loose = Least(site, exact with { IsRelaxed = true });
            var tight = Least(site, exact with { IsRelaxed = true, HasCuts = true });
            var withCuts = Least(site, exact with { HasCuts = true });

            Assert.True(withCuts == least || Math.Abs(withCuts - least) <= Room * least, $"{withCuts} is not {least}\n{sample.Item1}");
            Assert.True(tight <= least * (1 + Room), $"{tight} is above {least}\n{sample.Item1}");
            tightened += tight > loose * 1.001 ? 1 : 0;
        });

        Assert.True(tightened >= 15, $"The cuts raised only {tightened} bounds.");
    }

    [Fact]
    public void Branching_on_sizes_keeps_the_optimum_between_its_bound_and_its_plan() => Seeded.Sample(Sites(30), 4, yaml =>
        {
            var exact = Plans.Run(
                yaml,
                new PlanOptions
                {
                    Gap = 0.002,
                    Threads = 1,
                    Method = SolveMethod.Whole,
                }
            );
            var searched = Plans.Run(
                yaml,
                new PlanOptions
                {
                    Gap = 0.02,
                    Threads = 1,
                    Method = SolveMethod.Decomposed,
                }
            );

            Assert.True(searched.Proof.Bound <= exact.Cost.Total * (1 + Room), yaml);
            Assert.True(searched.Cost.Total >= exact.Proof.Bound * (1 - Room), yaml);
            Assert.True(searched.Proof.IsOptimal, yaml);
        });

    [Fact]
    public void A_long_plan_buys_the_battery_that_lets_a_unit_stop()
    {
        // Either one unit runs and a battery of 100 kW and 100 kWh backs it, for 20,000 a year, or two run, for 43,800 more.
        // Fractions would run a unit and a third, and buy a battery of next to nothing.
        var result = Plans.Run(
            """
            format: 1
            time: {hours: 1080}
            finance: {discount_rate: 0}
            technologies:
              engine: {type: generator, unit_kw: 100, om_per_kwh: 0.2, cost_per_running_hour: 5}
              battery: {type: battery, c_rate: 1, cost_per_kwh: 2000, lifetime: 10}
            nodes:
              site: {loads: {electricity: 100}, existing: {engine: {units: 4}}, candidates: [battery]}
            goals: {reserve: {largest_unit: true}}
            """,
            new PlanOptions { Gap = 0.01, Threads = 1 }
        );

        Assert.True(result.Proof.IsOptimal);
        Assert.InRange(result.Cost.Total / ((8760 * 25) + 20_000), 1 - Room, 1.01);
    }

    [Fact]
    public void Runs_of_days_join_alike_on_any_number_of_threads()
    {
        // Minimum times and a battery carry a state over every midnight, and the audit checks both.
        var load = Enumerable.Range(0, 1440).Select(hour => Math.Round(130 + (70 * Math.Sin(hour / 5.0))));
        var yaml = $$$"""
            format: 1
            time: {hours: 1440}
            technologies:
              engine: {type: generator, unit_kw: 100, om_per_kwh: 0.2, cost_per_running_hour: 2, min_load: 0.3,
                min_up_hours: 3, min_down_hours: 3}
              battery: {type: battery, charge_efficiency: 0.9}
            nodes:
              site: {loads: {electricity: {{{Plans.List(load)}}} }, existing: {engine: {units: 3}, battery: {kw: 40, kwh: 80}} }
            """;
        double Cost(int threads) => Plans.Run(yaml, new PlanOptions { Gap = 0.03, Threads = threads }).Cost.Total;

        Assert.Equal(Cost(1), Cost(3));
    }

    private static Gen<string> OneOf(params string[] texts) => Gen.Int[0, texts.Length - 1].Select(i => texts[i]);

    private static Gen<string> Sites(int hours) =>
        Gen.Select(
            Generators,
            Generators,
            Fleets,
            Reserves,
            Surroundings,
            Gen.Int[10, 160].Array[hours],
            Gen.Int[-5, 10].Array[2 * hours],
            OneOf("cost_per_kw: 200", "c_rate: 1", "c_rate: 0.5, cost_fixed: 3000"),
            (a, b, fleet, reserve, around, load, yields, battery) =>
            {
                string Yield(int from) => Plans.List(yields.Skip(from).Take(hours).Select(tenths => Math.Max(0, tenths) / 10.0));
                var outages = Plans.List(Enumerable.Range(0, hours).Select(hour => hour % 3 == 0 ? 1.0 : 0));
                return $$$"""
                    format: 1
                    time: {hours: {{{hours}}} }
                    tariffs: {t: {energy: 0.4}, selling: {energy: 0.4, export: 0.1}}
                    {{{around.Replace("[1, 0, 0]", outages, StringComparison.Ordinal)}}}
                    technologies:
                      a: {{{a}}}
                      b: {{{b}}}
                      pv: {type: pv, cost_per_kw: 4000, yield: {{{Yield(0)}}} }
                      wind: {type: wind, unit_kw: 30, cost_per_kw: 4000, yield: {{{Yield(hours)}}} }
                      battery: {type: battery, charge_efficiency: 0.9, cost_per_kwh: 900, {{{battery}}} }
                    nodes:
                      site: {loads: {electricity: {{{Plans.List(
                        load.Select(kw => (double)kw)
                    )}}} }, lost_load_per_kwh: {electricity: 3}, {{{fleet}}} }
                    goals: {{{reserve}}}
                    """;
            }
        );

    /// <summary>For each size, no limit, either one, or both.</summary>
    private static List<BoundChange> Ranges(Site site, double[] draws)
    {
        var problem = Model(site, new()).Problem;
        var sizes = Enumerable.Range(0, problem.Details.Count).Where(column => problem.RoleOf(column) == SharedRole.Capacity);
        return
        [
            .. sizes.Select(
                (column, i) =>
                {
                    var scale = problem.Details[column].Scale;
                    var lower = Math.Floor(Math.Max(0, draws[2 * i] - 0.4) * scale);
                    var upper = draws[(2 * i) + 1] > 0.7 ? double.PositiveInfinity : lower + Math.Floor(draws[(2 * i) + 1] * scale);
                    return new BoundChange(column, lower, upper);
                }
            ),
        ];
    }

    private static SiteModel Model(Site site, CommitmentSettings commitment) =>
        new(site, Schedule.Year(site.Timeline), SolveMethod.Whole, new() { Commitment = commitment });

    private static double Least(Site site, CommitmentSettings commitment) =>
        Model(site, commitment).Solve(new(1e-7, Budget.Unlimited)).Best?.Cost ?? double.PositiveInfinity;
}
