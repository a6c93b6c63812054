namespace Meshwatt.IO.Meters;

/// <summary>A file's rows as intervals that follow one another without a hole. A gap is one interval whose value is NaN.</summary>
/// <param name="Edges">The instant at which each begins, and the end of the last, in seconds.</param>
/// <param name="Values">One for each.</param>
/// <param name="Lines">The line of each; for a gap, of a row beside it.</param>
/// <param name="Step">The usual length.</param>
/// <param name="Rules">The site's clock.</param>
internal sealed record Intervals(CompactList<long> Edges, double[] Values, CompactList<int> Lines, long Step, ClockRules Rules)
{
    public int Count => Values.Length;

    public long Start => Edges[0];

    public long End => Edges[^1];

    public bool IsEndStamped { get; init; }

    /// <summary>Whether the stamps run from one step after midnight to a midnight, as ends do, and yet were taken as starts.</summary>
    public bool LooksEndStamped { get; init; }

    /// <summary>Whether the values are the rises of a register.</summary>
    public bool IsRise { get; init; }

    /// <summary>What was assumed, mended or left out, for warnings.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>Whether the file holds exactly one year.</summary>
    public bool IsYear => End - Start is 365 * Clock.Day or 366 * Clock.Day;

    public long Length(int row) => Edges[row + 1] - Edges[row];

    public int RowAt(long instant) => Edges.LowerBound(instant + 1) - 1;

    public string Show(long instant) => Clock.Show(Rules.ClockAt(instant));

    /// <summary>The sum of each value times its hours, without the gaps.</summary>
    public double Integral() =>
        Enumerable.Range(0, Count).Sum(row => double.IsNaN(Values[row]) ? 0 : Values[row] * Length(row) / Clock.Hour);

    /// <summary>Collects intervals in order, and joins gaps that touch. Nothing is copied where the capacity is exact.</summary>
    internal sealed class Builder(long start, int capacity)
    {
        private readonly CompactList<long> edges = [start];
        private readonly CompactList<int> lines = [];
        private double[] values = LargeArray.Of<double>(capacity);

        /// <summary>Adds an interval from the end of the last; nothing if it would be empty.</summary>
        public void Until(long end, double value, int line)
        {
            if (end <= edges[^1])
            {
                return;
            }

            if (lines.Count > 0 && double.IsNaN(value) && double.IsNaN(values[lines.Count - 1]))
            {
                edges[^1] = end;
                return;
            }

            if (lines.Count == values.Length)
            {
                Array.Resize(ref values, (2 * values.Length) + 1);
            }

            values[lines.Count] = value;
            lines.Add(line);
            edges.Add(end);
        }

        public Intervals Build(long step, ClockRules rules) =>
            new(edges, lines.Count == values.Length ? values : LargeArray.Of(lines.Count, row => values[row]), lines, step, rules);
    }
}
