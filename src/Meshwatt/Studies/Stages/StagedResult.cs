using Meshwatt.Accounting;
using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Results;
using Meshwatt.Studies.Plans;

namespace Meshwatt.Studies.Stages;

/// <summary>Joins the checked years of the stages into the result of an expansion.</summary>
internal static class StagedResult
{
    /// <param name="site">The case as it was read.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="stages">Its stages, each checked by itself.</param>
    /// <param name="proof">Its bound.</param>
    /// <param name="baseline">The same years without it.</param>
    /// <param name="years">Each stage's run through the whole year, where it has one.</param>
    public static PlanResult Of(
        Site site,
        StagedPlan plan,
        IReadOnlyList<StageResult> stages,
        Proof proof,
        StagedBaseline baseline,
        IReadOnlyList<YearRun?> years
    )
    {
        var (last, before) = (stages[^1], baseline.Plan);
        var result = last.Run with
        {
            Site = last.Stage.Site with { Network = last.Run.Site.Network, Warnings = site.Warnings },
            Stages = stages,
            Proof = proof,
            Cost = plan.Cost,
            Sizes = last.Sizes,
            Purchases = [.. plan.Builds.Where(build => build.Technology is null || build.IsRenewal).Select(build => build.Outlay)],
            Baseline = new(
                baseline.Description,
                before?.Cost,
                before?.Years[^1].Readout.Co2Kg,
                before?.SizesIn(before.Years[^1]) ?? [],
                before is null ? null : AccountsOf(site.Finance, before)
            )
            {
                Energy = last.Run.Baseline.Energy,
                Supply = last.Run.Baseline.Supply,
            },
            Finance = site.Finance.Years is null ? null : Appraise(site.Finance, plan, before),
            Goals = [],
            AcFlow = Worst(stages, run => run.AcFlow),
            Survival = (stages.FirstOrDefault(stage => stage.Run.Survival?.Worst.Hours < stage.Stage.Site.Goals.IslandHours) ?? last)
                .Run
                .Survival,
            Reliability = (stages.FirstOrDefault(stage => stage.Run.Reliability is { IsSecure: false }) ?? last).Run.Reliability,
            Year =
                stages.Any(stage => stage.Run.Year is null && stage.Run.Operation!.Schedule.IsSampled) || years.All(year => year is null)
                    ? null
                    : new(
                        StagedSolver
                            .CostOf(
                                plan.Builds,
                                [.. plan.Years.Zip(years, (stage, year) => (stage.Stage, CostOfYear(stage.Readout, year)))]
                            )
                            .Total,
                        stages.Max(stage => stage.Run.Year?.UnservedKwh ?? 0),
                        last.Run.Year?.Co2Kg ?? last.Run.Co2Kg,
                        [.. stages.SelectMany(stage => stage.Run.Year?.AddedDays ?? []).Distinct().Order(StringComparer.Ordinal)],
                        Worst(stages, run => run.Year?.Ac)
                    ),
            StudyWarnings = [.. Warnings(stages), .. Flattery(plan, before)],
        };
        return result with { Audit = StageAudit.Run(result) };
    }

    private static AcReport Worst(IReadOnlyList<StageResult> stages, Func<PlanResult, AcReport?> of) =>
        AcReport.Worst([
            .. stages.Where(stage => of(stage.Run) is not null).Select(stage => (Invariant($"year {stage.Stage.Year}"), of(stage.Run)!)),
        ]);

    /// <summary>A run through the year leaves interruptions to the plan.</summary>
    private static Costs CostOfYear(Readout plan, YearRun? year) =>
        new(
            Enum.GetValues<CostCategory>()
                .Select(category => (category, (category == CostCategory.Interruption ? plan : year?.Readout ?? plan).Cost[category]))
        );

    private static IEnumerable<string> Flattery(StagedPlan plan, StagedPlan? baseline)
    {
        if (baseline?.Cost[CostCategory.LostLoad] - plan.Cost[CostCategory.LostLoad] is { } lost && lost > 0.01 * Math.Abs(plan.Cost.Total))
        {
            yield return Invariant(
                $"The baseline builds no branch and little else, so it leaves load unserved. {lost:N0} of the saving is the price of that load."
            );
        }
    }

    private static Accounts AccountsOf(Finance finance, StagedPlan plan) =>
        StageAccounts.Of(
            finance,
            plan.Builds,
            [.. plan.Years.Select(year => (year.Stage.LastYear, Appraisal.AccountsOf(year.Site, [], [], year.Readout.Cost).Running))]
        );

    private static FinanceReport Appraise(Finance finance, StagedPlan plan, StagedPlan? baseline)
    {
        Returns? Against(Finance rules) => baseline is null ? null : Profitability.Of(AccountsOf(rules, plan), AccountsOf(rules, baseline));
        double? PerKwh(StagedPlan? each) =>
            each?.Years.Sum(year =>
                ServedKwh(year.Readout.Dispatch)
                * Enumerable.Range(year.Stage.Year, year.Stage.LastYear - year.Stage.Start).Sum(y => Math.Pow(1 + finance.DiscountRate, -y))
            )
                is > 1e-3
                    and var kwh
                ? each.Cost.Total / kwh
                : null;
        return new(AccountsOf(finance, plan), PerKwh(plan), Against(finance))
        {
            BaselineLevelisedCost = PerKwh(baseline),
            WithoutLoan = finance.Loan is null ? null : Against(finance with { Loan = null }),
        };
    }

    private static double ServedKwh(Dispatch dispatch) =>
        -dispatch.Schedule.Timeline.StepHours
        * dispatch
            .Traces.Where(trace => trace.Key is { Element: Element.Load or Element.Unserved, Quantity: Quantity.Injection })
            .Sum(trace => trace.Value.Zip(dispatch.Schedule.Weights, (kw, weight) => kw * weight).Sum());

    private static IEnumerable<string> Warnings(IReadOnlyList<StageResult> stages)
    {
        foreach (
            var same in stages
                .SelectMany(stage => stage.Run.StudyWarnings.Distinct().Select(warning => (warning, stage.Stage.Year)))
                .GroupBy(each => each.warning, each => Invariant($"{each.Year}"))
        )
        {
            yield return same.Count() == stages.Count ? same.Key : $"Year {Prose.List([.. same])}: {same.Key}";
        }

        foreach (
            var (stage, size) in stages
                .SelectMany(stage => stage.Sizes.Where(size => size.IsRetired).Select(size => (stage.Stage, Size: size)))
                .DistinctBy(each => (each.Size.Node, each.Size.Technology))
        )
        {
            if (stage.Site.Nodes[size.Node].Existing[size.Technology].RemainingYears is { } left && left > stage.Start)
            {
                yield return Invariant(
                    $"The existing {size.Technology} at {size.Node} wears out after {left:G6} years, within a stage, so the plan does without it from year {stage.Year}. "
                ) + Invariant($"A stage in year {Math.Floor(left) + 1} would use more of its life.");
            }
        }
    }
}
