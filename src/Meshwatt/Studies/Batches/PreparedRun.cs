using System.Security.Cryptography;
using System.Text.Json;
using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Checks;
using Meshwatt.Results;
using Meshwatt.Studies.Plans;

namespace Meshwatt.Studies.Batches;

/// <summary>A case that has been read for one run. It is planned on the very bytes that were hashed.</summary>
internal sealed class PreparedRun
{
    private readonly Site site;
    private readonly PlanOptions options;
    private readonly Snapshot inputs;

    /// <exception cref="CaseException">The case has mistakes.</exception>
    public PreparedRun(CaseFile file, PlanOptions options, Snapshot inputs)
    {
        (this.options, this.inputs) = (options, inputs);
        site = GridSupply.Priced(inputs.During(file.Read));
        Keys = new(
            file.Fingerprint(Build + JsonSerializer.Serialize(options with { Threads = 1, TimeLimit = default }), inputs),
            options.TimeLimit
        );
    }

    /// <summary>Changes with any code that plans.</summary>
    public static string Build { get; } =
        Convert.ToHexStringLower(
            SHA256.HashData([
                .. typeof(Planning).Module.ModuleVersionId.ToByteArray(),
                .. typeof(Optimization.Budget).Module.ModuleVersionId.ToByteArray(),
            ])
        )[..12];

    public RunKeys Keys { get; }

    /// <exception cref="NoPlanException">The case is infeasible or unbounded, or the search was stopped before it had a plan.</exception>
    public SavedPlan Plan(Chain chain, IRunStore? store, IProgress<PlanProgress>? progress, CancellationToken cancellation)
    {
        var json = inputs.During(() => chain.Plan(site, options, progress, cancellation).ToJson());
        var plan = new SavedPlan(JsonElement.Parse(json));
        chain.Follow(plan);
        if (!cancellation.IsCancellationRequested)
        {
            store?.Keep(Keys.For(plan), json);
        }

        return plan;
    }
}

/// <summary>Where a run is kept. One that the clock may have shaped serves only the same time limit.</summary>
/// <param name="Hash">Of the case, its files, the build, and the options other than the time limit and the threads.</param>
/// <param name="TimeLimit">The run's.</param>
internal sealed record RunKeys(string Hash, TimeSpan TimeLimit)
{
    /// <summary>The parts of a plan each get a share of the time, so one may be cut short well before the limit.</summary>
    private const double UnhurriedShare = 0.1;

    public string Timed => Invariant($"{Hash}-{TimeLimit.TotalSeconds:0.###}s");

    public string For(SavedPlan plan) => plan.IsOptimal && plan.Number("seconds") < UnhurriedShare * TimeLimit.TotalSeconds ? Hash : Timed;

    public SavedPlan? FindIn(IRunStore? store) => store?.Find(Hash) ?? store?.Find(Timed);
}
