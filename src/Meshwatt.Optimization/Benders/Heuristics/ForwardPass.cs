using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>
/// Fixes the state variables in the order of time: a block that cannot end at the master's state ends where it can, and the next starts
/// there. A relaxed store can waste energy that a real one must keep, so such a deviation may run through a whole season.
/// </summary>
internal static class ForwardPass
{
    /// <summary>
    /// Changes the states in <paramref name="shared"/>, and the <paramref name="points"/> of the blocks that start from them.
    /// </summary>
    public static void Run(
        Problem problem,
        BlockSolutions blocks,
        Point?[] points,
        double[] shared,
        double[] penalties,
        DualRanges ranges,
        double cost
    )
    {
        var endingBlock = EndingBlocks(problem);
        var turns = points.Length;
        for (var turn = 0; turn < Math.Min(turns, RepairTuning.ForwardPassLaps * points.Length); turn++)
        {
            var index = turn % points.Length;
            var states = problem.Blocks[index].Copies.Where(copy => endingBlock.ContainsKey(copy.Shared)).ToList();
            var incoming = states.FindAll(copy => endingBlock[copy.Shared] != index);
            var outgoing = states.FindAll(copy => endingBlock[copy.Shared] == index);
            bool Deviates(LocalCopy copy) =>
                points[index] is { } point && Math.Abs(point.Values[copy.Local] - shared[copy.Shared]) > Tolerance.Zero;
            if (incoming.Exists(Deviates))
            {
                double[] raised = [.. penalties];
                foreach (var (column, _) in incoming)
                {
                    raised[column] = Penalties.Scaled(raised[column], RepairTuning.IncomingStatePenaltyMultiple);
                }

                points[index] = blocks.One(index, [.. shared], ElasticCosts.Of(problem, raised, ranges), cost);
            }

            foreach (var copy in outgoing.Where(Deviates))
            {
                shared[copy.Shared] = points[index]!.Values[copy.Local];
                turns = Math.Max(turns, turn + 2);
            }
        }
    }

    /// <summary>For each state variable between two blocks, the one that ends at it. The last block leads back to the first.</summary>
    public static Dictionary<int, int> EndingBlocks(Problem problem) =>
        problem
            .Blocks.Index()
            .SelectMany(each => each.Item.Copies, (each, copy) => (Block: each.Index, Column: copy.Shared))
            .Where(each => problem.RoleOf(each.Column) == SharedRole.State)
            .GroupBy(each => each.Column, each => each.Block)
            .Where(blocks => blocks.Count() == 2)
            .ToDictionary(blocks => blocks.Key, blocks => blocks.Last() == blocks.First() + 1 ? blocks.First() : blocks.Last());
}
