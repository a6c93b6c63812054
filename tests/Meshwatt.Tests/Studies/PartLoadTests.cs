using CsCheck;
using Meshwatt.IO.Cases;
using Meshwatt.Studies.Plans;
using Meshwatt.Studies.Reliability;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Studies;

/// <summary>Outages against an hour-by-hour calculation of what whole generator sets burn.</summary>
public sealed class PartLoadTests
{
    private const int Hours = 48;
    private const int Longest = 120;

    /// <summary>Loads, and so charges, are whole multiples of this.</summary>
    private const int Grain = 10;

    private const string Standby = """
        format: 1
        time: {hours: 24}
        finance: {discount_rate: 0}
        fuels: {diesel: {price: 0.09, on_site_kwh: 12000}}
        tariffs: {t: {energy: 0.1}}
        grid: {tariff: t}
        technologies:
          big: {type: generator, fuel: diesel, unit_kw: 1500, efficiency_curve: {0.25: 0.25, 1: 0.4}, emergency_only: true, cost_per_kw: 100}
          small: {type: generator, fuel: diesel, unit_kw: 375, efficiency_curve: {0.25: 0.2, 1: 0.35}, emergency_only: true, cost_per_kw: 900}
          sized: {type: generator, fuel: diesel, efficiency_curve: {0.25: 0.25, 1: 0.4}, emergency_only: true, cost_per_kw: 100}
          pv: {type: pv, yield: 0.5, cost_per_kw: 50000}
        nodes: {a: {loads: {electricity: 375}}}

        """;

    /// <summary>Efficiencies at 25, 50, 75 and 100%: rising, best at three quarters, with a falling fuel slope, and flat.</summary>
    private static readonly double[][] Curves =
    [
        [0.26, 0.31, 0.33, 0.34],
        [0.24, 0.32, 0.36, 0.34],
        [0.28, 0.29, 0.33, 0.36],
        [0.33, 0.33, 0.33, 0.33],
    ];

    [Fact]
    public void Sets_and_pv_last_as_long_as_the_best_units_in_each_hour_allow() =>
        Seeded.Sample(Gen.Int, 10, seed => Compare(new(seed), 0, 1));

    [Fact]
    public void Beside_a_battery_survival_is_never_overstated_and_is_within_3_per_cent() => Seeded.Sample(Gen.Int, 5, seed =>
        {
            var random = new Random(seed);
            Compare(random, Grain * random.Next(10, 60), 0.97);
        });

    // At 375 kW the big set burns 1,500 kW and lasts 8 hours. The small one burns 1,071 and lasts 11. At full-load efficiency both would
    // last 11.
    [Theory]
    [MemberData(nameof(Plans.Methods), MemberType = typeof(Plans))]
    public void A_plan_buys_the_set_that_the_tank_can_feed(SolveMethod method)
    {
        double BigKw(string goal) => Plans.Run(Standby, method, "nodes.a.candidates=[big, small]", goal).Size("a", "big").Kw;
        var longer = Plans.Run(Standby, method, "nodes.a.candidates=[big, small]", "goals.island_hours=11");

        Assert.Equal(1500, BigKw("goals.island_hours=8"), 1e-3);
        Assert.Equal((0, 375), (Math.Round(longer.Size("a", "big").Kw), Math.Round(longer.Size("a", "small").Kw)));
        Assert.Equal(0, BigKw("goals.n_minus_1_hours=11"), 1e-3);
        Assert.True(longer.Proof!.IsOptimal);
    }

    // Nine hours leave 1,333 kW of fuel. The set burns 750 + 2 p, so it gives 291.67 kW, and PV at half its size the other 83.33.
    [Theory]
    [InlineData(SolveMethod.Whole, "island_hours")]
    [InlineData(SolveMethod.Decomposed, "island_hours")]
    [InlineData(SolveMethod.Whole, "n_minus_1_hours")]
    [InlineData(SolveMethod.Decomposed, "n_minus_1_hours")]
    public void A_plan_makes_up_for_part_load_and_its_bound_holds(SolveMethod method, string goal)
    {
        string[] site = ["nodes.a.existing={big: 1500}", $"goals.{goal}=9"];
        var plan = Plans.Run(Standby, method, [.. site, "nodes.a.candidates=[pv]"]);
        var best = Plans.Run(Standby, method, [.. site, "nodes.a.candidates=[pv]", "goals.min_new={pv: 166.67}"]);

        Assert.Equal(166.67, best.Size("a", "pv").Kw, 0.01);
        Assert.InRange(plan.Size("a", "pv").Kw, 166.66, 1.03 * 166.67);
        Assert.True(plan.Proof.Bound <= best.Cost!.Total);
    }

    [Theory]
    [MemberData(nameof(Plans.Methods), MemberType = typeof(Plans))]
    public void A_set_of_any_size_burns_for_the_size_that_is_bought(SolveMethod method)
    {
        // A peak of 1,500 kW sizes it. Over 24 hours it burns 24 x 750 + 2 x 10,125 = 38,250 kWh, against 25,313 at full load.
        var load = $"nodes.a.loads.electricity={Plans.List(Enumerable.Range(0, 24).Select(hour => hour == 12 ? 1500.0 : 375))}";
        var plan = Plans.Run(
            Standby,
            method,
            load,
            "nodes.a.candidates=[sized, pv]",
            "goals.island_hours=24",
            "fuels.diesel.on_site_kwh=36000"
        );

        var (kw, sun) = (plan.Size("a", "sized").Kw, plan.Size("a", "pv").Kw / 2);
        Assert.InRange((24 * 0.5 * kw) + (2 * (10125 - (24 * sun))), 0.99 * 36000, 36000.01);
    }

    [Fact]
    public void A_plan_with_a_battery_lasts_its_hours_by_the_hourly_calculation() => Seeded.Sample(Gen.Int, 4, seed =>
        {
            var random = new Random(seed);
            int[] load = [.. Enumerable.Range(0, 24).Select(_ => Grain * random.Next(20, 50))];
            var set = new Set(1200, 1, 0.25 * random.Next(2), Curves[random.Next(3)]);
            var tank = 0.93 * Enumerable.Range(0, 24).Max(start => Enumerable.Range(start, 12).Sum(hour => set.Burn(load[hour % 24])));
            var plan = Plans.Run(
                Standby,
                new PlanOptions { Gap = 0.02, Method = seed % 2 == 0 ? SolveMethod.Whole : SolveMethod.Decomposed },
                $"technologies.set={set.Yaml}",
                "technologies.battery={type: battery, c_rate: 1, cost_per_kwh: 5000}",
                $"nodes.a={{loads: {{electricity: {Plans.List(load.Select(kw => (double)kw))} }}, existing: {{set: 1200}}, candidates: [battery]}}",
                FormattableString.Invariant($"fuels.diesel.on_site_kwh={tank}"),
                "goals.island_hours=12"
            );

            var (burn, room) = (LeastBurn([set]), (int)Math.Ceiling(plan.Size("a", "battery").Kwh!.Value / Grain));
            int Worst(int grains) =>
                Enumerable.Range(0, 24).Min(start => Lasts(hour => load[(start + hour) % 24] / Grain, burn, grains, tank));
            Assert.Equal(12, plan.Survival!.Worst.Hours);
            Assert.True(Worst(room) >= 12);
            Assert.True(Worst((int)(0.7 * room)) < 12, $"A battery of {0.7 * room * Grain} kWh would do.");
        });

    [Fact]
    public void A_contingency_and_the_expected_loss_count_part_load()
    {
        var site = CaseReader.Parse(
            Standby,
            "case.yaml",
            Places.Root,
            ["nodes.a.existing={big: 1500}", "grid.failures_per_year=1", "grid.repair_hours=10", "network.switching_hours=0"]
        );

        var grid = ReliabilityStudy.Run(site, null, 24, new()).Reliability!.Contingencies.Single(each => each.Failure.Name == "grid");

        // The tank is empty after 8 of the 10 hours.
        Assert.Equal(2 * 375, grid.Test!.ShortKwh, 0.1);
        Assert.Equal(2 * 375, grid.UnservedKwh, 0.1);
    }

    private static void Compare(Random random, int batteryKwh, double least)
    {
        int[] load = [.. Enumerable.Range(0, Hours).Select(_ => Grain * random.Next(8, 60))];
        int[] sun = [.. Enumerable.Range(0, Hours).Select(hour => hour % 24 is > 7 and < 17 ? Grain * random.Next(20) : 0)];
        Set Draw(int kw, int units) => new(kw, units, random.Next(3) * 0.25, Curves[random.Next(Curves.Length)]);
        Set[] sets = random.Next(3) switch
        {
            0 => [Draw(1200, 1)],
            1 => [Draw(280, 3)],
            _ => [Draw(600, 1), Draw(200, 2)],
        };
        var tank = random.Next(30_000, 90_000) + 0.5;
        var yaml = FormattableString.Invariant(
            $$$"""
            format: 1
            time: {hours: {{{Hours}}} }
            fuels: {diesel: {price: 0.1, on_site_kwh: {{{tank}}} }}
            grid: {}
            technologies:
              pv: {type: pv, yield: {{{Plans.List(sun.Select(kw => kw / 200.0))}}} }
              battery: {type: battery, c_rate: 1}
              a: {{{sets[0].Yaml}}}
              b: {{{sets[^1].Yaml}}}
            nodes:
              site:
                loads: {electricity: {{{Plans.List(load.Select(kw => (double)kw))}}} }
                existing: {pv: 200, battery: {{{batteryKwh}}}, a: {units: {{{sets[0].Units}}} }, b: {units: {{{(sets.Length - 1)
                * sets[^1].Units}}} }}
            """
        );
        var burn = LeastBurn(sets);

        // Without a battery, a set must run for the PV to follow.
        burn[0] = batteryKwh > 0 ? 0 : sets.Min(set => set.Running(0));

        var survival = ReliabilityStudy.Run(CaseReader.Parse(yaml, "case.yaml", Places.Root, []), null, Longest, new()).Survival!;

        Assert.All(survival.Starts, start =>
        {
            var lasts = Lasts(
                hour => (load[(start.Step + hour) % Hours] - sun[(start.Step + hour) % Hours]) / Grain,
                burn,
                batteryKwh / Grain,
                tank
            );
            Assert.True(
                start.Hours <= lasts && start.Hours >= Math.Floor(least * lasts),
                $"From {start.Step}: {start.Hours} hours, not {lasts}.\n{yaml}"
            );
        });
    }

    /// <summary>For each output in grains, the least fuel with which any units give at least that.</summary>
    private static double[] LeastBurn(Set[] sets)
    {
        double[] least = [0];
        foreach (var set in sets.SelectMany(set => Enumerable.Repeat(set, set.Units)))
        {
            var before = least;
            least =
            [
                .. Enumerable
                    .Range(0, before.Length + (set.Kw / Grain))
                    .Select(total =>
                        Enumerable
                            .Range(0, (set.Kw / Grain) + 1)
                            .Where(own => total - own < before.Length)
                            .Min(own => before[Math.Max(0, total - own)] + set.Burn(own * Grain))
                    ),
            ];
        }

        return least;
    }

    /// <summary>Keeps the least fuel that leaves each charge in a battery without losses, which starts full.</summary>
    private static int Lasts(Func<int, int> net, double[] burn, int room, double tank)
    {
        var burnt = new double[room + 1];
        for (var hour = 0; hour < Longest; hour++)
        {
            var (before, need) = (burnt, net(hour));
            double Burn(int output) => output < burn.Length ? burn[Math.Max(0, output)] : double.PositiveInfinity;
            burnt =
            [
                .. Enumerable
                    .Range(0, room + 1)
                    .Select(after => Enumerable.Range(0, room + 1).Min(held => before[held] + Burn(need + after - held))),
            ];
            if (burnt.Min() > tank)
            {
                return hour;
            }
        }

        return Longest;
    }

    private sealed record Set(int Kw, int Units, double MinLoad, double[] Efficiency)
    {
        public string Yaml =>
            FormattableString.Invariant(
                $"{{type: generator, fuel: diesel, unit_kw: {Kw}, min_load: {MinLoad}, efficiency_curve: {{{Points}}} }}"
            );

        private string Points => string.Join(", ", Efficiency.Select((each, i) => FormattableString.Invariant($"{(i + 1) / 4.0}: {each}")));

        public double Burn(int kw) => kw == 0 ? 0 : Running(kw);

        /// <summary>Straight between the points and on below the first, and never less than at the least load.</summary>
        public double Running(int kw)
        {
            var quarters = 4 * Math.Max(MinLoad, (double)kw / Kw);
            var below = Math.Clamp((int)quarters, 1, 3);
            double At(int quarter) => Kw * quarter / 4.0 / Efficiency[quarter - 1];
            return At(below) + ((quarters - below) * (At(below + 1) - At(below)));
        }
    }
}
