using CsCheck;
using Meshwatt.Optimization;

namespace Meshwatt.Tests.Planning;

public class AlgebraTests
{
    [Theory]
    [InlineData(24)]
    [InlineData(ArrayCache.Longest + 1)]
    public void ARowHasTheValueOfItsExpression(int steps)
    {
        var numbers = Gen.Int[-9, 9].Select(number => (double)number).Array[steps];
        Seeded.Sample(Gen.Select(numbers, numbers, numbers, numbers), 50, drawn =>
        {
            var (a, b, xs, ys) = drawn;
            var block = new Problem().AddBlock("day", steps);
            var (x, y) = (block.Variable(new("x"), -9, 9), block.Variable(new("y"), -9, 9));
            var expression = (a * (y + b)) - (3 * x.Previous(5)) + x - (y / 2);
            for (var step = 0; step < steps; step++)
            {
                var expected = (a[step] * (ys[step] + b[step])) - (3 * (step == 0 ? 5 : xs[step - 1])) + xs[step] - (ys[step] / 2);
                var row = block.RowOf(new("row"), step, 0, 0, (expression, 1));
                Assert.Equal(expected, row.Activity([.. xs, .. ys]) - row.Upper);
                Assert.Equal(row.Columns.Distinct().Order(), row.Columns);
            }
        });
    }

    [Fact]
    public void BlocksThatAreAlikeShareTheirArraysAndNames()
    {
        var problem = new Problem();
        foreach (var day in new[] { 0, 1 })
        {
            var block = problem.AddBlock("day", 24, 24 * day);
            block.Require(new("balance"), block.Variable(new("x"), 0, 9) + (0.9 * block.Variable(new("y"), 0, 9)) == day);
        }

        // Another thread may take a slot of the cache in between.
        var pairs = problem.Blocks[0].Model.Rows.Zip(problem.Blocks[1].Model.Rows).ToList();
        Assert.InRange(pairs.Count(pair => pair.First.Columns == pair.Second.Columns && pair.First.Factors == pair.Second.Factors), 12, 24);
        Assert.All(pairs, pair => Assert.Same(pair.First.Label.Group, pair.Second.Label.Group));
    }

    [Fact]
    public void ArraysThatMeetInASlotOfTheCacheKeepTheirOwnValues()
    {
        for (var i = 0; i < 200_000; i++)
        {
            Assert.True(ArrayCache.Of(i, 1) is [var column, 1] && column == i);
            Assert.True(ArrayCache.Of(0.5 * i) is [var factor] && factor == 0.5 * i);
        }
    }
}
