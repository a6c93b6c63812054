namespace Meshwatt.Optimization.Benders.Core;

/// <summary>A row that keeps one of a block's columns, or the two sides of an either-or, under copies of capacities: own + copies ≤ limit.</summary>
/// <param name="Index">Its number in the block.</param>
/// <param name="Own">Its own columns, whose factors are positive.</param>
/// <param name="Copies">Its copies, by their places in the block's list.</param>
/// <param name="Limit">Its right side.</param>
internal sealed record VariableUpperBound(int Index, (int Column, double Factor)[] Own, (int Copy, double Factor)[] Copies, double Limit)
{
    public static List<VariableUpperBound> In(Block block, Problem problem)
    {
        var (columns, found) = (block.Model.Columns, new List<VariableUpperBound>());
        int[] copyAt = new int[columns.Count],
            opposite = new int[columns.Count];
        Array.Fill(copyAt, -1);
        Array.Fill(opposite, -1);
        foreach (var (i, copy) in block.Copies.Index())
        {
            copyAt[copy.Local] = i;
        }

        foreach (var pair in block.Complementarities)
        {
            (opposite[pair.First], opposite[pair.Second]) = (pair.Second, pair.First);
        }

        foreach (
            var (index, row) in block.Model.Rows.Index().Where(each => double.IsFinite(each.Item.Lower) != double.IsFinite(each.Item.Upper))
        )
        {
            var (sign, own, copies) = (
                double.IsFinite(row.Upper) ? 1 : -1,
                new List<(int Column, double Factor)>(),
                new List<(int Copy, double Factor)>()
            );
            for (var i = 0; i < row.Columns.Length; i++)
            {
                var copy = copyAt[row.Columns[i]];
                (copy < 0 ? own : copies).Add((copy < 0 ? row.Columns[i] : copy, sign * row.Factors[i]));
            }

            var isAlone =
                own is [_]
                || (
                    own is [var a, var b] && opposite[a.Column] == b.Column && columns[a.Column].Lower == 0 && columns[b.Column].Lower == 0
                );
            if (
                isAlone
                && copies.Count > 0
                && own.TrueForAll(term => term.Factor > 0 && !columns[term.Column].IsInteger)
                && copies.TrueForAll(term => term.Factor < 0 && problem.Details[block.Copies[term.Copy].Shared].Role == SharedRole.Capacity)
            )
            {
                found.Add(new(index, [.. own], [.. copies], sign > 0 ? row.Upper : -row.Lower));
            }
        }

        return found;
    }

    public bool IsSimpleBound(bool[] isFixed)
    {
        foreach (var (copy, _) in Copies)
        {
            if (!isFixed[copy])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>What is left for its own columns when the copies have these sizes.</summary>
    public double Room(double[] sizes)
    {
        var room = Limit;
        foreach (var (copy, factor) in Copies)
        {
            room -= factor * sizes[copy];
        }

        return room;
    }

    public double FactorOf(int column) => Own[0].Column == column ? Own[0].Factor : Own[1].Factor;
}
