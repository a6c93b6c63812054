using CsCheck;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Mip;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Interior;

/// <summary>The reference is one flat model, solved by the simplex method and HiGHS with tangents in place of the cones.</summary>
public sealed class InteriorSearchTests
{
    private static readonly Gen<int> Seeds = Gen.Int[0, 1_000_000];
    private static readonly SolveOptions Options = new(1e-3, Budget.Unlimited) { LeastInteriorSize = 0 };

    [Fact]
    public void One_solve_gives_the_master_the_bound_of_the_relaxation() => Seeded.Sample(Seeds, 25, seed =>
        {
            var problem = ModelOf(seed).Problem;
            var state = new BendersState(problem, Options);
            var solution = new InteriorRelaxation(state).Solve(state.Root, null);

            var flat = FlatModel.Of(problem, problem.Blocks);
            flat.Model.Rows.AddRange(state.BigMRows);
            var reference = new Relaxation(flat);
            Assert.Equal(LpStatus.Optimal, reference.Solve(1e-5, Budget.Unlimited));
            var least = reference.Lp.Objective;
            Assert.InRange(solution!.Cost, least * (1 - 1e-6), least * (1 + 1.1e-4));
            Assert.InRange(state.BoundingMaster.Minimise(state.Root, Budget.Unlimited).Cost, least * (1 - 1.1e-4), least * (1 + 1e-6));
        });

    [Fact]
    public void Cuts_from_a_node_that_fixes_sizes_hold_outside_it() => Seeded.Sample(Seeds, 10, seed =>
        {
            var (problem, random) = (ModelOf(seed).Problem, new Random(seed));
            var state = new BendersState(problem, Options);
            var sizes = Enumerable
                .Range(0, problem.Details.Count)
                .Where(column => problem.RoleOf(column) == SharedRole.Capacity)
                .Where(column => !problem.Shared.Columns[column].Label.Group.Name.Contains("boiler", StringComparison.Ordinal));
            var node = state.Root.With([.. sizes.Select(column => BoundChange.Exactly(column, random.Next(2)))]);
            Assert.NotNull(new InteriorRelaxation(state).Solve(node, null));

            var best = MonolithicSolver.Solve(problem, Options with { Gap = 0.01 }).Best!;
            double[] values = [.. best.Shared, .. best.Points.Select(point => point.Block.Model.Cost(point.Values))];
            Assert.Equal(problem.Blocks.Count, state.Subproblems.Cuts.Count);
            Assert.All(state.Subproblems.Cuts, cut =>
                Assert.True(cut.Row.Activity(values) >= cut.Row.Lower - (1e-5 * best.Cost), $"{seed}")
            );
        });

    [Fact]
    public void Cuts_from_a_solve_without_covers_leave_them_out_and_still_give_its_bound()
    {
        var problems = Enumerable.Range(0, 40).Select(seed => ModelOf(seed).Problem);
        var covered = problems.Where(each => each.Details.Any(detail => detail.Role == SharedRole.Cover)).Take(4).ToList();
        Assert.NotEmpty(covered);
        Assert.All(covered, problem =>
        {
            var state = new BendersState(problem, Options);
            var solution = new InteriorRelaxation(state).SolveLeaf(state.Root, null, double.PositiveInfinity)!;

            var terms = state.Subproblems.Cuts.SelectMany(cut => cut.Row.Columns).Where(column => column < problem.Details.Count);
            Assert.DoesNotContain(SharedRole.Cover, terms.Select(problem.RoleOf));
            var best = MonolithicSolver.Solve(problem, Options with { Gap = 0.01 }).Best!;
            var bound = state.BoundingMaster.Minimise(state.Root, Budget.Unlimited).Cost;
            Assert.InRange(bound, solution.Cost * (1 - 2e-4), best.Cost * (1 + 1e-5));
        });
    }

    [Fact]
    public void Cuts_on_which_the_solvers_find_no_point_do_not_close_a_node()
    {
        var state = new BendersState(ModelOf(1).Problem, Options);
        Assert.NotNull(new InteriorRelaxation(state).Solve(state.Root, null));

        // This stands for a cut so steep that its block's cost is lost in the rounding.
        state.Subproblems.Cuts.Add(new(0, Row.Of(default, [(0, -1)], 1 - state.Root.Lower[0], double.PositiveInfinity)));

        Assert.True(state.BoundingMaster.Minimise(state.Root, Budget.Unlimited).Cost < double.PositiveInfinity);
    }

    [Fact]
    public void The_search_agrees_with_the_whole_method() => Seeded.Sample(Seeds, 12, seed =>
        {
            var interior = ModelOf(seed).Solve(Options);
            var whole = MonolithicSolver.Solve(ModelOf(seed).Problem, Options);
            foreach (var (one, other) in new[] { (interior, whole), (whole, interior) })
            {
                Assert.Equal(Termination.GapReached, one.Termination);
                Assert.True(one.Bound <= other.Best!.Cost * (1 + 2e-5), $"{seed}");
            }
        });

    [Fact]
    public void Long_horizons_pass_the_audit_and_do_not_depend_on_the_threads() => Seeded.Sample(Seeds, 3, seed =>
        {
            var (yaml, options) = (new RandomCase(seed, days: 60).Write(), new PlanOptions { Gap = 0.01, Threads = 1 });
            var (one, three) = (Plans.Run(yaml, options), Plans.Run(yaml, options with { Threads = 3 }));
            Assert.True(one.Proof.IsOptimal);
            Assert.True(one.Site.Network.Model != NetworkModel.Ac || one.AcFlow.Passed);
            Assert.Equal(one.Sizes, three.Sizes);
            Assert.Equal(one.Cost.Total, three.Cost.Total);
        });

    [Fact]
    public void A_cone_is_exact()
    {
        // The least x with x ≥ (3 + k)² + 4², in two steps of each of two blocks k, is 2 × (25 + 32).
        var problem = new Problem();
        foreach (var k in new[] { 0, 1 })
        {
            var block = problem.AddBlock($"{k}", steps: 2, firstStep: 2 * k);
            var x = block.Variable(new("x"), 0, double.PositiveInfinity);
            block.Minimise(x);
            block.Require(new OneCone(new(new("cone"), x, 1, 3 + k, 4)));
        }

        var state = new BendersState(problem, Options);
        var solution = new InteriorRelaxation(state).Solve(state.Root, null)!;
        Assert.InRange(solution.Cost, 114 - 1e-4, 114.012);
        Assert.InRange(solution.Bound, 113.988, 114);
    }

    [Fact]
    public void An_infeasible_problem_is_left_to_the_subproblems_to_prove()
    {
        const string Short = """
            format: 1
            time: {hours: 96}
            grid: {import_limit_kw: 90}
            technologies: {battery: {type: battery, c_rate: 1, cost_per_kwh: 100}}
            nodes: {site: {loads: {electricity: 100}, candidates: [battery]}}
            """;
        var model = ModelOf(Short);
        var state = new BendersState(model.Problem, Options);
        Assert.Null(new InteriorRelaxation(state).Solve(state.Root, null));
        Assert.Equal(Termination.Infeasible, model.Solve(Options).Termination);
    }

    [Fact]
    public void No_trace_of_load_is_lost_to_keep_a_peak()
    {
        // A kW less at the peak saves 120 a year and 9 of energy, and loses load worth 2 × 8,760 / 96 = 182.
        var loads = Plans.List(Enumerable.Range(0, 96).Select(hour => hour == 40 ? 150.0 : 100));
        var model = ModelOf(
            $$"""
            format: 1
            time: {hours: 96}
            tariffs: {t: {energy: 0.1, demand: [{rate: 10}]} }
            grid: {tariff: t}
            nodes: {sub: {}, site: {loads: {electricity: {{loads}} }, lost_load_per_kwh: {electricity: 2} } }
            network: {model: transport, kv: 4, lines: [{from: sub, to: site, r_ohm: 0.5, x_ohm: 0.3}] }
            """
        );
        var plan = Readout.Of(model, model.Solve(Options with { Gap = 0.01 }))!;
        Assert.Equal(0, plan.Energy.UnservedKwh, 1e-6);
    }

    private static SiteModel ModelOf(int seed) => ModelOf(new RandomCase(seed, days: 2).Write());

    private static SiteModel ModelOf(string yaml)
    {
        var site = CaseReader.Parse(yaml, "case.yaml", Places.Root, []);
        return new(site, Schedule.Year(site.Timeline), SolveMethod.Decomposed, new());
    }

    private sealed class OneCone(Cone cone) : LazyConstraint
    {
        public override IEnumerable<Cone> Cones() => [cone];
    }
}
