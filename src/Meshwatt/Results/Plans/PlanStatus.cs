namespace Meshwatt;

/// <summary>How far a plan can be relied on.</summary>
public enum PlanStatus
{
    /// <summary>It passes every check, and is proved to be within the gap that was asked for.</summary>
    Optimal,

    /// <summary>It passes every check that was made, but a cheaper plan may exist.</summary>
    Feasible,

    /// <summary>It must not be built as it is: <c>FailedChecks</c> says why.</summary>
    FailsChecks,
}
