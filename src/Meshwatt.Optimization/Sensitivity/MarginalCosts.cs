using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>Finds what a little more of some variables would cost in a solution, with its integers fixed.</summary>
public static class MarginalCosts
{
    /// <summary>
    /// For each block, each variable and each step, the cost of one more unit; NaN where there can be no more, or the time ran out.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="outcome">Its search, which found a solution.</param>
    /// <param name="variables">For each block, variables that are fixed at 0.</param>
    /// <param name="options">The accuracy and the time.</param>
    public static double[][][] Of(Problem problem, Outcome outcome, IReadOnlyList<IReadOnlyList<Linear>> variables, SolveOptions options)
    {
        int[] all = [.. Enumerable.Range(0, problem.Blocks.Count)];
        var isJoint = all.Length == 1 || problem.RowCount <= SensitivityTuning.MostJointRows;
        double[][][] OfBlocks(int[] blocks)
        {
            var flat = FlatModel.Of(problem, blocks.Select(block => problem.Blocks[block])) with
            {
                LazyRows = all.Length == 1 ? outcome.LazyRows : [],
            };
            var values = flat.ValuesOf(outcome.Best!.Shared, blocks.Select(block => outcome.Best.Points[block]));
            int[][] ColumnsOf(BlockMap part, int block) =>
                [.. variables[block].Select(variable => Array.ConvertAll(variable.Terms[0].Columns, column => part.Map[column]))];
            int[][][] columns = [.. flat.Parts.Zip(blocks, ColumnsOf)];
            int[] raised = [.. columns.SelectMany(block => block).SelectMany(steps => steps)];
            var costs = Solve(flat, values, isJoint ? 0 : flat.SharedCount, raised, all.Length == 1 ? outcome.Basis : null, options);
            double[] CostsOf(int[] steps) => Array.ConvertAll(steps, column => costs?[column] ?? double.NaN);
            return Array.ConvertAll(columns, block => Array.ConvertAll(block, CostsOf));
        }

        return isJoint ? OfBlocks(all) : Workers.Map(all.Length, options.Threads, block => OfBlocks([block])[0]);
    }

    /// <summary>
    /// Raises some columns a little by a reward, and reads their reduced costs. The first <paramref name="fixedCount"/> columns stay fixed.
    /// </summary>
    private static double[]? Solve(FlatModel flat, double[] solution, int fixedCount, int[] raised, Basis? start, SolveOptions options)
    {
        var columns = flat.Model.Columns;
        void Fix(int column, double value) => columns[column] = columns[column] with { Lower = value, Upper = value };
        foreach (var column in Enumerable.Range(0, columns.Count).Where(column => column < fixedCount || columns[column].IsInteger))
        {
            Fix(column, column < fixedCount ? solution[column] : Math.Round(solution[column]));
        }

        foreach (var indicator in flat.Indicators.Where(indicator => solution[indicator.Binary] < 0.5))
        {
            Fix(indicator.Amount, 0);
        }

        var reward = SensitivityTuning.RewardMultiple * Math.Max(1, columns.Max(column => Math.Abs(column.Cost)));
        foreach (var column in raised)
        {
            columns[column] = columns[column] with { Upper = SensitivityTuning.Increment, Cost = -reward };
        }

        double MarginalCost(double value, double reducedCost)
        {
            var isShort = value < SensitivityTuning.LeastShareOfIncrement * SensitivityTuning.Increment;
            var isRewardUsedUp = reducedCost > -SensitivityTuning.LeastShareOfReward * reward;
            return isShort || isRewardUsedUp ? double.NaN : reducedCost + reward;
        }

        var relaxation = new Relaxation(flat);
        relaxation.Lp.SetBasis(start);
        for (var round = 0; round < SensitivityTuning.MostComplementarityRounds; round++)
        {
            if (relaxation.Solve(options.Accuracy, options.Budget) != LpStatus.Optimal)
            {
                break;
            }

            var values = relaxation.Values;
            var zeros = flat
                .Complementarities.Where(pair => pair.IsViolatedBy(values))
                .Select(pair => pair.SmallerIn(solution))
                .Distinct()
                .ToList();
            if (zeros.Count == 0)
            {
                return [.. values.Zip(relaxation.Lp.ReducedCosts(), MarginalCost)];
            }

            relaxation.SetBounds(zeros.Select(column => BoundChange.Exactly(column, 0)));
        }

        return null;
    }
}
