using Meshwatt.Optimization;
using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Benders.Heuristics;
using Meshwatt.Optimization.Solving;
using Meshwatt.Results;
using static System.FormattableString;

namespace Meshwatt.Tests.Planning;

/// <summary>How the decomposed method gets from coarse, fractional iterates to a plan.</summary>
public sealed class RoundingTests
{
    /// <summary>
    /// Each of 20 places needs 100.4 of a thing that comes in units at 1 each, and pays 1.5 for each that it lacks, so 100 units cost 100.6
    /// and 101 cost 101.
    /// Beside them 0.3 of a large unit is wanted, at 500 against 900 for doing without.
    /// </summary>
    [Fact]
    public void Many_small_units_and_a_large_one_come_out_whole_and_within_the_gap()
    {
        var problem = new Problem();
        var blocks = Enumerable.Range(0, 2).Select(index => problem.AddBlock($"step {index}", 1, index)).ToList();
        foreach (var (index, (need, price, lack)) in Enumerable.Repeat((100.4, 1.0, 1.5), 20).Append((0.3, 500, 3000)).Index())
        {
            var units = problem.Variable(new($"units[{index}]"), new(SharedRole.Capacity, need), upper: 200, integer: true);
            problem.Minimise(price * units);
            var lacking = blocks[index % 2].Variable(new($"lacking[{index}]"), 0, need);
            blocks[index % 2].Require(new NamedGroup($"need[{index}]"), units + lacking >= need);
            blocks[index % 2].Minimise(lack * lacking);
        }

        var outcome = DecomposedSolver.Solve(problem, new(0.01, Budget.Unlimited));

        Assert.Equal(Termination.GapReached, outcome.Termination);
        Assert.InRange((20 * 100.6) + 500, outcome.Bound - 1e-6, outcome.Best!.Cost + 1e-6);
        Assert.InRange(outcome.Bound, 0.99 * outcome.Best.Cost, outcome.Best.Cost);
        Assert.All(outcome.Best.Shared, units => Assert.Equal(Math.Round(units), units, 1e-9));
    }

    /// <summary>
    /// The block would rather take a thousandth of a unit at the usual penalties than pay 40 for going without, though a whole unit costs
    /// 100.
    /// </summary>
    [Fact]
    public void A_small_excess_does_not_buy_a_unit()
    {
        var problem = new Problem();
        var units = problem.Variable(new("units"), new(SharedRole.Capacity, 1), upper: 3, integer: true);
        problem.Minimise(100 * units);
        var block = problem.AddBlock("step", 1, 0);
        var lacking = block.Variable(new("lacking"), 0, 1);
        block.Require(new NamedGroup("need"), (1000 * units) + lacking >= 1);
        block.Minimise(40 * lacking);
        var state = new BendersState(problem, new(0.01, Budget.Unlimited));

        Assert.Equal(40, new Repair(state).Run(state.Evaluate([0], state.Root, DualRanges.At([])))!.Cost, 1e-6);
    }

    /// <summary>
    /// At a wide gap the iterates have few tangents, so the plan's losses come from shifting them. The exact power flow is the reference.
    /// </summary>
    [Fact]
    public void A_plan_from_coarse_iterates_has_the_true_losses()
    {
        var load = Plans.List(Enumerable.Range(0, 24).Select(hour => 300 + (200 * Math.Sin(hour / 4.0))));
        var yaml = Invariant(
            $$"""
            format: 1
            time: {hours: 96}
            tariffs: {t: {energy: [{rate: 0.3, hours: [12, 18]}, {rate: 0.1}], demand: [{rate: 10}]} }
            grid: {node: a, tariff: t}
            technologies:
              battery: {type: battery, c_rate: 0.5, charge_efficiency: 0.95, cost_per_kwh: 300}
            nodes:
              a: {}
              b: {loads: {electricity: {{load}}}, power_factor: 0.85}
              c: {loads: {electricity: {{load}}}, power_factor: 0.9, candidates: [battery]}
            network:
              kv: 12
              voltage: [0.9, 1.1]
              lines:
                - {from: a, to: b, length_m: 3000, r_ohm_per_km: 1, x_ohm_per_km: 0.4}
                - {from: b, to: c, length_m: 3000, r_ohm_per_km: 1, x_ohm_per_km: 0.4}
            """
        );
        PlanResult Plan(double gap, SolveMethod method) => Plans.Run(yaml, new PlanOptions { Gap = gap, Method = method });

        var (rough, close) = (Plan(0.02, SolveMethod.Decomposed), Plan(1e-4, SolveMethod.Whole));

        Assert.True(rough.Proof!.IsOptimal && rough.AcFlow.Passed && rough.Size("c", "battery").NewKwh > 0);
        Assert.Equal(rough.AcFlow.LossKwh, rough.Energy!.LossKwh, 0.005 * rough.AcFlow.LossKwh);
        Assert.True(rough.Proof.Bound <= close.Cost!.Total && rough.Cost!.Total >= close.Proof!.Bound * (1 - 1e-4));
    }
}
