using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Causes;

/// <summary>Says why a study has no plan. It narrows the cause to a future, then to a stage, and then to a load or a limit.</summary>
internal static class PlanDiagnosis
{
    /// <summary>Any plan shows that a future has one.</summary>
    private const double AnyGap = 0.5;

    /// <summary>Null where no cause is found.</summary>
    /// <param name="years">What was asked.</param>
    /// <param name="failed">The search that gave no plan.</param>
    /// <param name="solver">The study's options and clock.</param>
    public static NoPlanException? Of(StudyYears years, PlanOutcome failed, Solver solver)
    {
        if (failed.Outcome.Termination == Termination.Unbounded)
        {
            var growing = failed.Outcome.UnboundedVariables.DistinctBy(group => group.Limit ?? group.Name);
            return Diagnosis.Unbounded(new(failed.Model.Models[0], failed.Outcome with { UnboundedVariables = [.. growing] }, null));
        }

        if (failed.IsAtWeakest)
        {
            return Of(WeakestYear.Of(years), failed with { IsAtWeakest = false }, solver) is { } aged
                ? new(aged.Reason, $"{aged.Message} That is with each machine as degradation leaves it in its weakest year.")
                : null;
        }

        var first = years.All[0];
        var cause =
            first.Future.Scenario is not null ? AcrossFutures(years, failed.Outcome, solver)
            : years.IsExpansion ? ExpansionDiagnosis.Infeasible(years, failed.Outcome, solver)
            : Diagnosis.Infeasible(first.Site, first.Schedule, new Solved(failed.Model.Models[0], failed.Outcome, null), solver);
        return cause ?? WithWholeUnits(failed.FailedYear);
    }

    private static NoPlanException? AcrossFutures(StudyYears years, Outcome outcome, Solver solver)
    {
        foreach (var future in years.ByFuture)
        {
            var (scenario, alone) = (future[0].Future.Scenario, StudyYears.Alone(future));
            var found = new PlanSolver(solver, $"{scenario} alone", AnyGap).Solve(alone, 0.5);
            if (found.Plan is null && Of(alone, found, solver) is { } cause)
            {
                return new(cause.Reason, $"In scenario {scenario}: {cause.Message}");
            }
        }

        return outcome.Termination != Termination.Infeasible
            ? null
            : new(
                NoPlanReason.Infeasible,
                "The case is infeasible: no one design keeps the limits and goals of every scenario. "
                    + "Look for a budget or a limit on a size in one that another must pass."
            );
    }

    private static NoPlanException? WithWholeUnits(OperatingYear? failed) =>
        failed is null || !UnitCommitment.IsNeeded(failed.Site)
            ? null
            : new(
                NoPlanReason.Stopped,
                $"The best design could not be run{failed.Where} with whole units. "
                    + "Price shortfalls with lost_load_per_kwh, or offer storage."
            );
}
