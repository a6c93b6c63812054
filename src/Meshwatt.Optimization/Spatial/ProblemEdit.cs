namespace Meshwatt.Optimization.Spatial;

/// <summary>
/// Changes a problem for one solve. Disposing of it puts back every bound, start value and complementarity, and takes out the columns and
/// rows that the blocks have gained. Lazy constraints know their blocks, so a copy of the problem would not do.
/// </summary>
internal sealed class ProblemEdit(Problem problem) : IDisposable
{
    private readonly Column[] shared = [.. problem.Shared.Columns];
    private readonly double?[] starts = [.. problem.Details.Select(detail => detail.Start)];
    private readonly (int Columns, int Rows)[] sizes =
    [
        .. problem.Blocks.Select(block => (block.Model.Columns.Count, block.Model.Rows.Count)),
    ];
    private readonly List<(LinearModel Model, int Index, Column Column)> closed = [];
    private readonly List<(Block Block, Complementarity[] Pairs)> relaxed = [];

    /// <summary>Lets both sides of every complementarity be above 0.</summary>
    public void RelaxComplementarities()
    {
        foreach (var block in problem.Blocks)
        {
            relaxed.Add((block, [.. block.Complementarities]));
            block.Complementarities.Clear();
        }
    }

    /// <summary>Holds a block's column at 0.</summary>
    public void Close(Block block, int column)
    {
        closed.Add((block.Model, column, block.Model.Columns[column]));
        block.Model.Narrow(BoundChange.AtMost(column, 0));
    }

    /// <summary>A solution without the columns that were added.</summary>
    public Solution Trimmed(Solution solution) =>
        solution with
        {
            Points = [.. solution.Points.Zip(sizes, (point, size) => point with { Values = point.Values[..size.Columns] })],
        };

    public void Dispose()
    {
        foreach (var (index, column) in shared.Index())
        {
            problem.Shared.Columns[index] = column;
        }

        problem.StartFrom(column => starts[column]);
        closed.ForEach(each => each.Model.Columns[each.Index] = each.Column);
        relaxed.ForEach(each => each.Block.Complementarities.AddRange(each.Pairs));
        foreach (var (model, (columns, rows)) in problem.Blocks.Select(block => block.Model).Zip(sizes))
        {
            model.Columns.RemoveRange(columns, model.Columns.Count - columns);
            model.Rows.RemoveRange(rows, model.Rows.Count - rows);
        }
    }
}
