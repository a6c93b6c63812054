using CsCheck;
using Meshwatt.Domain;
using Meshwatt.Tests.Planning;
using static System.FormattableString;

namespace Meshwatt.Tests.Dispatching;

/// <summary>Compares schedules with the best of all that there are, found by trying each.</summary>
public class EnumerationTests
{
    private const int Steps = 4;

    private static readonly Gen<Engine> Engines = Gen.Select(
        Gen.Int[1, 3],
        Gen.Int[0, 4],
        Gen.Int[5, 25],
        Gen.Int[0, 6].Array[3],
        Gen.Int[0, 3].Array[2],
        Gen.Bool,
        (size, least, cost, fees, times, on) =>
            new Engine(50 * size, least / 5.0, cost / 100.0, fees[0], fees[1], fees[2], times[0], times[1], on)
    );

    [Fact]
    public void The_cost_is_that_of_the_best_commitment() =>
        Seeded.Sample(
            Gen.Select(Engines, Engines, Gen.Int[1, 2], Gen.Int[0, 300].Array[Steps], Gen.Int[1, 40].Array[Steps], Gen.Int[0, 2], Gen.Bool),
            40,
            sample =>
            {
                var (a, b, count, loads, cents, reserveTens, largest) = sample;
                Engine[] units = [.. Enumerable.Repeat(a, count), b];
                var (reserve, withLargest) = (10 * reserveTens, largest && reserveTens == 1);
                var least = Enumerable
                    .Range(0, 1 << (Steps * units.Length))
                    .Min(bits =>
                    {
                        bool On(int unit, int step) => (bits >> ((unit * Steps) + step) & 1) == 1;
                        return
                            units.Select((unit, i) => unit.CostOf([.. Enumerable.Range(0, Steps).Select(step => On(i, step))])).Sum()
                                is var fees
                            && double.IsInfinity(fees)
                            ? fees
                            : fees
                                + Enumerable
                                    .Range(0, Steps)
                                    .Sum(step =>
                                        MeritOrder(
                                            [.. units.Where((_, i) => On(i, step))],
                                            loads[step],
                                            cents[step] / 100.0,
                                            reserve,
                                            withLargest
                                        )
                                    );
                    });
                var yaml = Invariant(
                        $$"""
                        time: {hours: {{Steps}} }
                        tariffs: {t: {energy: {{Plans.List(cents.Select(price => price / 100.0))}} } }
                        grid: {tariff: t}
                        technologies: {a: {{a.Keys}}, b: {{b.Keys}} }
                        nodes:
                          site:
                            loads: {electricity: {{Plans.List(loads.Select(kw => (double)kw))}} }
                            existing: {a: {units: {{count}}, initially_on: {{a.WasOn}} }, b: {units: 1, initially_on: {{b.WasOn}} } }
                        goals: {reserve_kw: {{reserve}}, reserve: {largest_unit: {{withLargest}} } }
                        """
                    )
                    .Replace("True", "true", StringComparison.Ordinal)
                    .Replace("False", "false", StringComparison.Ordinal);

                if (double.IsInfinity(least))
                {
                    Assert.Equal(NoPlanReason.Infeasible, Assert.Throws<NoPlanException>(() => Schedules.Run(yaml)).Reason);
                }
                else
                {
                    Assert.True(Math.Abs(least - Schedules.Run(yaml).Cost.Total) < 1e-4, Invariant($"The best costs {least}:\n{yaml}"));
                }
            }
        );

    /// <summary>
    /// Units that sell at the price they buy at do not affect each other, and with limits and corners on a grid of 25 kW, so is some best
    /// output.
    /// </summary>
    [Fact]
    public void Ramps_and_fuel_curves_cost_what_the_best_sequence_of_outputs_does() =>
        Seeded.Sample(
            Gen.Select(Engines, Gen.Int[1, 2], Gen.Int[1, 4], Gen.Int[1, 3], Gen.Int[20, 90].Array[4], Gen.Int[1, 60].Array[Steps]),
            30,
            sample =>
            {
                var (given, count, ramp, least, rises, cents) = sample;
                var unit = given with { Kw = 100, MinLoad = least / 4.0, PerKwh = 0 };
                double[] fuel = [.. Enumerable.Range(0, 5).Select(level => level == 0 ? 0 : 60.0 + rises.Take(level).Sum())];
                var best = Enumerable
                    .Range(0, (int)Math.Pow(5, Steps))
                    .Min(code =>
                    {
                        int[] levels = [.. Enumerable.Range(0, Steps).Select(step => code / (int)Math.Pow(5, step) % 5)];
                        var moves = levels.Prepend(0).Zip(levels).Skip(unit.WasOn ? 1 : 0);
                        return
                            levels.Any(level => level > 0 && level < least)
                            || moves.Any(move =>
                                Math.Abs(move.First - move.Second) > (move.First * move.Second == 0 ? Math.Max(ramp, least) : ramp)
                            )
                            ? double.PositiveInfinity
                            : unit.CostOf([.. levels.Select(level => level > 0)])
                                + levels.Select((level, step) => (0.1 * fuel[level]) - (25 * level * cents[step] / 100.0)).Sum();
                    });
                var curve = string.Join(
                    ", ",
                    Enumerable.Range(1, 4).Select(level => Invariant($"{level / 4.0}: {25 * level / fuel[level]}"))
                );
                var prices = Plans.List(cents.Select(price => price / 100.0));

                var result = Schedules.Run(
                    Invariant(
                        $$"""
                        time: {hours: {{Steps}} }
                        fuels: {gas: {price: 0.1} }
                        tariffs: {t: {energy: {{prices}}, export: {{prices}} } }
                        grid: {tariff: t}
                        technologies: {a: {{unit.Keys[..^1]}}, fuel: gas, ramp_per_hour: {{ramp / 4.0}}, efficiency_curve: { {{curve}} } } }
                        nodes: {site: {existing: {a: {units: {{count}}, initially_on: {{(unit.WasOn ? "true" : "false")}} } } } }
                        """
                    )
                );

                Assert.Equal(count * best, result.Cost.Total, 1e-4);
            }
        );

    [Fact]
    public void On_a_network_the_condensed_search_agrees_with_branching_on_the_whole_model() =>
        Seeded.Sample(Gen.Select(Engines, Engines, Gen.Int[100, 500].Array[Steps], Gen.Int[5, 40].Array[Steps]), 10, sample =>
        {
            var (a, b, loads, cents) = sample;
            var result = Schedules.Run(
                Invariant(
                    $$"""
                    time: {hours: {{Steps}} }
                    tariffs: {t: {energy: {{Plans.List(cents.Select(price => price / 100.0))}} } }
                    grid: {node: top, tariff: t}
                    technologies: {a: {{a.Keys}}, b: {{b.Keys}} }
                    nodes:
                      top: {}
                      mid: {loads: {electricity: 300}, existing: {a: {units: 2} } }
                      end: {loads: {electricity: {{Plans.List(
                        loads.Select(kw => (double)kw)
                    )}} }, power_factor: 0.9, lost_load_per_kwh: {electricity: 2}, existing: {b: {units: 1} } }
                    network: {kv: 10, lines: [{from: top, to: mid, r_ohm: 4, x_ohm: 2}, {from: mid, to: end, r_ohm: 4, x_ohm: 2, kva: 400}]}
                    """
                )
            );
            var whole = new Meshwatt.Modeling.SiteModel(result.Site, result.Operation!.Schedule, SolveMethod.Whole, new())
                .Solve(new(1e-7, Optimization.Budget.Unlimited))
                .Best!.Cost;

            Assert.Equal(whole, result.Cost.Total, 1e-4 * whole);
            Assert.InRange(result.Proof.Bound!.Value, (1 - 1e-4) * whole, (1 + 1e-5) * whole);
        });

    [Fact]
    public void The_convex_parts_of_a_region_have_its_area() => Seeded.Sample(Gen.Int[1, 6].Array[3, 12], 200, radii =>
        {
            // Corners in order of angle round a point make a polygon that does not cross itself.
            var region = new OperatingRegion([
                .. radii.Select(
                    (radius, i) =>
                        (
                            Math.Round(70 + (10 * radius * Math.Cos(2 * Math.PI * i / radii.Length))),
                            Math.Round(70 + (10 * radius * Math.Sin(2 * Math.PI * i / radii.Length)))
                        )
                ),
            ]);
            static double Area(IReadOnlyList<(double X, double Y)> ring) =>
                ring.Select((corner, i) => (corner.X * ring[(i + 1) % ring.Count].Y) - (ring[(i + 1) % ring.Count].X * corner.Y)).Sum() / 2;

            var parts = region.ConvexParts();

            Assert.False(region.CrossesItself);
            Assert.Equal(Area(region.Corners), parts.Sum(Area), 1e-6);
            Assert.All(parts, part =>
                Assert.All(Enumerable.Range(0, part.Count), i =>
                    Assert.True(Area([part[i], part[(i + 1) % part.Count], part[(i + 2) % part.Count]]) >= 0)
                )
            );
        });

    /// <summary>
    /// The least cost of one step: each running unit at its least, then the cheapest first while that beats the grid and leaves the
    /// reserve.
    /// </summary>
    private static double MeritOrder(Engine[] running, double load, double price, double reserve, bool largest)
    {
        var spare =
            running.Sum(unit => unit.Kw * (1 - unit.MinLoad))
            - reserve
            - (largest ? running.Select(unit => unit.Kw).DefaultIfEmpty().Max() : 0);
        var (left, cost) = (load - running.Sum(unit => unit.Kw * unit.MinLoad), running.Sum(unit => unit.Kw * unit.MinLoad * unit.PerKwh));
        if (left < -1e-9 || spare < -1e-9)
        {
            return double.PositiveInfinity;
        }

        foreach (var unit in running.Where(unit => unit.PerKwh < price).OrderBy(unit => unit.PerKwh))
        {
            var more = Math.Min(unit.Kw * (1 - unit.MinLoad), Math.Min(left, spare));
            (left, spare, cost) = (left - more, spare - more, cost + (more * unit.PerKwh));
        }

        return cost + (left * price);
    }

    private sealed record Engine(
        double Kw,
        double MinLoad,
        double PerKwh,
        double Start,
        double Stop,
        double PerHour,
        int Up,
        int Down,
        bool WasOn
    )
    {
        public string Keys =>
            "{"
            + Invariant(
                $"type: generator, unit_kw: {Kw}, min_load: {MinLoad}, om_per_kwh: {PerKwh}, start_cost: {Start}, stop_cost: {Stop}, "
            )
            + Invariant($"cost_per_running_hour: {PerHour}, min_up_hours: {Up}, min_down_hours: {Down}")
            + "}";

        /// <summary>What switching costs; infinite where it breaks a minimum time.</summary>
        public double CostOf(bool[] on) =>
            Enumerable
                .Range(0, on.Length)
                .Sum(step =>
                    (on[step] ? PerHour : 0)
                    + (
                        on[step] == (step == 0 ? WasOn : on[step - 1]) ? 0
                        : on.Skip(step).Take(on[step] ? Up : Down).Any(later => later != on[step]) ? double.PositiveInfinity
                        : on[step] ? Start
                        : Stop
                    )
                );
    }
}
