namespace Meshwatt.IO.Meters;

/// <summary>Where each step of the horizon lies among a file's rows.</summary>
/// <param name="Starts">For each step, the instant of the file at which it begins.</param>
/// <param name="Doubts">What was moved or assumed, for warnings.</param>
internal sealed record Placement(long[] Starts, IReadOnlyList<string> Doubts)
{
    /// <summary>
    /// Each step's mean over the rows that it overlaps, which keeps energy, and the highest of those rows. A step that touches a gap is
    /// NaN.
    /// </summary>
    public (double[] Means, double Peak) Resample(Intervals rows, long stepSeconds)
    {
        var (means, peak) = (new double[Starts.Length], double.NegativeInfinity);
        for (var step = 0; step < means.Length; step++)
        {
            // Summing differences from the first row keeps equal rows exact, so that an on-off series stays 0 or 1.
            var row = rows.RowAt(Starts[step]);
            var (first, sum) = (rows.Values[row], 0.0);
            for (long left = stepSeconds, into = Starts[step] - rows.Edges[row]; left > 0; row = (row + 1) % rows.Count, into = 0)
            {
                var seconds = Math.Min(left, rows.Length(row) - into);
                sum += (rows.Values[row] - first) * seconds;
                peak = Math.Max(peak, rows.Values[row]);
                left -= seconds;
            }

            means[step] = first + (sum / stepSeconds);
        }

        return (means, peak);
    }
}
