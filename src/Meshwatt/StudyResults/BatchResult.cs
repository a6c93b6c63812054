using Meshwatt.Results;

namespace Meshwatt;

/// <summary>Several plans, side by side.</summary>
public sealed record BatchResult : IStudyResult
{
    internal BatchResult(BatchKind kind, string name, IReadOnlyList<BatchRun> runs) => (Kind, Name, Runs) = (kind, name, runs);

    /// <summary>The command that made it.</summary>
    public BatchKind Kind { get; internal init; }

    /// <summary>The case's name.</summary>
    public string Name { get; internal init; }

    /// <summary>In the order asked for.</summary>
    public IReadOnlyList<BatchRun> Runs { get; internal init; }

    /// <summary>For a front, what is traded against cost.</summary>
    public Tradeoff? Against { get; internal init; }

    /// <summary>
    /// For a sweep, whether each run changes one key and leaves the others as the case has them. The first run then changes none.
    /// </summary>
    public bool IsOneAtATime { get; internal init; }

    /// <summary>For a sweep, whether its values were drawn at random.</summary>
    public bool IsDrawn { get; internal init; }

    /// <summary>For a sweep, where technologies start or stop being bought.</summary>
    public IReadOnlyList<BreakEven> BreakEvens { get; internal init; } = [];

    /// <summary>For a sweep, the plans that closed in on its break-evens; null where none were asked for.</summary>
    public IReadOnlyList<BatchRun>? FurtherRuns { get; internal init; }

    /// <summary>For alternatives, the share by which they may cost more than the cheapest plan.</summary>
    public double? Within { get; internal init; }

    /// <summary>For alternatives, the runs that were too dear, too like another, or impossible.</summary>
    public IReadOnlyList<BatchRun> Rejected { get; internal init; } = [];

    /// <summary>The cost of the cheapest sound plan. Within the gap, a restricted run may beat the unrestricted one.</summary>
    public double? LeastCost =>
        Runs.Take(1).Concat(Runs.Concat(Rejected).Where(run => run.Plan is { IsUsable: true, PassesAc: true })).Min(run => run.Plan?.Cost);

    /// <summary>The most that an alternative may cost.</summary>
    public double? CostLimit => Within is { } share && LeastCost is { } least ? least + (share * Math.Abs(least)) : null;

    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>How many runs were found in a store, and not planned again.</summary>
    public int ReusedRuns { get; internal init; }

    public Provenance? Inputs { get; internal init; }

    public IEnumerable<BatchRun> Planned => Runs.Where(run => run.Plan is not null);

    /// <summary>What the plans' costs are for. Those of an expansion are present values.</summary>
    public string CostBasis =>
        Planned.Select(run => run.Plan!.CostBasis).Distinct().ToList() switch
        {
            [] => "a year",
            [var common] => common,
            _ => "a year, or at present value for an expansion",
        };

    public string Currency => Planned.Select(run => run.Plan!.Currency).FirstOrDefault("");

    public IReadOnlyList<string> Keys => [.. Runs.SelectMany(run => run.Values.Select(value => value.Key)).Distinct()];

    /// <summary>On a front, what a run pays for each tonne, percentage point or hour that it gains on the plan before it.</summary>
    public double? StepCost(BatchRun run)
    {
        var before = Planned.TakeWhile(other => !ReferenceEquals(other, run)).LastOrDefault()?.Plan;
        if (Against is not { } against || run.Plan is not { } plan || before is null)
        {
            return null;
        }

        var gain = Math.Abs(plan.Reached(against) - before.Reached(against));
        var unit = against switch
        {
            Tradeoff.Co2 => 1000,
            Tradeoff.RenewableShare => 0.01,
            _ => 1,
        };
        return (plan.Cost - before.Cost) / gain * unit;
    }

    /// <summary>The batch with its further runs among the others, in rising order of each key's values.</summary>
    public BatchResult WithEveryPlan()
    {
        if (FurtherRuns is not [_, ..])
        {
            return this;
        }

        static Setting? FirstOf(BatchRun run) => run.Values is [var first, ..] ? first : null;
        var byKey = Runs.Concat(FurtherRuns).GroupBy(run => FirstOf(run)?.Key ?? "");
        return this with { Runs = [.. byKey.SelectMany(runs => runs.OrderBy(run => FirstOf(run)?.Number))], FurtherRuns = [] };
    }

    public string ToJson() => BatchJson.Write(this);

    /// <summary>By key, the runs that change it alone to a number, and whose plans may be built.</summary>
    public IEnumerable<IGrouping<string, BatchRun>> Searched() =>
        Planned.Where(run => run is { Values: [{ Number: not null }], Plan.IsUsable: true }).GroupBy(run => run.Values[0].Key);
}
