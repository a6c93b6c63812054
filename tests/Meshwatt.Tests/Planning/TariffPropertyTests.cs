using CsCheck;
using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Technologies;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Planning;

/// <summary>Every plan here also passes the audit, which checks that each part of its bill is the calculator's.</summary>
public sealed class TariffPropertyTests
{
    private const double Gap = 0.01;

    private static readonly Gen<int> Seeds = Gen.Int[0, 1_000_000];

    [Fact]
    public void Both_methods_minimise_the_calculators_bill() => Seeded.Sample(Seeds, 10, seed =>
        {
            var yaml = new RandomTariff(seed).Write(hasStorage: true);
            var (whole, decomposed) = (Plan(yaml, SolveMethod.Whole), Plan(yaml, SolveMethod.Decomposed));
            foreach (var (one, other) in new[] { (whole, decomposed), (decomposed, whole) })
            {
                Assert.True(one.Proof!.IsOptimal || one.Site.Tariffs["t"].Energy.Rules.Any(rule => rule.SharedTiers), yaml);
                Assert.True(one.Proof.Bound <= other.Cost!.Total + (2e-5 * Math.Abs(other.Cost.Total)), yaml);
            }
        });

    [Theory]
    [InlineData(false, 40)]
    [InlineData(true, 16)]
    public void No_size_of_pv_that_the_calculator_prices_beats_the_bound(bool hasSteps, int samples) =>
        Seeded.Sample(Seeds, samples, seed =>
        {
            var yaml = new RandomTariff(seed + 1) { HasSteps = hasSteps }.Write(hasStorage: false);
            var plan = Plan(yaml, seed % 2 == 0 ? SolveMethod.Whole : SolveMethod.Decomposed);
            var (site, schedule) = (plan.Site, plan.Operation!.Schedule);
            var (tariff, pv, node) = (site.Tariffs["t"], (Photovoltaic)site.Technologies["pv"], site.Nodes["site"]);
            var (load, sun) = (schedule.Values(node.Loads[Carrier.Electricity]), schedule.Values(pv.Yield));
            for (var kw = 0.0; kw <= node.Candidates["pv"].MaxKw; kw++)
            {
                double[] output = [.. sun.Select((yield, step) => tariff.MayExport ? yield * kw : Math.Min(yield * kw, load[step]))];
                var cost =
                    (kw * pv.CostPerKw / pv.Lifetime)
                    + BillCalculator.For(tariff, schedule, [.. load.Zip(output, (a, b) => a - b)], 0, output).Total;
                Assert.True(plan.Proof.Bound <= cost + (1e-6 * Math.Abs(cost)), yaml);
            }
        });

    private static PlanResult Plan(string yaml, SolveMethod method) =>
        Run(
            yaml,
            new PlanOptions
            {
                Gap = Gap,
                Method = method,
                Threads = 1,
            }
        );
}
