namespace Meshwatt.Results;

internal sealed partial record StudyResult
{
    public ReliabilityReport? Reliability { get; init; }
}
