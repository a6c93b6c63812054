using Meshwatt.Optimization.Benders.Core;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>
/// Settles the links between blocks in the order of time: a block that cannot end where the design says hands on what it has, and the next starts from that.
/// A relaxed store can waste what a real one must keep, so such a miss may run through a whole season.
/// </summary>
internal static class ForwardPass
{
    private const int Laps = 3;

    /// <summary>Leaving the link that it starts from costs a block this many times more.</summary>
    private const double Firmness = 300;

    /// <summary>Changes the links in <paramref name="shared"/>, and the <paramref name="points"/> of the blocks that start from them.</summary>
    public static void Run(BendersState state, Point?[] points, double[] shared, double[] penalties, DualRanges bands, double cost)
    {
        var problem = state.Problem;
        var givers = problem
            .Blocks.Index()
            .SelectMany(each => each.Item.Copies, (each, copy) => (Block: each.Index, Column: copy.Shared))
            .Where(each => problem.Details[each.Column].Role == SharedRole.State)
            .GroupBy(each => each.Column, each => each.Block)
            .Where(blocks => blocks.Count() == 2)
            .ToDictionary(blocks => blocks.Key, blocks => blocks.Last() == blocks.First() + 1 ? blocks.First() : blocks.Last());
        var last = points.Length;
        for (var turn = 0; turn < Math.Min(last, Laps * points.Length); turn++)
        {
            var index = turn % points.Length;
            var links = problem
                .Blocks[index]
                .Copies.Where(copy => givers.ContainsKey(copy.Shared))
                .ToLookup(copy => givers[copy.Shared] == index);
            bool IsMissed(LocalCopy link) =>
                points[index] is { } point && Math.Abs(point.Values[link.Local] - shared[link.Shared]) > Tolerance.Zero;
            if (links[false].Any(IsMissed))
            {
                double[] firm = [.. penalties];
                foreach (var (column, _) in links[false])
                {
                    firm[column] = Math.Min(Penalties.Highest, Firmness * firm[column]);
                }

                points[index] = state.Subproblems.RealiseOne(index, [.. shared], ElasticCosts.Of(problem, firm, bands), cost, state.Budget);
            }

            foreach (var link in links[true].Where(IsMissed))
            {
                (shared[link.Shared], last) = (points[index]!.Values[link.Local], Math.Max(last, turn + 2));
            }
        }
    }
}
