namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// A row that keeps one of a block's columns, or the two sides of a complementarity, under copies of capacities: own + copies ≤ limit.
/// </summary>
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

        bool AreComplementary(int a, int b) => opposite[a] == b && columns[a].Lower == 0 && columns[b].Lower == 0;
        bool IsCapacity(int copy) => problem.RoleOf(block.Copies[copy].Shared) == SharedRole.Capacity;
        foreach (var (index, row) in block.Model.Rows.Index())
        {
            if (double.IsFinite(row.Lower) == double.IsFinite(row.Upper))
            {
                continue;
            }

            var sign = double.IsFinite(row.Upper) ? 1 : -1;
            List<(int Column, double Factor)> own = [];
            List<(int Copy, double Factor)> copies = [];
            for (var i = 0; i < row.Columns.Length; i++)
            {
                var (column, factor) = (row.Columns[i], sign * row.Factors[i]);
                if (copyAt[column] < 0)
                {
                    own.Add((column, factor));
                }
                else
                {
                    copies.Add((copyAt[column], factor));
                }
            }

            var isAlone = own is [_] || (own is [var a, var b] && AreComplementary(a.Column, b.Column));
            var limitsContinuous = isAlone && own.TrueForAll(term => term.Factor > 0 && !columns[term.Column].IsInteger);
            if (limitsContinuous && copies.Count > 0 && copies.TrueForAll(term => term.Factor < 0 && IsCapacity(term.Copy)))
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
