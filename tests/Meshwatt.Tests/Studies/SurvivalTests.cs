using CsCheck;
using Meshwatt.IO.Cases;
using Meshwatt.Studies.Plans;
using Meshwatt.Studies.Reliability;
using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Studies;

public sealed class SurvivalTests
{
    private const string Shed =
        "format: 1\ntime: {hours: 24}\ngrid: {}\ntechnologies: {battery: {type: battery, c_rate: 1}}\nnodes: {shed: {loads: {electricity: 10}, existing: {battery: 45}}}\n";

    [Fact]
    public void Survival_equals_that_of_a_step_by_step_simulation() => Seeded.Sample(Gen.Int, 12, seed =>
        {
            // With one battery and free surplus, charging whenever possible is the best policy.
            var random = new Random(seed);
            double[] load = [.. Enumerable.Range(0, 48).Select(_ => (double)random.Next(5, 60))];
            double[] sun = [.. Enumerable.Range(0, 48).Select(step => step % 24 is > 6 and < 18 ? random.Next(100) / 100.0 : 0)];
            var (kwh, pv, soc) = (random.Next(60, 600), random.Next(0, 200), random.Next(2, 11) / 10.0);
            var site = CaseReader.Parse(
                FormattableString.Invariant(
                    $$$"""
                    format: 1
                    time: {hours: 48}
                    grid: {}
                    technologies:
                      pv: {type: pv, yield: {{{Plans.List(sun)}}} }
                      battery: {type: battery, c_rate: 0.3, min_soc: 0.2, charge_efficiency: 0.9, discharge_efficiency: 0.8}
                    nodes: {a: {loads: {electricity: {{{Plans.List(
                        load
                    )}}} }, critical: 0.7, existing: {pv: {{{pv}}}, battery: {kwh: {{{kwh}}}, initial_soc: {{{soc}}} } } } }
                    """
                ),
                "case.yaml",
                Places.Root,
                []
            );
            double Simulated(int start)
            {
                var (held, hours) = ((soc - 0.2) * kwh, 0);
                for (; hours < 100; hours++)
                {
                    var spare = (pv * sun[(start + hours) % 48]) - (0.7 * load[(start + hours) % 48]);
                    held = spare > 0 ? Math.Min(0.8 * kwh, held + (0.9 * Math.Min(spare, 0.3 * kwh))) : held + (spare / 0.8);
                    if (held < -1e-9 || -spare > (0.3 * kwh) + 1e-9)
                    {
                        break;
                    }
                }

                return hours;
            }

            var survival = ReliabilityStudy.Run(site, null, 100, new()).Survival!;

            Assert.Equal(Enumerable.Range(0, 48).Select(Simulated), survival.Starts.Select(start => start.Hours));
        });

    [Fact]
    public void A_plan_for_island_hours_survives_them_from_every_step() => Seeded.Sample(Gen.Int, 6, seed =>
        {
            var random = new Random(seed);
            var hours = random.Next(1, 30);
            string Series(int low, int high) => Plans.List(Enumerable.Range(0, 72).Select(_ => (double)random.Next(low, high)));
            using var scratch = new Scratch();
            var path = scratch.Write(
                "case.yaml",
                $$$"""
                format: 1
                time: {hours: 72, days: {{{(seed % 3 == 0 ? "typical" : "all")}}} }
                tariffs: {t: {energy: [{rate: 0.4, hours: [16, 21]}, {rate: 0.08}], demand: [{rate: 15}]}}
                grid: {tariff: t}
                fuels: {diesel: {price: 0.1, on_site_kwh: {{{random.Next(2000)}}} }}
                technologies:
                  pv: {type: pv, yield: {{{Plans.Sun}}}, cost_per_kw: {{{random.Next(800, 3000)}}} }
                  battery: {type: battery, c_rate: 0.5, min_soc: 0.1, charge_efficiency: 0.9, self_discharge: 0.001, cost_per_kwh: {{{random.Next(
                    100,
                    600
                )}}} }
                  engine: {type: generator, fuel: diesel, efficiency: 0.3, emergency_only: true, start_minutes: {{{10
                    * random.Next(2)}}}, cost_per_kw: 400}
                  pump: {type: heat-pump, cop: 3, cost_per_kw: 300}
                nodes:
                  a: {loads: {electricity: {{{Series(20, 100)}}} }, critical: 0.6, power_factor: 0.9, candidates: [pv, battery, engine]}
                  b: {loads: {heat: {{{Series(0, 80)}}} }, critical: {heat: 0.5}, candidates: [pump]}
                goals: {island_hours: {{{hours}}} }
                """
            );
            var folder = Path.Combine(Path.GetDirectoryName(path)!, "plan");
            double Cost(string method) =>
                (double)
                    CommandRun.Of("plan", path, "--out", folder, "--json", "--gap", "0.001", "--method", method).Json["cost"]!["total"]!;
            var whole = Cost("whole");
            Assert.Equal(whole, Cost("decomposed"), 0.0011 * whole);

            var survival = CommandRun.Of("reliability", path, "--design", folder, "--longest", "40", "--json").Json["survival"]!;

            Assert.InRange((double)survival["min_hours"]!, hours, 40);
            Assert.Equal(72, (int)survival["starts"]!);
        });

    [Theory]
    [InlineData("nodes.shed.critical=1", 4)]
    [InlineData("time.step_minutes=15", 4.5)]
    [InlineData("nodes.shed.critical=0.1", 45)]
    [InlineData("technologies.battery.c_rate=0.2", 0)]
    [InlineData("technologies.battery.grid_forming=false", 0)]
    [InlineData("nodes.shed.critical=0", 336)]
    public void Survival_is_counted_in_whole_steps(string change, double hours) =>
        Assert.Equal(
            hours,
            ReliabilityStudy.Run(CaseReader.Parse(Shed, "case.yaml", Places.Root, [change]), null, null, new()).Survival!.MeanHours,
            1e-9
        );

    [Fact]
    public void The_design_is_not_overwritten()
    {
        using var scratch = new Scratch();
        var design = scratch.Write("result.json", """{"sizes": {}}""");

        var run = CommandRun.Of(
            "reliability",
            scratch.Write("case.yaml", Shed),
            "--design",
            design,
            "--out",
            Path.GetDirectoryName(design)!
        );

        Assert.Equal((2, """{"sizes": {}}"""), (run.Exit, File.ReadAllText(design)));
    }

    [Theory]
    [InlineData("{", "not valid JSON")]
    [InlineData("[]", "has no sizes")]
    [InlineData("""{"format": 2, "sizes": {}}""", "format 1, not 2")]
    [InlineData("""{"sizes": {"barn": {"battery": {"kw": 1, "kwh": 1}}}}""", "no such node")]
    [InlineData("""{"sizes": {"shed": {"battery": {"kw": 1}}}}""", "does not fit that technology")]
    [InlineData("""{"sizes": {"shed": {"battery": {"kw": "a"}}}}""", "missing or was changed")]
    [InlineData(
        """{"sizes": {}, "planned_state": {"start": "2017-01-01 00:00", "step_minutes": 60, "steps": 48}}""",
        "planned for 48 steps"
    )]
    public void A_design_that_does_not_fit_is_bad_input(string json, string message)
    {
        using var scratch = new Scratch();

        var run = CommandRun.Of("reliability", scratch.Write("case.yaml", Shed), "--design", scratch.Write("result.json", json));

        Assert.Equal(2, run.Exit);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }
}
