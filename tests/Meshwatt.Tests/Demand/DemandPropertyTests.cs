using CsCheck;
using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Studies.Solving;
using Meshwatt.Tests.Planning;
using static System.FormattableString;

namespace Meshwatt.Tests.Demand;

public class DemandPropertyTests
{
    /// <summary>Two days of an office with two zones, which may buy a chiller and a battery under a demand charge.</summary>
    private static readonly Gen<string> Offices = Gen.Select(
        Gen.Double[0.02, 0.4].Array[24],
        Gen.Double[10, 36].Array[24],
        Gen.Double[20, 120].Array[24],
        Gen.Double[0, 1].Array[8],
        (price, outdoor, load, u) =>
            Invariant(
                $$$"""
                format: 1
                time: {start: 2017-07-03, hours: 48}
                fuels: {gas: {price: 0.04}}
                tariffs: {t: {energy: {{{Plans.List(price)}}}, demand: [{rate: {{{25 * u[0]:0.##}}}}]}}
                grid: {tariff: t}
                technologies:
                  chiller: {type: electric-chiller, cop: 3, cost_per_kw: {{{50 + (400 * u[1]):0}}}}
                  boiler: {type: boiler, fuel: gas, efficiency: 0.9}
                  battery: {type: battery, cost_per_kwh: 400, c_rate: 0.5, charge_efficiency: 0.9}
                nodes:
                  a:
                    loads: {electricity: {{{Plans.List(load)}}}}
                    existing: {boiler: 2000}
                    candidates: {chiller: {}, battery: {max_kwh: 200}}
                    vehicles: {cars: {count: 4, arrive: {{{10
                    + (12 * u[2]):0.#}}}, leave: 6, need_kwh: 20, charger_kw: 7, efficiency: 0.9, charging: at-once}}
                    zones:
                      z: &zone {kw_per_c: {{{1 + (5 * u[3]):0.#}}}, kwh_per_c: {{{10
                    + (90 * u[4]):0}}}, gains_kw: 10, occupied_gains_kw: 30, outdoor_c: {{{Plans.List(
                    outdoor
                )}}}, occupied: {hours: [8, 18]},
                        min_c: 21, max_c: 25, vacant_min_c: 16, vacant_max_c: 29, wages_per_hour: {{{300
                    * u[5]:0}}}, max_change_c_per_hour: {{{0.5 + (3 * u[6]):0.#}}}}
                      core: {<<: *zone, kw_per_c: 0.5, neighbours: {z: {{{6 * u[7]:0.#}}}}}
                """
            )
    );

    [Fact]
    public void Joint_never_costs_more_than_two_layers_or_setback() => Seeded.Sample(Offices, 8, yaml =>
        {
            var joint = Cost(yaml);
            AtMost(joint, Cost(yaml, "hvac.control=two-layer"), yaml);
            AtMost(joint, Cost(yaml, "hvac.control=setback"), yaml);
        });

    [Fact]
    public void Flexibility_never_raises_the_optimum() => Seeded.Sample(Offices, 4, yaml =>
        {
            string[] offers =
            [
                "nodes.a.flexibility.shift={share: 0.2, max_added_kw: 30, cost_per_kwh: 0.01}",
                "nodes.a.flexibility.direct_control={share: 0.1, payment_per_kwh: 0.05, max_hours_per_day: 3}",
                "nodes.a.vehicles.cars.charging=smart",
                "nodes.a.vehicles.cars.feed_back_kw=5",
                "nodes.a.vehicles.cars.spare_kwh=10",
            ];
            var costs = Enumerable.Range(0, offers.Length + 1).Select(count => Cost(yaml, offers[..count])).ToList();
            Assert.All(costs.Skip(1).Zip(costs), pair => AtMost(pair.First, pair.Second, yaml));
        });

    [Fact]
    public void Both_methods_agree() => Seeded.Sample(Offices, 3, yaml =>
        {
            string[] changes = ["time.hours=96", "nodes.a.vehicles.cars.charging=smart", "nodes.a.flexibility.shift.share=0.2"];
            var whole = Cost(yaml, changes);
            Assert.Equal(
                whole,
                Plans
                    .Run(
                        yaml,
                        new PlanOptions
                        {
                            Gap = 1e-4,
                            Method = SolveMethod.Decomposed,
                            Threads = 1,
                        },
                        changes
                    )
                    .Cost!.Total,
                1.1e-4 * whole
            );
        });

    [Fact]
    public void Windows_that_hand_on_their_state_pass_the_audit_as_one_run()
    {
        // Windows of 30 hours, of which 10 are kept, so that they cut days, stays and the zone's lags.
        var site = Runs.Read(
            "time: {hours: 72}\n"
                + Runs.DearAfternoon
                + Runs.Plant
                + """
                nodes:
                  a:
                    loads: {electricity: 100}
                    existing: {chiller: 500}
                    flexibility: {shift: {share: 0.2}, direct_control: {share: 0.1, payment_per_kwh: 0.2, max_hours_per_day: 3, max_hours_per_year: 7}}
                    vehicles: {cars: {count: 10, arrive: 18, leave: 7, need_kwh: 20, charger_kw: 7, efficiency: 0.9, feed_back_kw: 3, spare_kwh: 5}}
                    zones: {z: {regression: {constant_kw: 90, per_own_c: [-100, 60, 25, 13]}, min_c: 22, max_c: 24, initial_c: 23}}
                """
        );
        var (state, traces) = (new DemandState(new Dictionary<string, double>()), new Dictionary<Results.TraceKey, double[]>());
        for (var first = 0; first < 72; first += 10)
        {
            var kept = Math.Min(10, 72 - first);
            var dispatch = Runs.Over(
                site,
                new(site.Timeline, [new(first, Math.Min(30, 72 - first), 1, [first])], reportsYear: false),
                boundary: new() { InitialDemand = state }
            ).Operation!;
            state = new(new FinalDemandState(site, dispatch).After(kept).ToDictionary());
            foreach (var (key, values) in dispatch.Traces)
            {
                Array.Copy(values, 0, traces.TryGetValue(key, out var begun) ? begun : traces[key] = new double[72], first, kept);
            }
        }

        var books = new Meshwatt.Auditing.Books(
            site,
            new(Schedule.Horizon(site.Timeline), traces) { Boundary = new() { InitialDemand = new(new Dictionary<string, double>()) } }
        );
        Meshwatt.Auditing.DemandAudit.Run(books);
        Assert.Empty(books.Checks.ToReport().Findings);
        Assert.Equal(7, state[DemandState.ControlHoursThisYear("a")]);
    }

    private static double Cost(string yaml, params string[] changes) =>
        Plans
            .Run(
                yaml,
                new PlanOptions
                {
                    Gap = 1e-6,
                    Method = SolveMethod.Whole,
                    Threads = 1,
                },
                changes
            )
            .Cost!.Total;

    private static void AtMost(double cost, double limit, string yaml) =>
        Assert.True(cost <= limit + (2e-6 * Math.Abs(limit)), Invariant($"{cost} is above {limit} in\n{yaml}"));
}
