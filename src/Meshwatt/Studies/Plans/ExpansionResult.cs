using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.Modeling.Limits;
using Meshwatt.Results;
using Meshwatt.Studies.Search;

namespace Meshwatt.Studies.Plans;

/// <summary>Joins the checked years of the stages into the result of an expansion.</summary>
internal static class ExpansionResult
{
    /// <summary>Lost load flatters the saving once it is this share of the plan's cost.</summary>
    private const double NotableShare = 0.01;

    /// <param name="site">The case as it was read.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="years">A year of each stage, checked by itself.</param>
    /// <param name="proof">Its bound.</param>
    /// <param name="baseline">The same years without it.</param>
    /// <param name="runs">Each stage's replay, where it has one.</param>
    public static PlanResult Of(
        Site site,
        SolvedFuture plan,
        IReadOnlyList<PlanResult> years,
        Proof proof,
        BaselineStudy baseline,
        IReadOnlyList<YearRun?> runs
    )
    {
        var stages = plan.Years.Zip(years, (solved, year) => StageOf(plan, solved, year)).ToList();
        var (last, finance) = (stages[^1], Appraisal.Of(plan, baseline.Plan));
        var outlasted = years.FirstOrDefault(year => year.Survival?.Worst.Hours < year.Site.Goals.IslandHours);
        var insecure = years.FirstOrDefault(year => year.Reliability is { IsSecure: false });
        var result = last.Run with
        {
            Site = last.Stage.Site with { Network = last.Run.Site.Network, Warnings = site.Warnings },
            Stages = stages,
            Proof = proof,
            Cost = plan.Cost,
            Sizes = last.Sizes,
            Purchases =
            [
                .. plan.Schedule!.Builds.Where(build => build.Technology is null || build.IsRenewal).Select(build => build.Outlay),
            ],
            Baseline = baseline.Report,
            Finance = finance,
            Goals = site.Goals.MaxPaybackYears is { } most
                ? [new(MoneyGoals.Payback, most, finance.Returns?.PaybackYears, "years", null)]
                : [],
            AcFlow = Worst(stages, run => run.AcFlow),
            Survival = outlasted?.Survival ?? years.Select(year => year.Survival).LastOrDefault(survival => survival is not null),
            Reliability = (insecure ?? last.Run).Reliability,
            Year = WholeYears(plan, stages, runs),
            StudyWarnings =
            [
                .. OfStages(stages),
                .. EarlyRetirements(stages),
                .. Flattery(plan, baseline.Plan),
                .. PlanCaveats.OfReturns(finance),
            ],
        };
        return result with { Audit = StageAudit.Run(result) };
    }

    private static StageResult StageOf(SolvedFuture plan, SolvedYear solved, PlanResult year)
    {
        var stage = solved.Stage;
        var result = new StageResult(
            stage,
            year,
            [.. plan.Schedule!.Builds.Where(build => build.Year >= stage.Year && build.Year <= stage.LastYear)]
        )
        {
            Sizes = plan.SizesIn(solved),
            Running = solved.Running,
            BaselineRunning = year.Baseline.Accounts?.Running,
            Goals = year.Goals,
        };
        var price = solved.Readout.GoalPrices.TryGetValue(MoneyGoals.Budget, out var known) ? known : (double?)null;
        return stage.Site.Goals.MaxCapital is { } budget
            ? result with
            {
                Goals = [.. year.Goals, new(MoneyGoals.Budget, budget, result.Investment, stage.Site.Currency, price)],
            }
            : result;
    }

    private static AcReport Worst(IReadOnlyList<StageResult> stages, Func<PlanResult, AcReport?> of) =>
        AcReport.Worst([
            .. stages.Where(stage => of(stage.Run) is not null).Select(stage => (Invariant($"year {stage.Stage.Year}"), of(stage.Run)!)),
        ]);

    /// <summary>Null unless some stage reports its whole year, and every other was planned on all of it.</summary>
    private static YearReport? WholeYears(SolvedFuture plan, List<StageResult> stages, IReadOnlyList<YearRun?> runs)
    {
        if (stages.TrueForAll(stage => stage.Run.Year is null) || stages.Exists(stage => stage.Run.LacksYear))
        {
            return null;
        }

        // A replay leaves interruptions to the plan.
        SolvedYear AsRun(SolvedYear year, int i)
        {
            double CostOf(CostCategory category) =>
                (category == CostCategory.Interruption ? year.Readout : runs[i]?.Readout ?? year.Readout).Cost[category];
            return year with
            {
                Readout = year.Readout with { Cost = new(Enum.GetValues<CostCategory>().Select(each => (each, CostOf(each)))) },
            };
        }

        var last = stages[^1].Run;
        return new(
            plan.With(AsRun).Cost.Total,
            stages.Max(stage => stage.Run.Year?.UnservedKwh ?? 0),
            last.Year?.Co2Kg ?? last.Co2Kg,
            [.. stages.SelectMany(stage => stage.Run.Year?.AddedDays ?? []).Distinct().Order(StringComparer.Ordinal)],
            Worst(stages, run => run.Year?.Ac)
        );
    }

    private static IEnumerable<string> OfStages(List<StageResult> stages) =>
        from stage in stages
        from warning in stage.Run.StudyWarnings.Distinct()
        group Invariant($"{stage.Stage.Year}") by warning into years
        select years.Count() == stages.Count ? years.Key : $"Year {Prose.List([.. years])}: {years.Key}";

    private static IEnumerable<string> EarlyRetirements(List<StageResult> stages)
    {
        var retired = stages.SelectMany(stage =>
            stage.Sizes.Where(size => size.IsRetired).Select(size => (stage.Stage, size.Node, size.Technology))
        );
        foreach (var (stage, node, name) in retired.DistinctBy(each => (each.Node, each.Technology)))
        {
            if (stage.Site.Nodes[node].Existing[name].RemainingYears is { } left && left > stage.Start)
            {
                var better = Math.Floor(left) + 1;
                yield return Invariant($"The existing {name} at {node} wears out after {left:G6} years, within a stage, ")
                    + Invariant($"so the plan does without it from year {stage.Year}.")
                    + (better > stage.Year ? Invariant($" A stage in year {better} would use more of its life.") : "");
            }
        }
    }

    private static IEnumerable<string> Flattery(SolvedFuture plan, SolvedFuture? baseline)
    {
        var lost = baseline?.Cost[CostCategory.LostLoad] - plan.Cost[CostCategory.LostLoad];
        if (lost > NotableShare * Math.Abs(plan.Cost.Total))
        {
            yield return "The baseline builds no branch and little else, so it leaves load unserved. "
                + Invariant($"{lost:N0} of the saving is the price of that load.");
        }
    }
}
