using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Meshwatt.Optimization.Interior.Sparse;

/// <summary>
/// The LDLᵀ factors of four quasi-definite matrices with one pattern, and their Schur complements on the border. Such a matrix needs no
/// pivoting: the first <paramref name="positive"/> nodes have positive pivots in any order, and the others negative ones.
/// </summary>
internal sealed class LdlFactor(EliminationPattern pattern, int positive, LaneMemory memory)
{
    private const int LookAhead = 96;

    private readonly LaneArray lower = memory.Take(pattern.Rows.Length);

    /// <summary>By node: the matrix's diagonal before <see cref="Factorise"/>, and the pivots after it.</summary>
    public LaneArray Diagonal { get; } = memory.Take(pattern.Count);

    /// <summary>What the elimination adds to the border, as by <see cref="EliminationPattern.InTriangle"/>.</summary>
    public LaneArray Schur { get; } = memory.Take(EliminationPattern.InTriangle(pattern.Border, 0));

    /// <param name="edges">The entries off the diagonal, in the order that the pattern was given them.</param>
    /// <param name="work">Room for a value for each node.</param>
    /// <param name="leastPivot">Each pivot is moved this much further from 0, and rounding errors cannot take it nearer than that.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factorise(LaneArray edges, LaneArray work, double leastPivot)
    {
        var (order, starts, rows) = (pattern.Order, pattern.Starts, pattern.Rows);
        var (entries, least) = (lower, Vector256.Create(leastPivot));
        Schur.All.Clear();
        work.All.Clear();
        for (var k = 0; k < order.Length; k++)
        {
            var node = order[k];
            work[node] = Diagonal[node];
            foreach (var edge in pattern.Edges[k])
            {
                work[edge.Node] = edges[edge.Index];
            }

            foreach (var (last, width, length) in pattern.Updates[k])
            {
                SubtractPanel(work, last, width, -length, 0, -length);
            }

            Diagonal[node] = node < positive ? Vector256.Abs(work[node]) + least : -Vector256.Abs(work[node]) - least;
            var inverse = Lanes.One / Diagonal[node];
            for (int at = starts[k], end = starts[k + 1]; at < end; at++)
            {
                entries[at] = inverse * work[rows[at]];
                work[rows[at]] = Lanes.Zero;
            }

            for (int first = pattern.BorderStarts[k] - starts[k + 1], at = first; at < 0 && pattern.PanelWidths[k] > 0; at++)
            {
                var row = Schur.From(EliminationPattern.InTriangle(rows[starts[k + 1] + at] - pattern.Count, -pattern.Count));
                SubtractPanel(row, k, pattern.PanelWidths[k], first, at + 1, at);
            }
        }
    }

    /// <summary>The first half of a solve, in place. It leaves in the border what the elimination adds to its right side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(LaneArray vector)
    {
        var (order, starts, rows, entries) = (pattern.Order, pattern.Starts, pattern.Rows, lower);
        for (var k = 0; k < order.Length; k++)
        {
            var factor = -vector[order[k]];
            for (int at = starts[k], end = starts[k + 1]; at < end; at++)
            {
                ref var target = ref vector[rows[at]];
                target = Vector256.MultiplyAddEstimate(factor, entries[at], target);
            }
        }
    }

    /// <summary>The second half, once the border has its solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(LaneArray vector)
    {
        var (order, starts, rows, entries) = (pattern.Order, pattern.Starts, pattern.Rows, lower);
        for (var k = order.Length - 1; k >= 0; k--)
        {
            var (sum, soon) = (Lanes.Zero, order[Math.Max(0, k - (LookAhead / 4))]);
            vector.Prefetch(soon);
            Diagonal.Prefetch(soon);
            for (int at = starts[k + 1] - 1, first = starts[k]; at >= first; at--)
            {
                entries.Prefetch(at - LookAhead);
                sum = Vector256.MultiplyAddEstimate(entries[at], vector[rows[at]], sum);
            }

            vector[order[k]] = (vector[order[k]] / Diagonal[order[k]]) - sum;
        }
    }

    /// <summary>
    /// Subtracts from a vector each column of a panel, times its pivot and its entry at <paramref name="row"/>. Entries are counted back from
    /// the ends of the columns, where their rows are the same.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SubtractPanel(LaneArray vector, int last, int width, int from, int to, int row)
    {
        var (order, starts) = (pattern.Order, pattern.Starts);
        var rows = pattern.Rows.AsSpan(starts[last + 1] + from, to - from);
        var a = lower.From(starts[last + 1] + from);
        var aFactor = Diagonal[order[last]] * a[row - from];
        if (width == 1)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                vector[rows[i]] -= aFactor * a[i];
            }

            return;
        }

        // A narrower panel takes its last column again, with a factor of 0.
        var b = lower.From(starts[last] + from);
        var c = width > 2 ? lower.From(starts[last - 1] + from) : a;
        var d = width > 3 ? lower.From(starts[last - 2] + from) : a;
        var bFactor = Diagonal[order[last - 1]] * b[row - from];
        var cFactor = width > 2 ? Diagonal[order[last - 2]] * c[row - from] : Lanes.Zero;
        var dFactor = width > 3 ? Diagonal[order[last - 3]] * d[row - from] : Lanes.Zero;
        for (var i = 0; i < rows.Length; i++)
        {
            var sum = Vector256.MultiplyAddEstimate(bFactor, b[i], aFactor * a[i]);
            vector[rows[i]] -= Vector256.MultiplyAddEstimate(dFactor, d[i], Vector256.MultiplyAddEstimate(cFactor, c[i], sum));
        }
    }
}
