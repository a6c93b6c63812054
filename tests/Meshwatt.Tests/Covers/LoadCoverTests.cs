using CsCheck;
using Meshwatt.IO.Cases;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Lp;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Studies.Search;
using Meshwatt.Tests.Planning;
using static System.FormattableString;

namespace Meshwatt.Tests.Covers;

/// <summary>
/// Without interest and over 20 years, 1,000 of capital costs 50 a year. A steady 100 kW of heat are 876,000 kWh, which cost 87,600 from
/// the old boilers and 43,800 from a new one.
/// </summary>
public sealed class LoadCoverTests
{
    private const string Boilers = """
        format: 1
        time: {hours: 96}
        finance: {discount_rate: 0}
        fuels: {oil: {price: 0.1}, gas: {price: 0.05}}
        technologies:
          old: {type: boiler, fuel: oil, efficiency: 1}
          new: {type: boiler, fuel: gas, efficiency: 1, cost_fixed: 200000, lifetime: 20}
          big: {type: boiler, fuel: gas, efficiency: 1, unit_kw: 1000, cost_per_kw: 200, lifetime: 20}
          tank: {type: heat-storage, c_rate: 1}

        """;

    private const string House = "{loads: {heat: 100}, existing: {old: 100} }";
    private const string Pipe = "kw: 10000, lifetime: 20, cost";

    /// <summary>Each costs 10,000 a year, of which a relaxation without covers pays nothing, or a tenth.</summary>
    [Theory]
    [InlineData("new", "", 43_800)]
    [InlineData("big", "", 44_800)]
    [InlineData("new", ", tank: {kwh: 5000}", 43_800)]
    public void The_relaxation_pays_for_all_of_a_source_that_serves_a_whole_load(string source, string tank, double uncovered)
    {
        var yaml = Boilers + $$"""nodes: {site: {loads: {heat: 100}, existing: {old: 100{{tank}} }, candidates: [{{source}}]} }""";
        AssertRelaxation(yaml, 53_800, uncovered);
    }

    /// <summary>
    /// A tank of 600 kWh cannot carry the heat of a day with cheap gas over to the others, though a sum over all four would let it.
    /// Gas serves 3,000 of their 9,600 kWh and saves 13,687.50 a year. A share y of the fixed cost allows 2,400 y + 600 of those kWh,
    /// so y = 0 gains a fifth of the saving, and y = 1 gains 3,687.50, which is more.
    /// </summary>
    [Fact]
    public void A_store_lends_a_day_no_more_than_it_holds()
    {
        var price = Plans.List(Enumerable.Range(0, 96).Select(hour => hour < 24 ? 0.05 : 0.2));
        var site = "nodes: {site: {loads: {heat: 100}, existing: {old: 100, tank: {kwh: 600}}, candidates: [new]}}";
        AssertRelaxation(Boilers.Replace("0.05", price, StringComparison.Ordinal) + site, 87_600 - 3_687.5, 87_600 - 13_687.5);
    }

    [Fact]
    public void A_fixed_cost_is_paid_once_for_all_the_stages_that_it_serves()
    {
        var yaml = Boilers + "expansion: {years: 2}\nnodes: {site: {loads: {heat: 100}, existing: {old: 100}, candidates: [new]} }";
        AssertRelaxation(yaml, 2 * 53_800, 2 * 43_800);
    }

    /// <summary>The main costs 50,000 a year and two of the three short pipes 500 each. A ring of halves would spare the main.</summary>
    [Fact]
    public void The_relaxation_pays_for_the_whole_way_to_a_ring_of_houses()
    {
        var yaml =
            Boilers
            + $$"""
                nodes: {plant: {existing: {new: 1000} }, a: {{House}}, b: {{House}}, c: {{House}} }
                network:
                  pipes:
                  - {from: plant, to: a, {{Pipe}}: 1000000}
                  - {from: a, to: b, {{Pipe}}: 10000}
                  - {from: b, to: c, {{Pipe}}: 10000}
                  - {from: c, to: a, {{Pipe}}: 10000}
                """;
        AssertRelaxation(yaml, (3 * 43_800) + 51_000, (3 * 43_800) + (0.03 * 50_000) + (0.02 * 500));
    }

    [Fact]
    public void A_load_with_no_source_of_its_own_has_its_whole_pipe_paid_for()
    {
        var yaml =
            Boilers
            + $$"""
                nodes: {plant: {existing: {new: 1000} }, a: {loads: {heat: 100} } }
                network: {pipes: [{from: plant, to: a, {{Pipe}}: 200000}]}
                """;
        AssertRelaxation(yaml, 53_800, 43_900);
    }

    [Fact]
    public void A_fixed_design_has_no_covers()
    {
        var problem = ProblemOf(Boilers + "nodes: {site: {loads: {heat: 100}, existing: {old: 100, new: 50} } }");
        Assert.DoesNotContain(problem.Details, detail => detail.Role == SharedRole.Cover);
    }

    [Fact]
    public void Every_design_costs_the_same_with_covers_as_without()
    {
        var (tightened, feasible) = (0, 0);
        Seeded.Sample(Gen.Int[0, 1_000_000], 40, seed =>
        {
            var json = new DrawnHeatNetwork(seed).Json;
            var problem = ProblemOf(json, seed % 3 == 0 ? SolveMethod.Whole : SolveMethod.Decomposed);
            var (covered, plain) = (new Relaxed(problem, hasCovers: true), new Relaxed(problem, hasCovers: false));
            tightened += covered.Cost([]) > 1.001 * plain.Cost([]) ? 1 : 0;
            foreach (var design in Designs(problem))
            {
                var (with, without) = (covered.Cost(design), plain.Cost(design));
                feasible += double.IsFinite(without) ? 1 : 0;
                Assert.True(
                    with == without || Math.Abs(with - without) <= 1e-6 * Math.Abs(without) && double.IsFinite(without),
                    Invariant($"{with} with covers, {without} without, at {string.Join(' ', design)}\n{json}")
                );
            }
        });
        Assert.True(tightened >= 15 && feasible >= 500, Invariant($"only {tightened} relaxations rose, and {feasible} designs ran"));
    }

    private static void AssertRelaxation(string yaml, double optimum, double uncovered)
    {
        foreach (var method in new[] { SolveMethod.Whole, SolveMethod.Decomposed })
        {
            var problem = ProblemOf(yaml, method);
            Assert.Equal(optimum, new Relaxed(problem, hasCovers: true).Cost([]), 0.01);
            Assert.Equal(uncovered, new Relaxed(problem, hasCovers: false).Cost([]), 0.01);
            Assert.Equal(optimum, Plans.Run(yaml, method).Cost.Total, 0.1);
        }
    }

    private static Problem ProblemOf(string yaml, SolveMethod method = SolveMethod.Decomposed) =>
        new PlanModel(StudyYears.Of(CaseReader.Parse(yaml, "case.yaml", Places.Root, []), new()), method).Problem;

    /// <summary>Every way of fixing the decisions, which are all 0 or 1.</summary>
    private static IEnumerable<BoundChange[]> Designs(Problem problem)
    {
        var integers = new IntegerVariables(problem);
        var decisions = integers.Columns.Where(column => !integers.IsTotal(column)).ToList();
        return Enumerable
            .Range(0, 1 << decisions.Count)
            .Select(design => decisions.SelectMany((column, i) => integers.Fix(column, (design >> i) & 1)).ToArray());
    }

    /// <summary>A problem's LP relaxation.</summary>
    private sealed class Relaxed
    {
        private readonly VariableBounds root;
        private readonly IncrementalLp lp;

        public Relaxed(Problem problem, bool hasCovers)
        {
            var model = FlatModel.Of(problem, problem.Blocks).Model;
            if (!hasCovers)
            {
                bool IsCover(int column) => column < problem.Details.Count && problem.RoleOf(column) == SharedRole.Cover;
                model.Rows.RemoveAll(row => Array.Exists(row.Columns, IsCover));
            }

            (root, lp) = (VariableBounds.Of(problem.Shared), new(model));
        }

        /// <summary>+∞ where it is infeasible.</summary>
        public double Cost(BoundChange[] design)
        {
            var bounds = root.With(design);
            if (bounds.IsEmpty)
            {
                return double.PositiveInfinity;
            }

            lp.SetBounds([.. Enumerable.Range(0, bounds.Lower.Length)], bounds.Lower, bounds.Upper);
            var status = lp.Solve(Budget.Unlimited);
            Assert.True(status is LpStatus.Optimal or LpStatus.Infeasible, status.ToString());
            return status == LpStatus.Optimal ? lp.Objective : double.PositiveInfinity;
        }
    }
}
