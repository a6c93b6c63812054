namespace Meshwatt.Optimization.Benders.Core;

/// <summary>Ends a Benders search from deep inside it.</summary>
internal sealed class SearchEndedException(Outcome? outcome) : Exception
{
    /// <summary>Infeasible or unbounded; null where the time ran out.</summary>
    public Outcome? Outcome { get; } = outcome;
}
