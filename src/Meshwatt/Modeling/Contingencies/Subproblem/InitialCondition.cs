using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies.Subproblem;

/// <summary>The plan's state when an outage starts in a step; null where the plan has no say.</summary>
internal delegate double? InitialState(StateKey key, int step);

/// <summary>A variable of an outage whose upper bound is the pre-contingency state.</summary>
/// <param name="Key">Which state.</param>
/// <param name="Limited">The variable.</param>
/// <param name="Unplanned">Its bound where no plan gives one.</param>
internal sealed record InitialCondition(StateKey Key, Linear Limited, Linear Unplanned)
{
    /// <summary>How long the bound lasts; 0 for the first moment alone.</summary>
    public double Minutes { get; init; }

    /// <summary>For a stock, a slack variable that frees it from the step before, outside the outage.</summary>
    public Linear? Slack { get; init; }
}
