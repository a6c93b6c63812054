namespace Meshwatt.Domain;

/// <summary>One value for each step of the horizon.</summary>
public sealed class Series
{
    private readonly double[] values;

    /// <summary>Takes over the array, which holds one value for each step, or one for all.</summary>
    internal Series(double[] values)
    {
        this.values = values;
        Min = values.Min();
        Max = values.Max();
    }

    public double Min { get; }

    public double Max { get; }

    public bool IsConstant => Min == Max;

    /// <summary>The values were generated, not measured, and outputs say so.</summary>
    public bool IsSynthetic { get; internal init; }

    /// <summary>How long the rows of its file last; 0 where it has no file, or one with a row for each step.</summary>
    internal long RowSeconds { get; init; }

    /// <summary>The key <c>metered</c> of a load. In a case that has been read, such a load is already converted.</summary>
    internal bool? IsMetered { get; init; }

    /// <summary>Whether its file is a utility's download or a whole building's total.</summary>
    internal bool IsFromMeter { get; init; }

    /// <summary>
    /// The power of the existing chillers and heaters that was taken out of a metered electric load. A study that does not run them adds it
    /// back.
    /// </summary>
    internal Series? TakenOut { get; init; }

    public double this[int step] => values[values.Length == 1 ? 0 : step];

    public static implicit operator Series(double value) => new([value]);

    public static Series Of(int steps, Func<int, double> value) => new([.. Enumerable.Range(0, steps).Select(value)]);

    /// <summary>The longest time that divides the rows of all the series; 0 where none has rows.</summary>
    internal static long CommonRow(IEnumerable<Series> parts) =>
        parts.Aggregate(0L, (seconds, part) => CommonDivisor(seconds, part.RowSeconds));

    internal static long CommonDivisor(long a, long b) => b == 0 ? a : CommonDivisor(b, a % b);
}
