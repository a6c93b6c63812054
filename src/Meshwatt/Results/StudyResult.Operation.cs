using Meshwatt.Domain;

namespace Meshwatt.Results;

internal sealed partial record StudyResult
{
    /// <summary>What only <c>dispatch</c> gives.</summary>
    public OperationReport? Operation { get; init; }
}

/// <summary>What an operator needs beside the set-points.</summary>
/// <param name="Prices">What one more kWh would cost in each step, with the commitment held; NaN where no more can be served.</param>
/// <param name="Closing">The state after the last step.</param>
/// <param name="Rolling">Null where the schedule is one whole solve.</param>
internal sealed record OperationReport(
    IReadOnlyDictionary<(string Node, string Carrier), double[]> Prices,
    RunState Closing,
    RollingReport? Rolling
);

/// <summary>The windows of a rolling run. Each has a bound of its own, and the run has none.</summary>
/// <param name="Windows">How many.</param>
/// <param name="LookAheadHours">How far each looked beyond what it kept.</param>
/// <param name="WorstGap">The widest of their gaps.</param>
/// <param name="Unproved">How many ended before the gap asked for.</param>
internal sealed record RollingReport(int Windows, double LookAheadHours, double WorstGap, int Unproved);
