using CsCheck;
using Meshwatt.IO.Cases;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Benders.Heuristics;
using Meshwatt.Studies.Batches;
using Meshwatt.Studies.Plans;

namespace Meshwatt.Tests.Planning;

/// <summary>
/// The short cuts of the decomposed method change no answer. The whole method, which takes none of them, is the reference.
/// </summary>
public sealed class EngineTests
{
    private const double Gap = 1e-3;

    private static readonly PlanOptions Decomposed = new()
    {
        Gap = Gap,
        Method = SolveMethod.Decomposed,
        Threads = 1,
    };
    private static readonly Gen<string> Short = Gen.Int[0, 1_000_000]
        .Select(seed => new RandomCase(seed).Write())
        .Where(yaml => yaml.Contains("hours: 48 ", StringComparison.Ordinal) && !yaml.Contains("n2:", StringComparison.Ordinal));

    [Fact]
    public void A_run_that_follows_another_equals_the_whole_model() => Seeded.Sample(Short, 4, yaml =>
        {
            var chain = new Chain();
            string[][] changes =
            [
                [],
                ["technologies.pv.cost_per_kw=300", "technologies.boiler.cost_per_kw=20"],
                ["fuels.gas.price=0.005"],
            ];
            foreach (var change in changes)
            {
                var (followed, whole) = (
                    Follow(chain, yaml, change),
                    Plans.Run(yaml, Decomposed with { Method = SolveMethod.Whole }, change)
                );
                Assert.True(followed.Proof!.IsOptimal && followed.Audit!.Passed, yaml);
                Assert.True(
                    followed.Proof.Bound <= whole.Cost!.Total * (1 + 2e-5) && whole.Proof!.Bound <= followed.Cost!.Total * (1 + 2e-5),
                    yaml
                );
            }
        });

    [Theory]
    [InlineData("technologies.boiler.cost_per_kw=20", true)]
    [InlineData("technologies.boiler.efficiency=0.95", false)]
    [InlineData("fuels.gas.price=0.005", false)]
    public void Cuts_pass_only_to_blocks_that_are_the_same(string change, bool passes)
    {
        var (chain, yaml) = (new Chain(), new RandomCase(1).Write());
        Follow(chain, yaml);
        var before = chain.Cuts.Reused;
        Follow(chain, yaml, change);
        Assert.Equal(passes, chain.Cuts.Reused > before);
    }

    /// <summary>
    /// The master has a store lose 2 kWh a step, which it can only by charging and discharging at once, since nothing takes its output.
    /// </summary>
    [Fact]
    public void A_forward_pass_carries_the_charge_that_a_store_cannot_waste()
    {
        const int Count = 12;
        var problem = new Problem();
        var states = Enumerable
            .Range(0, Count)
            .Select(index => problem.Variable(new($"before[{index}]"), new(SharedRole.State, 100), upper: 100))
            .ToList();
        for (var index = 0; index < Count; index++)
        {
            var block = problem.AddBlock($"step {index}", 1, index);
            var (charge, discharge, bought) = (
                block.Variable(new("charge"), 0, 50),
                block.Variable(new("discharge"), 0, 50),
                block.Variable(new("bought"), 0, 50)
            );
            block.Require(new NamedGroup("balance"), bought + discharge - charge == 0);
            block.Require(new NamedGroup("store"), states[index] + (0.9 * charge) - discharge - states[(index + 1) % Count] == 0);
            block.RequireComplementary(new("direction"), charge, discharge);
            block.Minimise(bought);
        }

        var state = new BendersState(problem, new(Gap, Budget.Unlimited));
        double[] shared = [.. Enumerable.Range(0, Count).Select(index => 100.0 - (2 * index))];
        var iterate = state.Evaluate([.. shared], state.Root, DualRanges.At([]));
        var blocks = new BlockSolutions(state);
        var points = blocks.All(iterate.Cost, mayMissStates: true);
        ForwardPass.Run(problem, blocks, points, shared, state.Penalties.Values, iterate.DualRanges, iterate.Cost);

        Assert.All(points, point =>
            Assert.All(point!.Block.Copies, copy => Assert.Equal(shared[copy.Shared], point.Values[copy.Local], 1e-6))
        );
        Assert.All(shared, kwh => Assert.Equal(shared[0], kwh, 1e-6));
    }

    private static PlanResult Follow(Chain chain, string yaml, params string[] change)
    {
        var result = chain.Plan(
            CaseReader.Parse(yaml, "case.yaml", Places.Root, change),
            Decomposed,
            null,
            TestContext.Current.CancellationToken
        );
        chain.Follow(new(System.Text.Json.JsonElement.Parse(result.ToJson())));
        return result;
    }
}
