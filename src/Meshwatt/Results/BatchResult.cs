namespace Meshwatt.Results;

/// <summary>Several plans, side by side.</summary>
/// <param name="Study">The command: <c>compare</c>, <c>sweep</c>, <c>pareto</c> or <c>alternatives</c>.</param>
/// <param name="Name">The case's name.</param>
/// <param name="Runs">In the order asked for.</param>
internal sealed record BatchResult(string Study, string Name, IReadOnlyList<BatchRun> Runs)
{
    /// <summary>For a front, what is traded against cost.</summary>
    public Tradeoff? Against { get; init; }

    /// <summary>For a sweep, whether each run changes one key and leaves the others as the case has them. The first run then changes none.</summary>
    public bool IsOneAtATime { get; init; }

    /// <summary>For a sweep, whether its values were drawn at random.</summary>
    public bool IsDrawn { get; init; }

    /// <summary>For a sweep, where technologies start or stop being bought.</summary>
    public IReadOnlyList<BreakEven> BreakEvens { get; init; } = [];

    /// <summary>For a sweep, the plans that closed in on its break-evens; null where none were asked for.</summary>
    public IReadOnlyList<BatchRun>? FurtherRuns { get; init; }

    /// <summary>For alternatives, the share by which they may cost more than the cheapest plan.</summary>
    public double? Within { get; init; }

    /// <summary>For alternatives, the runs that were too dear, too like another, or impossible.</summary>
    public IReadOnlyList<BatchRun> Rejected { get; init; } = [];

    /// <summary>The cost of the cheapest sound plan. Within the gap, a restricted run may beat the unrestricted one.</summary>
    public double? LeastCost =>
        Runs.Take(1).Concat(Runs.Concat(Rejected).Where(run => run.Plan is { IsUsable: true, PassesAc: true })).Min(run => run.Plan?.Cost);

    /// <summary>The most that an alternative may cost.</summary>
    public double? CostLimit => Within is { } share && LeastCost is { } least ? least + (share * Math.Abs(least)) : null;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Provenance? Inputs { get; init; }

    public IEnumerable<BatchRun> Planned => Runs.Where(run => run.Plan is not null);

    /// <summary>What the plans' costs are for. Those of an expansion are present values.</summary>
    public string CostBasis =>
        Planned.Select(run => run.Plan!.Json.TryGetProperty("stages", out _)).Distinct().ToList() switch
        {
            [true] => "at present value",
            [_, _] => "a year, or at present value for an expansion",
            _ => Planned.FirstOrDefault()?.Plan!.Horizon is null ? "a year" : "over the horizon",
        };

    public string Currency => Planned.Select(run => run.Plan!.Currency).FirstOrDefault("");

    public IReadOnlyList<string> Keys => [.. Runs.SelectMany(run => run.Values.Select(value => value.Key)).Distinct()];

    /// <summary>On a front, what a run pays for each tonne, percentage point or hour that it gains on the plan before it.</summary>
    public double? StepCost(BatchRun run) =>
        Against is { } against
        && run.Plan is { } plan
        && Planned.TakeWhile(other => !ReferenceEquals(other, run)).LastOrDefault()?.Plan is { } before
            ? (plan.Cost - before.Cost)
                / Math.Abs(plan.Reached(against) - before.Reached(against))
                * against switch
                {
                    Tradeoff.Co2 => 1000,
                    Tradeoff.RenewableShare => 0.01,
                    _ => 1,
                }
            : null;

    /// <summary>The batch with its further runs among the others, in rising order of each key's values.</summary>
    public BatchResult WithEveryPlan() =>
        FurtherRuns is not [_, ..]
            ? this
            : this with
            {
                Runs =
                [
                    .. Runs.Concat(FurtherRuns)
                        .GroupBy(run => run.Values is [var first, ..] ? first.Key : "")
                        .SelectMany(key => key.OrderBy(run => run.Values is [var first, ..] ? first.Number : null)),
                ],
                FurtherRuns = [],
            };

    public string ToJson() =>
        ResultJsonWriter.Document(json =>
        {
            json.Number("format", ResultJson.Format);
            json.Text("version", ResultJson.Version);
            json.Text("study", Study);
            json.Text("name", Name);
            json.Optional("cost_limit", CostLimit);
            if (Against is { } measure)
            {
                json.Text("against", ResultJsonWriter.Word(measure));
            }

            void InFull(BatchRun run) => Write(json, run, field => field is not ("name" or "planned_state" or "inputs"));
            json.Objects("runs", Runs, InFull);
            if (Study == "sweep")
            {
                json.Objects("further_runs", FurtherRuns ?? [], InFull);
                json.Objects("break_even", BreakEvens, each =>
                {
                    json.Text("technology", each.Technology);
                    json.Text("key", each.Key);
                    json.Flag("enters", each.Enters);
                    json.Number("from", each.From, ResultJsonWriter.Fine);
                    json.Number("to", each.To, ResultJsonWriter.Fine);
                });
            }

            if (Within is not null)
            {
                json.Objects("rejected", Rejected, run => Write(json, run, field => field is "status" or "gap" or "bound" or "cost"));
            }

            json.Texts("warnings", Warnings);
            Provenance.Write(json, Inputs);
        });

    private void Write(ResultJsonWriter json, BatchRun run, Func<string, bool> keeps)
    {
        json.Text("name", run.Name);
        json.Object("set", () => run.Values.ToList().ForEach(value => json.Text(value.Key, value.Text)));
        if (run.Plan is { } plan)
        {
            json.Optional("reached", Against is { } against ? plan.Reached(against) : null);
            json.Optional("step_cost", StepCost(run));
            json.Copy(plan.Json.EnumerateObject().Where(field => keeps(field.Name)));
        }
        else
        {
            json.Text("status", "failed");
            json.Text("error", run.Failure!.Message);
        }
    }
}

/// <summary>Two values of a key, at only one of which the plan buys a technology.</summary>
/// <param name="Technology">Its name.</param>
/// <param name="Key">The key.</param>
/// <param name="Enters">Whether it is bought at the higher value.</param>
/// <param name="From">The lower value.</param>
/// <param name="To">The higher value.</param>
internal sealed record BreakEven(string Technology, string Key, bool Enters, double From, double To);

/// <summary>One run of a batch: a plan, or why there is none.</summary>
internal sealed record BatchRun(string Name, IReadOnlyList<Setting> Values, SavedPlan? Plan, Exception? Failure);

/// <summary>A key of the case and its value, as written after <c>--set</c>.</summary>
internal sealed record Setting(string Key, string Text)
{
    /// <summary>The key without the section at its top, where that leaves a name and a key.</summary>
    public string ShortKey => Key.Split('.', 3) is [_, var name, var rest] ? $"{name}.{rest}" : Key;

    /// <summary>The value, where it is a number or a percentage.</summary>
    public double? Number => Text.EndsWith('%') ? IO.Numerals.Plain(Text[..^1]) / 100 : IO.Numerals.Plain(Text);

    public override string ToString() => $"{Key}={Text}";
}

internal enum Tradeoff
{
    Co2,
    RenewableShare,
    IslandHours,
}
