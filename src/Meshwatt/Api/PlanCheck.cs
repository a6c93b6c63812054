namespace Meshwatt;

/// <summary>An independent check of a plan.</summary>
public sealed class PlanCheck
{
    internal PlanCheck(IReadOnlyList<string> findings) => Findings = [.. findings];

    /// <summary>Whether it found nothing wrong.</summary>
    public bool Passed => Findings.Count == 0;

    /// <summary>What it found wrong, each with its place and time.</summary>
    public IReadOnlyList<string> Findings { get; }
}
