using CsCheck;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Mip;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Spatial;
using static System.FormattableString;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Planning;

/// <summary>Meters that earn more for an export than they pay for an import, and so would gain by both at once.</summary>
public sealed class DirectionTests
{
    private const string Evening = """
        format: 1
        time: {hours: 96}
        finance: {discount_rate: 0}
        tariffs: {t: {energy: 0.1, export: [{rate: 1, hours: [18, 19]}, {rate: 0}]}}
        grid: {tariff: t}
        technologies:
          battery: {type: battery, c_rate: 1, cost_per_kwh: 2000, lifetime: 10}
        nodes:
          site: {loads: {electricity: 100}, candidates: {battery: {max_kwh: 1000}}}
        """;

    private const double WithoutBattery = 100 * 8760 * 0.1;

    private static readonly SolveOptions Exact = new(1e-7, Budget.Unlimited);

    /// <summary>A kWh costs 200 a year. Each one beyond the first 100 earns 365 × 0.9, so a battery pays only above 255.6 kWh.</summary>
    [Theory]
    [InlineData(1000, WithoutBattery + (1000 * 200) - (900 * 365 * 0.9))]
    [InlineData(250, WithoutBattery)]
    public void The_hull_alone_proves_a_battery_that_must_first_cover_the_load(double mostKwh, double cost)
    {
        var problem = ProblemOf(Evening, Invariant($"nodes.site.candidates.battery.max_kwh={mostKwh}"));
        var outcome = SpatialBranching.Solve(problem, new(1e-4, Budget.Unlimited) { MayFinishMonolithically = false }, null);
        Assert.Equal(Termination.GapReached, outcome.Termination);
        Assert.Equal(cost, outcome.Best!.Cost, 1e-4 * Math.Abs(cost));
        Assert.True(outcome.Bound <= cost + 1e-3);
    }

    [Fact]
    public void Branching_proves_a_battery_that_has_no_limit()
    {
        // The connection lets 200 kW out, which takes 300 kWh.
        var problem = ProblemOf(Evening, "nodes.site.candidates=[battery]", "grid.export_limit_kw=200");
        var outcome = SpatialBranching.Solve(problem, new(1e-3, Budget.Unlimited) { MayFinishMonolithically = false }, null);
        const double Cost = WithoutBattery + (300 * 200) - (200 * 365 * 0.9);
        Assert.Equal(Termination.GapReached, outcome.Termination);
        Assert.Equal(Cost, outcome.Best!.Cost, 1e-3 * Cost);
        Assert.True(outcome.Bound <= Cost + 1e-3);
    }

    [Fact]
    public void A_site_that_cannot_ride_through_an_outage_is_infeasible_with_a_hull_too()
    {
        var available = string.Join(", ", Enumerable.Range(0, 96).Select(hour => hour == 18 ? 0 : 1));
        var problem = ProblemOf(
            Evening,
            $"grid.available=[{available}]",
            "nodes={sub: {}, mid: {loads: {electricity: 50}}, end: {loads: {electricity: 50}, power_factor: 0.9}}",
            "network={kv: 4, lines: [{from: sub, to: mid, r_ohm: 0.5, x_ohm: 0.3}, {from: mid, to: end, r_ohm: 0.5, x_ohm: 0.3}]}"
        );
        Assert.Contains(problem.Blocks, block => block.NetFlows.Count > 0);
        Assert.Equal(Termination.Infeasible, SpatialBranching.Solve(problem, new(1e-3, Budget.Unlimited), null).Termination);
    }

    [Fact]
    public void Propagated_bounds_stay_within_the_stated_ones_where_there_is_no_solution()
    {
        // 10y ≥ x + 20 and 10x ≥ y + 20 need more than 1 of each.
        var model = new LinearModel { Columns = [new(default, 0, 1), new(default, 0, 1)] };
        model.Rows.Add(Row.Of(default, [(0, 1), (1, -10)], double.NegativeInfinity, -20));
        model.Rows.Add(Row.Of(default, [(1, 1), (0, -10)], double.NegativeInfinity, -20));
        var (lower, upper) = BoundPropagation.Bounds(model);
        Assert.All(lower.Concat(upper), bound => Assert.InRange(bound, 0, 1));
    }

    [Fact]
    public void A_limit_is_priced_as_if_there_were_no_hull()
    {
        var problem = ProblemOf(Evening);
        var (rows, columns) = (problem.RowCount, problem.ColumnCount);
        var outcome = SpatialBranching.Solve(problem, new(1e-4, Budget.Unlimited), null);
        var size = problem.Details.ToList().FindIndex(detail => detail.Role == SharedRole.Capacity);
        Assert.Equal(200 - (365 * 0.9), outcome.Duals!.Value!.Columns[size], 3);
        Assert.Equal((rows, columns), (problem.RowCount, problem.ColumnCount));
    }

    [Fact]
    public void A_hull_cuts_off_no_solution_within_its_ranges() => Seeded.Sample(Gen.Int[0, 1_000_000], 12, seed =>
        {
            var random = new Random(seed);
            var yaml = RandomSite(random);
            var problem = ProblemOf(yaml);
            foreach (
                var (column, detail) in problem.Details.Index().Where(each => each.Item.Role is SharedRole.Capacity or SharedRole.Peak)
            )
            {
                var least = random.Next(2) * random.Next(detail.Role == SharedRole.Peak ? 60 : 30);
                problem.Shared.Narrow(new(column, least, least + random.Next(25, 80)));
            }

            var cuts = problem.Blocks.Select(block => block.Model.Rows.FindAll(IsStoreCut)).ToList();
            Assert.Contains(cuts, rows => rows.Count > 0);
            problem.Blocks.ToList().ForEach(block => block.Model.Rows.RemoveAll(IsStoreCut));
            var exact = MonolithicSolver.Solve(problem, Exact).Best!.Cost;
            var ranges = VariableBounds.Of(problem.Shared);
            Assert.Contains(problem.Blocks, block => block.NetFlows.Count > 0);
            foreach (var (block, rows) in problem.Blocks.Zip(cuts))
            {
                block.Model.Rows.AddRange(rows);
                DirectionHull.Write(problem, block, ranges);
            }

            var tightened = MonolithicSolver.Solve(problem, Exact).Best!.Cost;
            Assert.True(Math.Abs(tightened - exact) <= 1e-5 * Math.Max(100, Math.Abs(exact)), $"{tightened} is not {exact}\n{yaml}");
        });

    [Fact]
    public void Branching_never_passes_the_exact_optimum() => Seeded.Sample(Gen.Int[0, 1_000_000], 6, seed =>
        {
            var yaml = RandomSite(new(seed));
            var exact = Run(yaml, SolveMethod.Whole).Cost!.Total;
            var outcome = SpatialBranching.Solve(ProblemOf(yaml), new(5e-3, Budget.Unlimited) { MayFinishMonolithically = false }, null);
            var noise = 1e-5 * Math.Max(100, Math.Abs(exact));
            Assert.True(outcome.Bound <= exact + noise, $"{outcome.Bound} is above {exact}\n{yaml}");
            Assert.True(outcome.Best!.Cost >= exact - noise, $"{outcome.Best.Cost} is below {exact}\n{yaml}");
        });

    private static bool IsStoreCut(Row row) => row.Label.Group.Name.Split('.')[^1] is "holds_charge" or "room_for_discharge" or "turnover";

    private static Problem ProblemOf(string yaml, params string[] overrides)
    {
        var site = CaseReader.Parse(yaml, "case.yaml", Places.Root, overrides);
        return new SiteModel(site, Schedule.Year(site.Timeline), SolveMethod.Decomposed, new ModelSettings()).Problem;
    }

    private static string RandomSite(Random random)
    {
        string Either(string first, string second) => random.Next(2) == 0 ? first : second;
        var load = List(Enumerable.Range(0, 48).Select(_ => 5 + (20 * random.NextDouble())));
        var (from, earned, demand) = (random.Next(11, 19), 0.15 + (0.6 * random.NextDouble()), random.Next(2) * random.Next(20));
        var (perKw, perKwh) = (random.Next(1000, 4000), random.Next(300, 2000));
        var isAtNode = random.Next(2) == 0;
        return Invariant(
            $$$"""
            format: 1
            time: {hours: 48}
            tariffs:
              t:
                energy: 0.12
                demand: [{rate: {{{demand}}}}]
                export: [{rate: {{{earned:0.###}}}, hours: [{{{from}}}, {{{from + 3}}}]}, {rate: 0.03}]
                export_from: {{{Either("any", "renewables")}}}
            grid: {{{(isAtNode ? "{}" : "{tariff: t}")}}}
            technologies:
              pv: {type: pv, yield: {{{Sun}}}, cost_per_kw: {{{perKw}}}, cost_fixed: {{{Either("0", "2000")}}}}
              battery:
                type: battery
                charge_efficiency: 0.9
                cost_per_kwh: {{{perKwh}}}
                {{{Either("c_rate: 0.5", "cost_per_kw: 300")}}}
                {{{Either("discharge_efficiency: 0.8", "self_discharge: 0.02")}}}
                min_soc: {{{Either("0", "0.2")}}}
            nodes:
              site:
                loads: {electricity: {{{load}}} }
                {{{(isAtNode ? "tariff: t" : "power_factor: 1")}}}
                {{{Either("lost_load_per_kwh: {electricity: 0.5}", "existing: {pv: {kw: 8}}")}}}
                candidates: {pv: {max_kw: 60}, battery: {max_kwh: 120, max_kw: 60}}
            """
        );
    }
}
