namespace Meshwatt.Results;

/// <summary>Why a plan is as it is: the limits that hold it back, and how far from paying the things are that it leaves out.</summary>
public sealed record WhyReport
{
    internal WhyReport(IReadOnlyList<BindingLimit> limits, IReadOnlyList<Rejection> rejected, WhyPrecision precision) =>
        (Limits, Rejected, Precision) = (limits, rejected, precision);

    /// <summary>Those that bind.</summary>
    public IReadOnlyList<BindingLimit> Limits { get; internal init; }

    /// <summary>The nearest to paying first.</summary>
    public IReadOnlyList<Rejection> Rejected { get; internal init; }

    /// <summary>How far the prices were worked out.</summary>
    public WhyPrecision Precision { get; internal init; }

    /// <summary>Whether units that are switched on and off were run in fractions.</summary>
    public bool HasFractionalUnits { get; internal init; }

    /// <summary>Whether every candidate was to be tried in a design.</summary>
    public bool IsFull { get; internal init; }

    /// <summary>Whether the time ran out before the last of those trials.</summary>
    public bool IsCutShort { get; internal init; }
}

/// <summary>How far the prices of limits and candidates were worked out.</summary>
public enum WhyPrecision
{
    /// <summary>Nothing was priced, for want of time or because the solver failed.</summary>
    None,

    /// <summary>The prices were still moving when their rounds were used up.</summary>
    Rough,

    Settled,

    /// <summary>
    /// The model is large, so only goals, caps and roofs were priced, roughly. Candidates were not,
    /// and limits in single steps are not listed.
    /// </summary>
    Partial,
}

/// <summary>A limit that binds.</summary>
public sealed record BindingLimit
{
    internal BindingLimit(string name, double? worth, string? per) => (Name, Worth, Per) = (name, worth, per);

    /// <summary>The limit in words.</summary>
    public string Name { get; internal init; }

    /// <summary>The most that easing it by one <see cref="Per"/> saves in the plan's objective; null where that is not known.</summary>
    public double? Worth { get; internal init; }

    /// <summary>The step by which it is eased, such as <c>kW</c>; null for a limit that has none.</summary>
    public string? Per { get; internal init; }
}

/// <summary>A candidate of which the plan buys nothing.</summary>
public sealed record Rejection
{
    internal Rejection(string name, string? node) => (Name, Node) = (name, node);

    /// <summary>The technology or branch.</summary>
    public string Name { get; internal init; }

    /// <summary>Where; null for a branch.</summary>
    public string? Node { get; internal init; }

    /// <summary>
    /// The share by which all its capital costs must fall for it to pay: 0 if it pays already, 1 if it would not even for free. Null where
    /// that is not known.
    /// </summary>
    public double? Cut { get; internal init; }

    public CutBasis? Basis { get; internal init; }

    /// <summary>In an expansion, the year in which buying it comes nearest to paying.</summary>
    public int? Year { get; internal init; }

    /// <summary>The size at which it was tried.</summary>
    public double? Kw { get; internal init; }

    public double? Kwh { get; internal init; }
}

/// <summary>What the price cut of a rejected candidate rests on.</summary>
public enum CutBasis
{
    /// <summary>What its first kW earns, without its fixed cost, least size or whole units.</summary>
    Margin,

    /// <summary>A design that has it, and costs no more than the plan at that price.</summary>
    Trial,
}
