using CsCheck;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Lp;
using Meshwatt.Optimization.Lp.Highs;
using Meshwatt.Optimization.Lp.Simplex;

namespace Meshwatt.Tests.Planning;

/// <summary>HiGHS, solving each LP from nothing, is the reference for Meshwatt's own simplex method.</summary>
public sealed class SimplexTests
{
    private const double Free = double.PositiveInfinity;

    private static readonly Gen<uint> Seeds = Gen.UInt;

    [Fact]
    public void Any_basis_leads_to_the_optimum_or_to_no_answer()
    {
        var (optima, found) = (0, 0);
        Seeded.Sample(Seeds, 400, seed =>
        {
            var random = new PCG(2, seed);
            var model = RandomLp(random);

            // Statuses by chance give bases that are singular, too large and too small.
            int[] Statuses(int count) => [.. Enumerable.Range(0, count).Select(_ => (int)random.Next(3))];
            var (optimum, _, _) = SimplexSolver.Run(
                model,
                Statuses(model.Columns.Count),
                Statuses(model.Rows.Count),
                10_000,
                Budget.Unlimited
            );
            var (status, cost) = Reference(model);
            (optima, found) = (optima + (status == LpStatus.Optimal ? 1 : 0), found + (optimum is null ? 0 : 1));
            if (optimum is not null)
            {
                Assert.Equal(LpStatus.Optimal, status);
                Assert.Equal(cost, model.Cost(optimum.Values), 1e-6 * (1 + Math.Abs(cost)));
            }
        });
        Assert.True(optima > 200 && found >= 0.98 * optima, $"{found} of {optima}");
    }

    [Fact]
    public void An_lp_that_is_changed_again_and_again_equals_a_fresh_one() => Seeded.Sample(Seeds, 60, seed =>
        {
            var random = new PCG(3, seed);
            var model = RandomLp(random);
            var lp = new IncrementalLp(model);
            for (var change = 0; change < 10; change++)
            {
                var (status, cost) = Reference(model);
                Assert.Equal(status, lp.Solve(Budget.Unlimited));
                if (status == LpStatus.Optimal)
                {
                    Assert.Equal(cost, lp.Objective, 1e-6 * (1 + Math.Abs(cost)));
                    Assert.True(new Vertex(lp.Values(), lp.Duals()).IsOptimalIn(model));
                }

                var (column, row) = ((int)random.Next((uint)model.Columns.Count), (int)random.Next((uint)model.Rows.Count));
                var next = model.Columns[column] = RandomColumn(random);
                lp.SetBounds([column], [next.Lower], [next.Upper]);
                lp.SetCosts([column], [next.Cost]);
                model.Rows.Add(RandomRow(random, model.Columns.Count));
                lp.AddRows([model.Rows[^1]]);
                model.Rows.RemoveAt(row);
                lp.DeleteRows([row]);
            }
        });

    /// <summary>The least of x + 2y, with x + y ≥ 3 and x ≤ 2, is at (2, 1), where the row's price is y's cost.</summary>
    [Theory]
    [InlineData(2, 1, 2, true)]
    [InlineData(1, 2, 2, false)]
    [InlineData(2, 0.9, 2, false)]
    [InlineData(2, 1.1, 2, false)]
    [InlineData(3, 0, 1, false)]
    [InlineData(2, 1, 1.9, false)]
    [InlineData(2, 1, double.NaN, false)]
    public void The_check_passes_only_an_optimum_with_its_prices(double x, double y, double price, bool isOptimal)
    {
        var model = new LinearModel
        {
            Columns = [new(default, 0, 2, 1), new(default, 0, Free, 2)],
            Rows = [new(default, [0, 1], [1, 1], 3, Free)],
        };
        Assert.Equal(isOptimal, new Vertex([x, y], [price]).IsOptimalIn(model));
    }

    private static (LpStatus Status, double Cost) Reference(LinearModel model)
    {
        using var highs = new HighsSolver(model);
        highs.Set("presolve", "off");
        return (highs.Solve(Budget.Unlimited), highs.Objective);
    }

    private static LinearModel RandomLp(PCG random)
    {
        var (columns, rows) = (2 + (int)random.Next(60), 1 + (int)random.Next(60));
        return new()
        {
            Columns = [.. Enumerable.Range(0, columns).Select(_ => RandomColumn(random))],
            Rows = [.. Enumerable.Range(0, rows).Select(_ => RandomRow(random, columns))],
        };
    }

    /// <summary>Small whole numbers make ties, which are the hard case.</summary>
    private static double Whole(PCG random, int least, int most) => least + (int)random.Next((uint)(most - least + 1));

    private static Column RandomColumn(PCG random) =>
        random.Next(40) switch
        {
            0 => new(default, -Free, Free, Whole(random, -1, 1)),
            1 => new(default, 0, 0, Whole(random, -5, 5)),
            < 10 => new(default, 0, Free, Whole(random, 0, 5)),
            _ => new(default, Whole(random, -3, 0), Whole(random, 1, 9), Whole(random, -5, 5)),
        };

    private static Row RandomRow(PCG random, int columns)
    {
        var scale = Math.Pow(10, Whole(random, -2, 2));
        List<(int, double)> terms =
        [
            .. Enumerable.Range(0, 2 + (int)random.Next(5)).Select(_ => ((int)random.Next((uint)columns), scale * Whole(random, -3, 3))),
        ];
        return random.Next(30) switch
        {
            0 => Row.Of(default, terms, scale, Free),
            < 6 => Row.Of(default, terms, 0, 0),
            < 12 => Row.Of(default, terms, -scale, 2 * scale),
            _ => Row.Of(default, terms, -Free, scale * Whole(random, 0, 6)),
        };
    }
}
