using System.Text.Json;
using Meshwatt.Optimization.Native;
using Meshwatt.Reading;
using Meshwatt.Results;

namespace Meshwatt.Studies.Batches;

/// <summary>Plans variants of a case one after another, each from the design before it. One that fails does not stop the rest.</summary>
/// <param name="options">For each run.</param>
/// <param name="store">Keeps finished runs; null for none.</param>
/// <param name="progress">Takes each run's name, and gives what follows its search.</param>
/// <param name="cancellation">Ends the run that is going with its best plan, and skips the rest.</param>
internal sealed class Batch(PlanOptions options, IRunStore? store, Func<string, IProgress<PlanProgress>?> progress, CancellationToken cancellation)
{
    private IReadOnlyList<EquipmentSize> start = [];

    public PlanOptions Options => options;

    public CancellationToken Cancellation => cancellation;

    public BatchResult Compare(CaseFile file)
    {
        // A slip in the last scenario is better found before the first has taken its ten minutes.
        var variants = file.Scenarios().Select(scenario => file with { Scenario = scenario.Name }).ToList();
        var mistakes = variants.SelectMany(MistakesIn).Distinct().ToList();
        return mistakes.Count > 0 ? throw new CaseException(mistakes) : Result("compare", file, [.. variants.Select(variant => Run(variant.Scenario!, variant, []))]);
    }

    public static BatchResult Result(string study, CaseFile file, IReadOnlyList<BatchRun> runs) =>
        new(study, runs.Select(run => run.Plan?.Name).OfType<string>().FirstOrDefault(Path.GetFileNameWithoutExtension(file.Path)), runs);

    public BatchRun Run(string name, CaseFile file, IReadOnlyList<Setting> values)
    {
        try
        {
            var plan = Plan(name, file with { Finally = [.. file.Finally, .. values.Select(value => value.ToString())] });
            start = plan.Sizes;
            return new(name, values, plan, null);
        }
        catch (Exception failure) when (failure is CaseException or NoPlanException or SolverException)
        {
            return new(name, values, null, failure);
        }
    }

    private static IEnumerable<Diagnostic> MistakesIn(CaseFile file)
    {
        try
        {
            _ = file.Read();
            return [];
        }
        catch (CaseException mistakes)
        {
            return mistakes.Problems;
        }
    }

    private SavedPlan Plan(string name, CaseFile file)
    {
        var site = file.Read();
        var key = store is null ? "" : file.Fingerprint(Invariant($"{typeof(Batch).Module.ModuleVersionId} {options.Gap:R} {options.Method} {options.SingleNode} {options.Replay}"));
        if (store?.Find(key) is { } kept)
        {
            return kept;
        }

        if (cancellation.IsCancellationRequested)
        {
            throw new NoPlanException(NoPlanReason.Stopped, "The batch was stopped before this run.");
        }

        var json = ResultJson.Write(Planning.Run(site, options, progress(name), cancellation, start));
        var plan = new SavedPlan(JsonElement.Parse(json));

        // A run that was cut short may do better next time.
        if (plan is { IsOptimal: true, IsAudited: true } && !cancellation.IsCancellationRequested)
        {
            store?.Keep(key, json);
        }

        return plan;
    }
}

/// <summary>Finished runs, under a hash of their inputs.</summary>
internal interface IRunStore
{
    SavedPlan? Find(string key);

    void Keep(string key, string json);
}
