using Meshwatt.Domain;

namespace Meshwatt.Results;

internal sealed partial record StudyResult
{
    /// <summary>What the design fails to do when it is run through the whole year, each as a clause.</summary>
    public IReadOnlyList<string> MissedInYear { get; init; } = [];

    /// <summary>Null for a study that searches for nothing.</summary>
    public PlanStatus? Status =>
        Proof is null ? null
        : FailedChecks.Count > 0 ? PlanStatus.FailsChecks
        : Proof.IsOptimal ? PlanStatus.Optimal
        : PlanStatus.Feasible;

    /// <summary>Why a plan must not be built as it is, each as a clause. A network that the case asks to ignore gives no reason.</summary>
    public IReadOnlyList<string> FailedChecks
    {
        get
        {
            var stages = Stages.SelectMany(stage =>
                stage.Run.Failings().Select(failing => Invariant($"in year {stage.Stage.Year}, {failing}"))
            );
            var futures = Futures.SelectMany(future => future.Run.Failings().Select(failing => $"in {future.Name}, {failing}"));
            var audit = Audit?.Findings.Take(1).Select(finding => $"it failed its audit ({finding})") ?? [];
            return Proof is null ? [] : [.. audit, .. Stages.Count + Futures.Count > 0 ? stages.Concat(futures) : Failings()];
        }
    }

    private IEnumerable<string> Failings()
    {
        var heedsNetwork = Site is { IsCollapsed: false, Network.Model: NetworkModel.Ac };
        if (heedsNetwork && (Ac?.Breach ?? Year?.Ac.Breach) is { } breach)
        {
            yield return $"it fails the exact AC power flow ({breach})";
        }

        foreach (var missed in MissedInYear)
        {
            yield return missed;
        }

        if (Survival is { } survival && survival.Worst.Hours < survival.LongestHours)
        {
            yield return Invariant(
                $"its critical load lasts {survival.Worst.Hours:G6} of the {survival.LongestHours:G6} hours of goals.island_hours"
            );
        }

        var insecure = Reliability?.Tested.FirstOrDefault(each =>
            each.Test!.ShortKwh > 0 || (heedsNetwork && each.Test.Ac?.Breach is not null)
        );
        if (insecure is { Failure.Title: var title, Test: { } test })
        {
            yield return test.ShortKwh > 0
                ? $"the loss of {title} drops critical load"
                : $"the loss of {title} fails the exact AC power flow ({test.Ac!.Breach})";
        }

        foreach (var goal in Goals.Where(goal => goal.IsMissedIndex))
        {
            yield return $"it misses goals.{goal.Key}, since no one order of dropping load keeps all the limits";
        }
    }
}
