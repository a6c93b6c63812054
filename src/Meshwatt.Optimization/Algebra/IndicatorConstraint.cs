namespace Meshwatt.Optimization;

/// <summary><paramref name="Amount"/> is 0 unless the binary <paramref name="Binary"/> is 1.</summary>
public readonly record struct IndicatorConstraint(int Amount, int Binary)
{
    internal bool IsViolatedBy(double[] values) => values[Amount] > Tolerance.Zero && values[Binary] < 0.5;
}

/// <summary>An amount split into its positive and negative parts, each with an indicator, of which exactly one is 1.</summary>
internal sealed record Threshold(Linear Excess, int Above, int Below, int IsAbove, int IsBelow)
{
    /// <summary>The value of <see cref="IsAbove"/> that the two parts imply.</summary>
    public double SideAt(double[] shared) => shared[Above] - shared[Below] > Tolerance.ThresholdSide ? 1 : 0;

    /// <summary>Whether both sides are above 0, as only a relaxation can have them.</summary>
    public bool IsViolatedBy(double[] shared) => Math.Min(shared[Above], shared[Below]) > Tolerance.Zero;
}
