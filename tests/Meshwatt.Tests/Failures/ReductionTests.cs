using CsCheck;
using Meshwatt.Results;
using Meshwatt.Tests.Planning;
using static System.FormattableString;

namespace Meshwatt.Tests.Failures;

/// <summary>
/// Without voltages, feeders that hold only loads are folded away. A radial network of ideal branches is the same with voltages, where
/// nothing is.
/// </summary>
public sealed class ReductionTests
{
    [Fact]
    public void Folding_feeders_does_not_change_the_plan() => Seeded.Sample(Gen.Int, 8, seed =>
        {
            var random = new Random(seed);
            var leaves = Enumerable.Range(2, 5).ToList();
            string Load(int node) =>
                Invariant(
                    $"  n{node}: {{loads: {{electricity: [{random.Next(5, 60)}, {random.Next(5, 60)}]}}, critical: 0, lost_load_per_kwh: {{electricity: {random.Next(1, 30)}}}}}\n"
                );
            string Line(int from, int to, int kva) =>
                Invariant(
                    $"    - {{from: n{from}, to: n{to}, kva: {kva}, switch: {random.GetItems(["closed", "breaker"], 1)[0]}, failures_per_year: {random.Next(1, 5)}, repair_hours: {random.Next(2, 5)}}}\n"
                );
            var yaml = Invariant(
                $$"""
                format: 1
                time: {hours: 2}
                finance: {discount_rate: 0}
                tariffs: {t: {energy: 0.1} }
                grid: {tariff: t, failures_per_year: 3, repair_hours: 3}
                technologies: {engine: {type: generator, om_per_kwh: 0.3, cost_per_kw: {{random.Next(50, 250)}}, lifetime: 1} }
                nodes:
                  n0: {}
                  n1: {loads: {electricity: 40}, lost_load_per_kwh: {electricity: 15}, candidates: [engine]}
                {{string.Concat(leaves.Select(Load))}}
                network:
                  kv: 11
                  lines:
                {{Line(0, 1, 400)}}{{string.Concat(
                    leaves.Select(node => Line(random.Next(node), node, random.GetItems([50, 120, 400], 1)[0]))
                )}}
                goals: {n_minus_1_hours: 1}
                """
            );

            var (folded, whole) = (
                Plans.Run(yaml, SolveMethod.Decomposed, "network.model=transport"),
                Plans.Run(yaml, SolveMethod.Whole, "network.model=ac")
            );

            Assert.True(
                Math.Abs(folded.Cost!.Total - whole.Cost!.Total) < 1e-5 * whole.Cost.Total,
                Invariant($"{folded.Cost.Total} and {whole.Cost.Total}\n{yaml}")
            );
            Assert.Equal(1, folded.Cost[CostCategory.Interruption] / whole.Cost[CostCategory.Interruption], 1e-3);
        });
}
