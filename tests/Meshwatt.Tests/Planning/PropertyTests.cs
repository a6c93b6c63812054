using CsCheck;
using Meshwatt.Results;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Planning;

/// <summary>Every plan here also passes the audit, which checks its balances and that its bill is the calculator's.</summary>
public sealed class PropertyTests
{
    private const double Gap = 1e-3;

    private static readonly Gen<string> Cases = Gen.Int[0, 1_000_000].Select(seed => new RandomCase(seed).Write());

    [Fact]
    public void Decomposed_equals_whole() => Seeded.Sample(Cases, 20, yaml => AssertAgree(yaml, []));

    [Fact]
    public void Decomposed_equals_whole_under_a_carbon_cap() => Seeded.Sample(Cases, 8, yaml =>
        {
            // Carbon at a high price gives a level that can be reached, and that binds.
            var reachable = Plan(yaml, SolveMethod.Whole, "finance.co2_price_per_kg=0.3").Co2Kg;
            AssertAgree(yaml, [FormattableString.Invariant($"goals.max_co2_kg={1.001 * reachable}")]);
        });

    [Fact]
    public void More_options_never_cost_more() => Seeded.Sample(Cases, 8, yaml =>
        {
            var (fewer, more) = (Plan(yaml, SolveMethod.Auto, "nodes.n0.candidates=[boiler]"), Plan(yaml, SolveMethod.Auto));
            Assert.True(more.Proof!.Bound <= fewer.Cost!.Total * (1 + 1e-5), yaml);
        });

    [Fact]
    public void The_plan_does_not_depend_on_the_number_of_threads() => Seeded.Sample(Cases, 3, yaml =>
        {
            var options = new PlanOptions
            {
                Gap = Gap,
                Method = SolveMethod.Decomposed,
                Threads = 1,
            };
            Assert.Equal(Run(yaml, options).Sizes, Run(yaml, options with { Threads = 3 }).Sizes);
        });

    private static PlanResult Plan(string yaml, SolveMethod method, params string[] overrides) =>
        Run(yaml, new PlanOptions { Gap = Gap, Method = method }, overrides);

    private static void AssertAgree(string yaml, string[] overrides)
    {
        var (whole, decomposed) = (Plan(yaml, SolveMethod.Whole, overrides), Plan(yaml, SolveMethod.Decomposed, overrides));
        foreach (var (one, other) in new[] { (whole, decomposed), (decomposed, whole) })
        {
            Assert.True(one.Proof!.IsOptimal, yaml);
            Assert.True(one.Proof.Bound <= other.Cost!.Total * (1 + 2e-5), yaml);
            Assert.True(one.Site.Network.Model != Meshwatt.Domain.NetworkModel.Ac || one.AcFlow.Passed, yaml);
        }
    }
}
