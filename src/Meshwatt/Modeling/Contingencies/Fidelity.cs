using Meshwatt.Modeling.Contingencies.Subproblem;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>How exactly a contingency is evaluated. By default from every start, with fractions of generator sets.</summary>
internal readonly record struct Fidelity
{
    /// <summary>Whether quick lower bounds will do. For critical load they are then found for only a few starts.</summary>
    public bool IsRough { get; init; }

    /// <summary>Whether a failed unit takes only its share of what runs. That is convex, and never more than it does take.</summary>
    public bool RelaxesLostUnit { get; init; }

    /// <summary>How whole generator sets are committed; null for fractions of them, which gives lower bounds.</summary>
    public CommitmentEffort? Commitment { get; init; }

    /// <summary>How many starts are passed over after one that fails.</summary>
    public int SkipAfterFailure { get; init; }
}
