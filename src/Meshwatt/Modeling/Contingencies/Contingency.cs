using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>Something that can fail in a design whose decisions may still be open. Any number of threads may ask what it leaves.</summary>
internal abstract class Contingency
{
    /// <summary>The decisions that it adds to the design's, or depends on.</summary>
    public abstract IEnumerable<Linear> Uses { get; }

    /// <summary>What it leaves of the design nearest to a point; null where that design lacks the thing that fails.</summary>
    public abstract PostContingencyState? StateAt(OperatingPoint point);
}
