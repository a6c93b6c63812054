using CsCheck;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Interior;
using Meshwatt.Optimization.Interior.Sparse;
using Meshwatt.Optimization.Lp;

namespace Meshwatt.Tests.Interior;

public sealed class SparseAlgebraTests
{
    [Fact]
    public void The_factors_solve_each_lane_and_leave_its_schur_complement() => Seeded.Sample(Gen.Int, 40, seed =>
        {
            var random = new Random(seed);
            var (count, border, density) = (random.Next(1, 60), random.Next(4), random.NextDouble() / 3);
            var positive = random.Next(count + 1);
            List<(int, int)> edges =
            [
                .. from a in Enumerable.Range(positive, count + border - positive)
                from b in Enumerable.Range(0, a < count ? positive : count)
                where random.NextDouble() < density
                select (a, b),
            ];
            using var memory = new LaneMemory();
            var factor = new LdlFactor(new(count, border, random.Next(positive + 1), edges), positive, memory);
            var (entries, vector) = (memory.Take(edges.Count), memory.Take(count + border));
            var lanes = Enumerable.Range(0, LaneArray.Width).ToList();
            var solutions = lanes.ConvertAll(_ => Enumerable.Range(0, count + border).Select(_ => random.NextDouble()).ToArray());
            var sides = lanes.ConvertAll(_ => new double[count + border]);
            foreach (var (lane, x, side) in lanes.Zip(solutions, sides))
            {
                for (var node = 0; node < count; node++)
                {
                    side[node] = x[node] * (factor.Diagonal[node, lane] = (node < positive ? 1 : -1) * (0.1 + random.NextDouble()));
                }

                foreach (var (edge, (a, b)) in edges.Index())
                {
                    var value = entries[edge, lane] = random.NextDouble() - 0.5;
                    (side[a], side[b]) = (side[a] + (value * x[b]), side[b] + (value * x[a]));
                }
            }

            factor.Factorise(entries, vector, leastPivot: 0);
            lanes.ForEach(lane => sides[lane].Index().ToList().ForEach(each => vector[each.Index, lane] = each.Item));
            factor.Forward(vector);
            foreach (var (lane, x) in lanes.Zip(solutions))
            {
                for (var row = 0; row < border; row++)
                {
                    double Schur(int column) =>
                        factor.Schur[EliminationPattern.InTriangle(Math.Max(row, column), Math.Min(row, column)), lane];
                    Assert.Equal(
                        Enumerable.Range(0, border).Sum(column => Schur(column) * x[count + column]),
                        vector[count + row, lane],
                        1e-9
                    );
                    vector[count + row, lane] = x[count + row];
                }
            }

            factor.Backward(vector);
            lanes.ForEach(lane => Assert.All(solutions[lane].Index(), each => Assert.Equal(each.Item, vector[each.Index, lane], 1e-9)));
        });

    [Fact]
    public void A_quadratic_model_lets_the_others_make_up_for_a_fixed_variable()
    {
        // The cost (x − 1)² + (y − 2)² + (x + y − 3)² has the Hessian [4 2; 2 4]. At x = 0 it is least at y = 2.5, and then 1.5.
        QuadraticModel Model(double mostY) =>
            new(
                [new(0, 0, 9), new(1, 0, mostY)],
                [
                    [1 / 3.0, -1 / 6.0],
                    [-1 / 6.0, 1 / 3.0],
                ],
                [1, 2]
            );
        var model = Model(mostY: 9);
        Assert.Equal(1 + 0.01 + 0.81, Model(mostY: 2.1).CostOfDropping([0]), 1e-12);
        Assert.Equal(1.5, model.CostOf(0, 0), 1e-12);
        Assert.Equal(1 + 4 + 9, model.CostOfDropping([0, 1]), 1e-12);
        model.Fix(0, 0);
        Assert.Equal(2.5, model[1], 1e-12);
    }

    [Fact]
    public void A_nearby_point_puts_small_values_on_their_bounds_and_moves_one_other()
    {
        var model = new LinearModel
        {
            Columns = [new(default, 0, 100), new(default, 0, 100), new(default, 0, 100, Cost: 50)],
            Rows = [new(default, [0, 1, 2], [1, 1, 1], 100, 100)],
        };
        var lp = new IncrementalLp(model);
        new NearbyPoint([60, 39.99, 0.01], [100, 100, 100], 1).Start(lp, model, _ => 1e-3, 1e-3, isAnchored: true);

        Assert.Equal(LpStatus.Optimal, lp.Solve(Budget.Unlimited));
        Assert.Equal(0, lp.Values()[2]);
        Assert.Equal(100, lp.Values().Sum(), 1e-9);
        Assert.InRange(lp.Values()[0], 60 - 1e-9, 60.01 + 1e-9);
    }
}
