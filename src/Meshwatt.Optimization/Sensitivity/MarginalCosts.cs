using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>Finds what a little more of some columns would cost in a solution, with its whole-number choices held.</summary>
internal static class MarginalCosts
{
    /// <summary>Each column is raised by this much, which picks the price of more where that differs from the price of less.</summary>
    private const double Nudge = 1e-3;

    /// <summary>What a column earns for being raised, as a multiple of the largest cost.</summary>
    private const double Reward = 100;

    private const int MostRounds = 20;

    /// <summary>Beyond this size the blocks are priced one by one, with the shared columns held.</summary>
    private const int MostJointRows = 60_000;

    /// <summary>Gives, for each block, each probe and each step, the cost of one more unit; NaN where there can be no more, or the time ran out.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="outcome">Its search, which found a solution.</param>
    /// <param name="probes">For each block, variables that are fixed at 0.</param>
    /// <param name="options">The accuracy and the time.</param>
    public static double[][][] Of(Problem problem, Outcome outcome, IReadOnlyList<IReadOnlyList<Linear>> probes, SolveOptions options)
    {
        var (best, all) = (outcome.Best!, Enumerable.Range(0, problem.Blocks.Count).ToList());
        var isJoint = all.Count == 1 || problem.RowCount <= MostJointRows;
        return
        [
            .. (isJoint ? [all] : all.Select(index => new List<int> { index }))
                .AsParallel()
                .AsOrdered()
                .WithDegreeOfParallelism(Math.Min(options.Threads, 64))
                .SelectMany(indices =>
                {
                    var flat = FlatModel.Of(problem, indices.Select(index => problem.Blocks[index])) with
                    {
                        LazyRows = all.Count == 1 ? outcome.LazyRows : [],
                    };
                    var values = new double[flat.Model.Columns.Count];
                    best.Shared.CopyTo(values, 0);
                    foreach (var (part, index) in flat.Parts.Zip(indices))
                    {
                        Array.ForEach([.. part.Map.Index()], column => values[column.Item] = best.Points[index].Values[column.Index]);
                    }

                    int[][][] columns =
                    [
                        .. flat.Parts.Zip(indices, (part, index) =>
                            probes[index].Select(probe => Array.ConvertAll(probe.Terms[0].Columns, column => part.Map[column])).ToArray()
                        ),
                    ];
                    var prices = Solve(
                        flat,
                        values,
                        isJoint ? 0 : flat.SharedCount,
                        [.. columns.SelectMany(block => block.SelectMany(probe => probe))],
                        options
                    );
                    return columns.Select(block =>
                        Array.ConvertAll(block, probe => Array.ConvertAll(probe, column => prices?[column] ?? double.NaN))
                    );
                }),
        ];
    }

    private static double[]? Solve(FlatModel flat, double[] solution, int held, int[] probes, SolveOptions options)
    {
        var columns = flat.Model.Columns;
        void Fix(int column, double value) => columns[column] = columns[column] with { Lower = value, Upper = value };
        foreach (var column in Enumerable.Range(0, columns.Count).Where(column => column < held || columns[column].IsInteger))
        {
            Fix(column, column < held ? solution[column] : Math.Round(solution[column]));
        }

        foreach (var indicator in flat.Indicators.Where(indicator => solution[indicator.Binary] < 0.5))
        {
            Fix(indicator.Amount, 0);
        }

        var reward = Reward * Math.Max(1, columns.Max(column => Math.Abs(column.Cost)));
        Array.ForEach(probes, column => columns[column] = columns[column] with { Upper = Nudge, Cost = -reward });
        var relaxation = new Relaxation(flat);
        for (var round = 0; round < MostRounds && relaxation.Solve(options.Accuracy, options.Budget) == LpStatus.Optimal; round++)
        {
            var values = relaxation.Values;
            var broken = flat
                .Complementarities.Where(pair => pair.IsViolatedBy(values))
                .Select(pair => solution[pair.First] < solution[pair.Second] ? pair.First : pair.Second)
                .Distinct()
                .ToList();
            if (broken.Count == 0)
            {
                return
                [
                    .. relaxation
                        .Lp.ReducedCosts()
                        .Select(
                            (reduced, column) => values[column] < 0.99 * Nudge || reduced > -0.1 * reward ? double.NaN : reduced + reward
                        ),
                ];
            }

            relaxation.SetBounds(broken.Select(column => BoundChange.Exactly(column, 0)));
        }

        return null;
    }
}
