using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Lp;

/// <summary>
/// Finds a basis for a point that is no vertex. Each tight row takes its largest open column, and its other large ones stay superbasic. The
/// basis is then nearly triangular, so the point's small errors stay small. A row that is left without a column keeps its slack.
/// </summary>
internal static class TriangularCrash
{
    /// <param name="model">The LP.</param>
    /// <param name="point">Where each column and row is: at a bound or <see cref="Basis.Superbasic"/>.</param>
    /// <param name="scales">A typical value of each column.</param>
    public static Basis Run(LinearModel model, Basis point, double[] scales)
    {
        var (columns, rows) = ((int[])[.. point.Columns], Array.ConvertAll(point.Rows, _ => Basis.Basic));
        var isOpen = Array.ConvertAll(columns, status => status == Basis.Superbasic);
        void Pivot(int row, int column) => (rows[row], columns[column], isOpen[column]) = (point.Rows[row], Basis.Basic, false);

        // For each tight row, its large columns, the largest first.
        var large = new int[rows.Length][];
        List<(int, int)> uses = [];
        for (var i = 0; i < rows.Length; i++)
        {
            var (row, isTight) = (model.Rows[i], point.Rows[i] != Basis.Superbasic);
            var curved = row.EpigraphIndex >= 0 && isOpen[row.Columns[row.EpigraphIndex]];
            if (isTight && curved)
            {
                Pivot(i, row.Columns[row.EpigraphIndex]);
            }

            large[i] = isTight && !curved ? LargeColumns(row, point.Columns, scales) : [];
        }

        var counts = new int[rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            foreach (var column in large[i].Where(column => isOpen[column]))
            {
                uses.Add((column, i));
                counts[i]++;
            }
        }

        var rowsOf = new Grouped<int>(columns.Length, uses);
        var queue = new PriorityQueue<int, int>(counts.Index().Where(row => row.Item > 0));
        while (queue.TryDequeue(out var next, out var count))
        {
            if (count != counts[next] || Array.FindAll(large[next], column => isOpen[column]) is not [var largest, ..] open)
            {
                continue;
            }

            Pivot(next, largest);
            foreach (var column in open)
            {
                isOpen[column] = false;
                foreach (var other in rowsOf[column])
                {
                    queue.Enqueue(other, --counts[other]);
                }
            }
        }

        return new(columns, rows);
    }

    private static int[] LargeColumns(Row row, int[] statuses, double[] scales)
    {
        var sizes = new double[row.Columns.Length];
        for (var at = 0; at < sizes.Length; at++)
        {
            sizes[at] = statuses[row.Columns[at]] == Basis.Superbasic ? -Math.Abs(row.Factors[at]) * scales[row.Columns[at]] : 0;
        }

        int[] columns = [.. row.Columns];
        Array.Sort(sizes, columns);
        return columns[..sizes.Count(size => size < SimplexTuning.CrashThreshold * sizes[0])];
    }
}
