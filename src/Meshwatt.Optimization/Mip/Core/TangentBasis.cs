namespace Meshwatt.Optimization.Mip.Core;

/// <summary>
/// Updates a basis for new tangents. Where the flows are fixed, each new tangent of a loss replaces the one that was binding, and the
/// simplex method would spend a pivot on each. Where they are not, some flows lie on the corner between two tangents, and its own pivots do
/// better.
/// </summary>
internal static class TangentBasis
{
    /// <summary>
    /// A basis in which each fresh tangent binds in place of the one row, or the bound, that held its column; the same basis if any column
    /// is on a corner.
    /// </summary>
    /// <param name="basis">It ends with the earlier rows and then the fresh ones.</param>
    /// <param name="earlier">The rows that were added before.</param>
    /// <param name="fresh">The rows that have just been added.</param>
    public static Basis TakingOver(Basis basis, IReadOnlyList<Row> earlier, IReadOnlyList<Row> fresh)
    {
        var (next, first) = (new Basis([.. basis.Columns], [.. basis.Rows]), basis.Rows.Length - earlier.Count - fresh.Count);
        var holders = new (int Count, int Row)[basis.Columns.Length];
        for (var i = 0; i < earlier.Count; i++)
        {
            if (earlier[i] is { EpigraphIndex: >= 0 } row && basis.Rows[first + i] != Basis.Basic)
            {
                ref var holder = ref holders[row.Columns[row.EpigraphIndex]];
                if (holder.Count > 0 || basis.Columns[row.Columns[row.EpigraphIndex]] != Basis.Basic)
                {
                    return basis;
                }

                holder = (1, first + i);
            }
        }

        for (var i = 0; i < fresh.Count; i++)
        {
            if (fresh[i] is not { EpigraphIndex: >= 0 } row)
            {
                continue;
            }

            var column = row.Columns[row.EpigraphIndex];
            var expectedHolders = basis.Columns[column] == Basis.Basic ? 1 : 0;
            if (holders[column].Count == expectedHolders)
            {
                ref var released = ref expectedHolders == 1 ? ref next.Rows[holders[column].Row] : ref next.Columns[column];
                released = Basis.Basic;
                (next.Rows[first + earlier.Count + i], holders[column].Count) = (Basis.Nonbasic, -1);
            }
        }

        return next;
    }
}
