using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Studies.Futures;
using Meshwatt.Studies.Reliability;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Search;

/// <summary>
/// Turns a search's design into a plan.
/// It runs each year again wherever the search's own dispatch is not that of the design as built.
/// </summary>
/// <param name="solver">The study's options and clock.</param>
/// <param name="task">What is being solved, for the progress report.</param>
/// <param name="gap">The search's gap.</param>
/// <param name="budget">The time for all the years.</param>
internal sealed class Operator(Solver solver, string task, double gap, Budget budget)
{
    /// <summary>A future counts for little below this share of the mean weight.</summary>
    private const double LeastWeight = 0.75;

    /// <param name="found">A search that has a design.</param>
    /// <param name="years">The years to run it in.</param>
    public PlanOutcome Operate(PlanOutcome found, StudyYears years)
    {
        var (design, countsCosts) = (found.Plan!, years.All[0].Settings.Objective.CountsCosts);
        if (countsCosts && WithTransformersAsBuilt(found, years) is { } asBuilt)
        {
            return asBuilt;
        }

        if (found.IsAtWeakest || (!found.IsOperated && found.Model.HasFractionalUnits))
        {
            return Run(design, found, years);
        }

        if (found.IsOperated || !countsCosts)
        {
            return found;
        }

        var weights = RiskObjective.Weights(years.Risk, design.CostsIn(years));
        SolvedFuture Finished(SolvedFuture joint, int future)
        {
            var repriced = joint.With((year, _) => Repriced(year));
            return weights[future] < LeastWeight / years.FutureCount ? Improved(repriced, years, future) : repriced;
        }

        return found with
        {
            Plan = new([.. design.Futures.Select(Finished)]),
        };
    }

    /// <summary>Null where no transformer is sized. A design that cannot be run so is left to fail its AC check.</summary>
    private PlanOutcome? WithTransformersAsBuilt(PlanOutcome found, StudyYears years)
    {
        if (SizedTransformers.WithHeadroom(found) is not { } larger || Run(larger, found, years) is not { Plan: { } plan } run)
        {
            return null;
        }

        return !plan.KeepsBudgetsOf(years) && Run(found.Plan!, found, years) is { Plan: not null } exact ? exact : run;
    }

    /// <summary>A design in every year, with the search's bound.</summary>
    private PlanOutcome Run(SolvedPlan design, PlanOutcome found, StudyYears years)
    {
        var runs = new List<DesignRun>();
        foreach (var (i, future) in design.Futures.Index())
        {
            runs.Add(RunIn(future, years, i));
            if (runs[i].Plan is null)
            {
                var termination = runs[i].IsStopped ? Termination.Stopped : Termination.Exhausted;
                return new(found.Model, found.Outcome with { Best = null, Termination = termination }, null)
                {
                    FailedYear = runs[i].LastYear,
                };
            }
        }

        // The run of a single year is a model of the whole study, and is the one whose prices hold for the design as built.
        var operated = years.IsOneYear
            ? PlanOutcome.Of(years.All[0], runs[0].Last)
            : found with
            {
                Plan = new([.. runs.Select(run => run.Plan!)]),
                IsOperated = true,
            };
        var cost = years.All[0].Settings.Objective.CountsCosts ? operated.Plan!.ObjectiveIn(years) : double.PositiveInfinity;
        return operated.Under(found.Outcome.Bound, cost, gap, budget.IsSpent || found.Outcome.Termination == Termination.Stopped);
    }

    /// <summary>The joint search has little reason to run a future well that counts for little, so it is run again by itself.</summary>
    private SolvedFuture Improved(SolvedFuture joint, StudyYears years, int future)
    {
        var alone = solver.Budget.IsSpent ? null : RunIn(joint, years, future).Plan;
        foreach (var (stage, run) in (alone?.Years ?? []).Index())
        {
            var changed = joint.With((year, i) => i == stage ? run : year);
            joint = changed.Cost.Total < joint.Cost.Total ? changed : joint;
        }

        return joint;
    }

    private DesignRun RunIn(SolvedFuture design, StudyYears years, int future) =>
        DesignRun.Of(
            solver,
            $"{task}, as built",
            design,
            years.ByFuture[future],
            solver.ShareOf(budget) / (years.FutureCount - future),
            gap / 2
        );

    private SolvedYear Repriced(SolvedYear year) =>
        year with
        {
            Readout = Interruptions.Reprice(year.Site, year.Readout, solver.Options.Threads),
        };
}
