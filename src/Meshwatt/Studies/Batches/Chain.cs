using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Plans;

namespace Meshwatt.Studies.Batches;

/// <summary>What each run of a case hands to the next. It serves one run at a time.</summary>
internal sealed class Chain
{
    private IReadOnlyList<WarmStart> designs = [];

    public CutCache Cuts { get; } = new();

    public PlanResult Plan(Site site, PlanOptions options, IProgress<PlanProgress>? progress, CancellationToken cancellation)
    {
        Cuts.BeginRun();
        return Planning.Run(site, options with { Why = WhyEffort.None, Cuts = Cuts }, progress, cancellation, designs);
    }

    /// <summary>Takes a run that was planned just now, or kept from before.</summary>
    public void Follow(SavedPlan plan) =>
        designs = [.. plan.Designs().Select(each => new WarmStart(each.Sizes) { Branches = each.Branches })];
}
