namespace Meshwatt.Results;

/// <summary>Several plans, side by side.</summary>
/// <param name="Study">The command: <c>compare</c>, <c>sweep</c> or <c>pareto</c>.</param>
/// <param name="Name">The case's name.</param>
/// <param name="Runs">In the order asked for.</param>
internal sealed record BatchResult(string Study, string Name, IReadOnlyList<BatchRun> Runs)
{
    /// <summary>For a front, what is traded against cost.</summary>
    public Tradeoff? Against { get; init; }

    /// <summary>For a sweep, whether each run changes one key and leaves the others as the case has them. The first run then changes none.</summary>
    public bool IsOneAtATime { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IEnumerable<BatchRun> Planned => Runs.Where(run => run.Plan is not null);

    /// <summary>What the plans' costs are for. Those of an expansion are present values.</summary>
    public string CostBasis => Planned.Select(run => run.Plan!.Json.TryGetProperty("stages", out _)).Distinct().ToList() switch
    {
        [true] => "at present value",
        [_, _] => "a year, or at present value for an expansion",
        _ => "a year",
    };

    public string Currency => Planned.Select(run => run.Plan!.Currency).FirstOrDefault("");

    public IReadOnlyList<string> Keys => [.. Runs.SelectMany(run => run.Values.Select(value => value.Key)).Distinct()];

    public string ToJson() => ResultJsonWriter.Document(json =>
    {
        json.Number("format", ResultJson.Format);
        json.Text("version", ResultJson.Version);
        json.Text("study", Study);
        json.Text("name", Name);
        json.Objects("runs", Runs, run =>
        {
            json.Text("name", run.Name);
            json.Object("set", () => run.Values.ToList().ForEach(value => json.Text(value.Key, value.Text)));
            if (run.Plan is { } plan)
            {
                json.Copy(plan.Json.EnumerateObject().Where(field => field.Name is not ("name" or "planned_state")));
            }
            else
            {
                json.Text("status", "failed");
                json.Text("error", run.Failure!.Message);
            }
        });
        json.Texts("warnings", Warnings);
    });
}

/// <summary>One run of a batch: a plan, or why there is none.</summary>
internal sealed record BatchRun(string Name, IReadOnlyList<Setting> Values, SavedPlan? Plan, Exception? Failure);

/// <summary>A key of the case and its value, as written after <c>--set</c>.</summary>
internal sealed record Setting(string Key, string Text)
{
    public override string ToString() => $"{Key}={Text}";
}

internal enum Tradeoff
{
    Co2,
    RenewableShare,
    IslandHours,
}
