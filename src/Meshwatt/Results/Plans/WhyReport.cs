namespace Meshwatt.Results;

/// <summary>Why a plan is as it is: the limits that hold it back, and how far from paying the things are that it leaves out.</summary>
/// <param name="Limits">Those that bind.</param>
/// <param name="Rejected">The nearest to paying first.</param>
/// <param name="Precision">How far the prices were worked out.</param>
internal sealed record WhyReport(IReadOnlyList<BindingLimit> Limits, IReadOnlyList<Rejection> Rejected, WhyPrecision Precision)
{
    /// <summary>Whether units that are switched on and off were run in fractions.</summary>
    public bool HasFractionalUnits { get; init; }

    /// <summary>Whether every candidate was to be tried in a design.</summary>
    public bool IsFull { get; init; }

    /// <summary>Whether the time ran out before the last of those trials.</summary>
    public bool IsCutShort { get; init; }
}

internal enum WhyPrecision
{
    /// <summary>Nothing was priced, for want of time or because the solver failed.</summary>
    None,

    /// <summary>The prices were still moving when their rounds were used up.</summary>
    Rough,

    Settled,
}

/// <summary>A limit that binds.</summary>
/// <param name="Name">The limit in words.</param>
/// <param name="Worth">The most that easing it by one <paramref name="Per"/> saves in a year; null where that is not known.</param>
/// <param name="Per">The step by which it is eased, such as <c>kW</c>; null for a limit that has none.</param>
internal sealed record BindingLimit(string Name, double? Worth, string? Per);

/// <summary>A candidate of which the plan buys nothing.</summary>
/// <param name="Name">The technology or branch.</param>
/// <param name="Node">Where; null for a branch.</param>
internal sealed record Rejection(string Name, string? Node)
{
    /// <summary>The share by which all its capital costs must fall for it to pay: 0 if it pays already, 1 if it would not even for free. Null where that is not known.</summary>
    public double? Cut { get; init; }

    public CutBasis? Basis { get; init; }

    /// <summary>The size at which it was tried.</summary>
    public double? Kw { get; init; }

    public double? Kwh { get; init; }
}

internal enum CutBasis
{
    /// <summary>What its first kW earns, without its fixed cost, least size or whole units.</summary>
    Margin,

    /// <summary>A design that has it, and costs no more than the plan at that price.</summary>
    Trial,
}
