namespace Meshwatt.IO.Meters;

/// <summary>
/// Readings of electricity that are valid numbers, and yet look like a meter's faults. They are reported and left as they are.
/// </summary>
internal static class MeterFaults
{
    private const int FewestRows = 500;

    /// <param name="rows">In kW.</param>
    /// <param name="isMeter">Whether it is a whole building's use, which is never nothing for a day.</param>
    public static IEnumerable<string> In(Intervals rows, bool isMeter)
    {
        var (peak, zeros, longest, longestEnd) = (0, 0L, 0L, 0);
        for (var row = 0; row < rows.Count; row++)
        {
            peak = rows.Values[row] > rows.Values[peak] || double.IsNaN(rows.Values[peak]) ? row : peak;
            zeros = rows.Values[row] == 0 ? zeros + rows.Length(row) : 0;
            (longest, longestEnd) = zeros > longest ? (zeros, row + 1) : (longest, longestEnd);
        }

        var high = rows.Values[peak];
        if (
            rows.Count >= FewestRows
            && rows.Values.Count(value => value > high / 10) <= 3
            && rows.Values.Count(value => value > 0) > rows.Count / 2
        )
        {
            yield return Invariant($"{high:G5} kW at line {rows.Lines[peak]} is over ten times nearly every other reading, ")
                + "and will set sizes and demand charges; if it is a fault of the meter, leave its cell empty";
        }

        if (isMeter && longest >= Clock.Day && high > 0)
        {
            yield return $"it reads 0 for {Clock.Span(longest)} from {rows.Show(rows.Edges[longestEnd] - longest)}; "
                + "if those readings are missing, leave their cells empty and add max_gap_hours beside the file";
        }
    }
}
