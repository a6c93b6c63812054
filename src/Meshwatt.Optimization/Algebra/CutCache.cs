using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization;

/// <summary>
/// Keeps cuts from one search for the next. A cut says only what a block costs for given shared values, so it holds for any block
/// whose every number is the same, whatever those variables cost. It serves one search at a time.
/// </summary>
public sealed class CutCache
{
    private Dictionary<string, List<Row>> older = [];
    private Dictionary<string, List<Row>> newer = [];

    /// <summary>How many cuts searches have taken.</summary>
    internal int Reused { get; private set; }

    /// <summary>Begins a run, and forgets what the last one had no use for.</summary>
    public void BeginRun() => (older, newer) = (newer, []);

    internal List<OptimalityCut> For(Problem problem)
    {
        if (older.Count + newer.Count == 0)
        {
            return [];
        }

        List<Row> RowsOf(int block) =>
            KeyOf(problem, block) is { } key ? newer.GetValueOrDefault(key) ?? older.GetValueOrDefault(key) ?? [] : [];
        var cuts = Enumerable.Range(0, problem.Blocks.Count).SelectMany(RowsOf, (block, row) => new OptimalityCut(block, row)).ToList();
        Reused += cuts.Count;
        return cuts;
    }

    /// <summary>Takes a search's cuts at its end.</summary>
    internal void Store(Problem problem, IEnumerable<OptimalityCut> cuts)
    {
        foreach (var rows in cuts.GroupBy(cut => cut.Block, cut => cut.Row))
        {
            if (KeyOf(problem, rows.Key) is { } key)
            {
                newer[key] = [.. rows.TakeLast(MasterTuning.CachedCutsPerBlock)];
            }
        }
    }

    /// <summary>A hash of all that a block's cuts rest on; null where a lazy constraint cannot say what its rows are made from.</summary>
    private static string? KeyOf(Problem problem, int index)
    {
        var block = problem.Blocks[index];
        List<double> numbers =
        [
            problem.Shared.Columns.Count,
            index,
            block.Model.Offset,
            block.Copies.Count,
            block.Complementarities.Count,
            block.Model.Columns.Count,
            block.Model.Rows.Count,
        ];
        numbers.AddRange(block.Copies.SelectMany(copy => new double[] { copy.Shared, copy.Local }));
        numbers.AddRange(block.Complementarities.SelectMany(pair => new double[] { pair.First, pair.Second }));
        block.Model.Columns.ForEach(column => numbers.AddRange(column.Lower, column.Upper, column.Cost));
        block.Model.Rows.ForEach(row => numbers.AddRange([row.Lower, row.Upper, row.Columns.Length, .. row.Columns, .. row.Factors]));
        foreach (var lazy in block.LazyConstraints)
        {
            if (lazy.Inputs is not { } data)
            {
                return null;
            }

            foreach (var value in data)
            {
                for (var step = 0; step < block.Steps; step++)
                {
                    numbers.AddRange(double.NaN, value.Constant(step));
                    foreach (var term in value.Terms)
                    {
                        numbers.AddRange(term.Column(step), term.Factor(step));
                    }
                }
            }
        }

        return Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes<double>([.. numbers])));
    }
}
