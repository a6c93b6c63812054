namespace Meshwatt.Cases;

/// <summary>One value for each step of the horizon.</summary>
internal sealed class Series
{
    private readonly double[] values;

    /// <summary>Takes over the array, which holds one value for each step, or one for all.</summary>
    public Series(double[] values)
    {
        this.values = values;
        Min = values.Min();
        Max = values.Max();
    }

    public double Min { get; }

    public double Max { get; }

    public bool IsConstant => Min == Max;

    /// <summary>The values were generated, not measured, and outputs say so.</summary>
    public bool IsSynthetic { get; init; }

    public double this[int step] => values[values.Length == 1 ? 0 : step];

    public static implicit operator Series(double value) => new([value]);

    public static Series Of(int steps, Func<int, double> value) => new([.. Enumerable.Range(0, steps).Select(value)]);
}
