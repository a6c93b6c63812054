namespace Meshwatt.Results;

internal sealed partial record StudyResult
{
    /// <summary>Only a plan of one year and one future has it.</summary>
    public WhyReport? Why { get; init; }
}
