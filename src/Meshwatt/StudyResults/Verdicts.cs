using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>Why a plan or a schedule must not be used, each as a clause. A network that the case asks to ignore gives no reason.</summary>
internal static class Verdicts
{
    public static PlanStatus Status(Proof proof, IReadOnlyList<string> failedChecks) =>
        failedChecks.Count > 0 ? PlanStatus.FailsChecks
        : proof.IsOptimal ? PlanStatus.Optimal
        : PlanStatus.Feasible;

    public static IReadOnlyList<string> FailedChecks(PlanResult plan) => [.. OfAudit(plan.Audit), .. OfParts(plan)];

    public static IReadOnlyList<string> FailedChecks(DispatchResult run) =>
        [.. OfAudit(run.Audit), .. OfNetwork(run.Site, run.AcFlow.Breach)];

    public static PlanCheck Ac(PlanResult plan)
    {
        static long Steps(PlanResult run) =>
            (run.Operation?.Schedule.Steps.Count ?? 0) + (run is { IsSampled: true, Year: not null } ? run.Site.Timeline.Steps : 0);
        return new(plan.Runs.Sum(Steps), [.. plan.AcFlow.Findings.Union(plan.Year?.Ac.Findings ?? [])]);
    }

    private static bool HeedsNetwork(Site site) => site is { IsCollapsed: false, Network.Model: NetworkModel.Ac };

    private static IEnumerable<string> OfAudit(PlanCheck audit) =>
        audit.Findings.Take(1).Select(finding => $"it failed its audit ({finding})");

    private static string[] OfNetwork(Site site, string? breach) =>
        HeedsNetwork(site) && breach is not null ? [$"it fails the exact AC power flow ({breach})"] : [];

    private static IEnumerable<string> OfParts(PlanResult plan) =>
        plan.Parts.Any() ? plan.Parts.SelectMany(part => OfParts(part.Plan).Select(failing => $"in {part.Name}, {failing}")) : OfYear(plan);

    private static IEnumerable<string> OfYear(PlanResult plan)
    {
        foreach (var failing in OfNetwork(plan.Site, plan.AcFlow.Breach ?? plan.Year?.Ac.Breach).Concat(plan.MissedInYear))
        {
            yield return failing;
        }

        if (plan.Survival is { } survival && survival.Worst.Hours < survival.LongestHours)
        {
            yield return Invariant(
                $"its critical load lasts {survival.Worst.Hours:G6} of the {survival.LongestHours:G6} hours of goals.island_hours"
            );
        }

        bool Fails(ContingencyTest test) => test.ShortKwh > 0 || (HeedsNetwork(plan.Site) && test.Ac?.Breach is not null);
        if (plan.Reliability?.Tested.FirstOrDefault(each => Fails(each.Test!)) is { Failure.Title: var title, Test: { } failed })
        {
            yield return failed.ShortKwh > 0
                ? $"the loss of {title} drops critical load"
                : $"the loss of {title} fails the exact AC power flow ({failed.Ac!.Breach})";
        }

        foreach (var goal in plan.Goals.Where(goal => goal.IsMissedIndex))
        {
            yield return $"it misses goals.{goal.Key}, since no one order of dropping load keeps all the limits";
        }
    }
}
