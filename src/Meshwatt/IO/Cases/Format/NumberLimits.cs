namespace Meshwatt;

/// <summary>The numbers that a key allows.</summary>
public sealed record NumberLimits
{
    internal NumberLimits() { }

    /// <summary>Null for no lower limit.</summary>
    public double? Min { get; internal init; }

    /// <summary>Whether <see cref="Min"/> itself is refused.</summary>
    public bool ExcludesMin { get; internal init; }

    /// <summary>Null for no upper limit.</summary>
    public double? Max { get; internal init; }

    /// <summary>Whether <see cref="Max"/> itself is refused.</summary>
    public bool ExcludesMax { get; internal init; }

    /// <summary>Whether fractions are refused.</summary>
    public bool IsWhole { get; internal init; }

    /// <summary>Whether 0.05 may be written as <c>5%</c>.</summary>
    public bool TakesPercent { get; internal init; }
}
