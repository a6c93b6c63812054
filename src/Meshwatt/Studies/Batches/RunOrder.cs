using Meshwatt.IO.Cases;
using Meshwatt.Results;

namespace Meshwatt.Studies.Batches;

/// <summary>A run that is asked for.</summary>
/// <param name="Name">What the results call it.</param>
/// <param name="File">The case.</param>
/// <param name="Values">What this run sets, after every other change.</param>
internal sealed record RunOrder(string Name, CaseFile File, IReadOnlyList<Setting> Values)
{
    public CaseFile Changed => File with { Finally = [.. File.Finally, .. Values.Select(value => value.ToString())] };

    public static NoPlanException Skipped() => new(NoPlanReason.Stopped, "The batch was stopped before this run.");

    public BatchRun Planned(SavedPlan plan) => new(Name, Values, plan, null);

    public BatchRun Failed(Exception failure) =>
        new(Name, Values, null, failure is AggregateException { InnerException: { } inner } ? inner : failure);
}
