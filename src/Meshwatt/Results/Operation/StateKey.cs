namespace Meshwatt.Results;

/// <summary>Names a part of the pre-contingency state, from which an outage starts.</summary>
/// <param name="Kind">What it measures.</param>
/// <param name="Node">Where; empty for a fuel.</param>
/// <param name="Name">Which technology or fuel.</param>
internal readonly record struct StateKey(StateKind Kind, string Node, string Name);

internal enum StateKind
{
    /// <summary>What a store holds above its <c>min_soc</c> before the step.</summary>
    UsableKwh,

    /// <summary>What a generator that is slow to start can give at once.</summary>
    RunningKw,

    /// <summary>The fuel on site, which is full whenever an outage starts.</summary>
    FuelKwh,
}
