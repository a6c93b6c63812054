namespace Meshwatt;

/// <summary>An independent check of a result.</summary>
public sealed record PlanCheck
{
    internal PlanCheck(long checks, IReadOnlyList<string> findings) => (Checks, Findings) = (checks, [.. findings]);

    /// <summary>How many comparisons an audit made, or how many steps a power flow covered.</summary>
    public long Checks { get; }

    /// <summary>What it found wrong, each with its place and time.</summary>
    public IReadOnlyList<string> Findings { get; }

    /// <summary>Whether it found nothing wrong.</summary>
    public bool Passed => Findings.Count == 0;

    /// <summary>What a result has until it is audited, so that none passes by omission.</summary>
    internal static PlanCheck NotMade { get; } = new(0, ["no audit was made"]);
}
