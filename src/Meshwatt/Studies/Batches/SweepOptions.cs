using Meshwatt.Studies.Batches;

namespace Meshwatt;

/// <summary>Which keys a sweep varies, and how their values are combined.</summary>
/// <param name="Varied">Each <c>KEY=1,2,3</c>, <c>KEY=1..5/9</c> for nine even steps, or <c>KEY=1..5</c> for samples.</param>
public sealed record SweepOptions(params IReadOnlyList<string> Varied)
{
    /// <summary>Changes each key alone, and not in every combination.</summary>
    public bool OneAtATime { get; init; }

    /// <summary>How many combinations to draw; by default all are planned.</summary>
    public int? Samples { get; init; }

    /// <summary>Seeds the samples.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Closes in on each value at which a technology enters or leaves, by further runs.</summary>
    public bool BreakEven { get; init; }

    /// <summary>The gap of each run unless one is given: 0.01% with <see cref="BreakEven"/>, since a wide gap hides it.</summary>
    public double UsualGap => BreakEven ? BreakEvenSearch.UsualGap : new PlanOptions().Gap;

    internal SweepOptions Checked()
    {
        OptionRange.Require(Varied is [_, ..], Varied, "one key or more");
        OptionRange.Require(Samples is null or > 0, Samples, "1 or more");
        return this;
    }
}
