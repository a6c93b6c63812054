using CsCheck;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Results;
using Meshwatt.Studies.Sampling;
using Meshwatt.Tests.Planning;
using NodaTime;

namespace Meshwatt.Tests.Studies;

public sealed class MedoidDaysTests
{
    private const int Steps = 59 * 24;

    [Fact]
    public void Totals_and_every_peak_are_kept_and_no_value_is_invented() => Seeded.Sample(Gen.Select(Gen.Int, Gen.Int[1, 4]), 6, sample =>
        {
            var random = new Random(sample.Item1);
            double[][] loads =
            [
                .. Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, Steps).Select(_ => (double)random.Next(10, 1000)).ToArray()),
            ];
            var site = Site(sample.Item2, loads);

            var schedule = Pick(site);

            var sampled = site.Nodes.Values.Select(node => schedule.Values(node.Loads[Carrier.Electricity])).ToList();
            foreach (var (real, values) in loads.Zip(sampled))
            {
                Assert.Equal(real.Sum() * 8760 / Steps, values.Zip(schedule.Weights, (kw, weight) => kw * weight).Sum(), 1e-4);
                Assert.Equal(real[..(31 * 24)].Max(), values.Where((_, i) => schedule.Steps[i] < 31 * 24).Max());
                Assert.Equal(real[(31 * 24)..].Max(), values.Where((_, i) => schedule.Steps[i] >= 31 * 24).Max());
                Assert.True(values.Min() >= real.Min());
            }

            Assert.True(
                Enumerable.Range(0, schedule.Steps.Count).Max(i => sampled.Sum(values => values[i]))
                    >= Enumerable.Range(0, Steps).Max(step => loads.Sum(load => load[step]))
            );
            Assert.Equal(2 * Math.Max(sample.Item2, 2), schedule.Stretches.Count(stretch => stretch.KeepsShape));
            Assert.Equal(schedule.Steps, Pick(site).Steps);
        });

    [Fact]
    public void A_medoid_stands_only_for_days_with_its_own_prices()
    {
        var site = Site(
            1,
            [
                [.. Enumerable.Range(0, Steps).Select(step => 100.0 + (step % 7))],
            ]
        );

        var schedule = Pick(site);

        Assert.All(schedule.Values(site.Tariffs["t"].Energy.PerKwh), price =>
            Assert.True(Math.Abs(price - 0.1) < 1e-12 || Math.Abs(price - 0.3) < 1e-12)
        );
    }

    [Fact]
    public void Three_shapes_of_day_are_found()
    {
        // Each day has one busy hour: 06:00, 12:00 or 18:00 in turn. A mean day would smear them.
        double[] load = [.. Enumerable.Range(0, Steps).Select(step => step % 24 == 6 * (1 + (step / 24 % 3)) ? 100.0 : 0)];
        var site = Site(3, [load], "tariffs.t.energy=0.1");

        var values = Pick(site).Values(site.Nodes["n0"].Loads[Carrier.Electricity]);

        Assert.Equal([0, 100], values.Distinct().Order());
    }

    [Fact]
    public void A_plan_on_medoids_covers_the_joint_peak_and_is_run_through_the_horizon()
    {
        // Each building peaks at 100 kW on a day of its own, and both take 80 kW on a third.
        double[] Load(int ownDay) =>
            [
                .. Enumerable
                    .Range(0, 240)
                    .Select(step =>
                        step == (24 * ownDay) + 12 ? 100.0
                        : step == (24 * 7) + 12 ? 80
                        : 10
                    ),
            ];
        var result = Plans.Screen(
            $$$"""
            format: 1
            time: {hours: 240, days: {medoids_per_month: 2}}
            technologies: {engine: {type: generator, cost_per_kw: 100, om_per_kwh: 0.1}}
            nodes:
              a: {loads: {electricity: {{{Plans.List(Load(2))}}} }, candidates: [engine]}
              b: {loads: {electricity: {{{Plans.List(Load(4))}}} } }
            """,
            SolveMethod.Auto
        );

        Assert.Equal(160, result.Size("a", "engine").Kw, 1e-4);
        Assert.Empty(Assert.IsType<YearReport>(result.Year).AddedDays);
        Assert.Equal(result.Cost.Total, result.Sample!.Cost, 0.01);
    }

    private static Schedule Pick(Site site) => MedoidDays.Pick(site, (DayChoice.Medoids)site.Time.Days, new HashSet<LocalDate>());

    private static Site Site(int perMonth, double[][] loads, params string[] overrides) =>
        CaseReader.Parse(
            $$$"""
            format: 1
            time: {hours: {{{Steps}}}, days: {medoids_per_month: {{{perMonth}}} }}
            tariffs: {t: {energy: [{rate: 0.3, days: weekdays, hours: [12, 18]}, {rate: 0.1}], demand: [{rate: 10}]}}
            grid: {}
            nodes:
            {{{string.Join('\n', loads.Select((load, i) => $"  n{i}: {{tariff: t, loads: {{electricity: {Plans.List(load)}}}}}"))}}}
            """,
            "case.yaml",
            Places.Root,
            overrides
        );
}
