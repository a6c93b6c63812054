using Meshwatt.Optimization.Native;

namespace Meshwatt.Optimization.Exact;

/// <summary>
/// A new tangent of a curve nearly always takes over from the one that held the curve's column. The simplex method would spend a step on each,
/// and on a feeder those are most of its steps.
/// </summary>
internal static class Tangents
{
    /// <summary>A basis in which each fresh tangent binds in place of the one row, or the bound, that held its column.</summary>
    /// <param name="basis">It ends with the earlier rows and then the fresh ones.</param>
    /// <param name="earlier">The rows that were added before.</param>
    /// <param name="fresh">The rows that have just been added.</param>
    public static Basis TakingOver(Basis basis, IReadOnlyList<Row> earlier, IReadOnlyList<Row> fresh)
    {
        var (next, first) = (new Basis([.. basis.Columns], [.. basis.Rows]), basis.Rows.Length - earlier.Count - fresh.Count);
        var holders = new (int Count, int Row)[basis.Columns.Length];
        for (var i = 0; i < earlier.Count; i++)
        {
            if (earlier[i] is { Height: >= 0 } row && basis.Rows[first + i] != Basis.Basic)
            {
                ref var holder = ref holders[row.Columns[row.Height]];
                holder = (holder.Count + 1, first + i);
            }
        }

        for (var i = 0; i < fresh.Count; i++)
        {
            if (fresh[i] is { Height: >= 0 } row && row.Columns[row.Height] is var column && holders[column].Count == (basis.Columns[column] == Basis.Basic ? 1 : 0))
            {
                (holders[column].Count == 1 ? ref next.Rows[holders[column].Row] : ref next.Columns[column]) = Basis.Basic;
                (next.Rows[first + earlier.Count + i], holders[column].Count) = (Basis.Nonbasic, -1);
            }
        }

        return next;
    }
}
