using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Results;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>What a plan cannot see or does not keep, in words for its reader.</summary>
internal static class PlanCaveats
{
    /// <summary>About the run of a plan on given days through the whole year.</summary>
    public static IEnumerable<string> OfReplay(OperatingYear year, YearRun? run, Solver solver)
    {
        var remedy =
            run is not null ? "Add the days that fail to the days file, or use time.days: all."
            : solver.Budget.IsCancelled ? "The study was stopped on request."
            : "Raise --time-limit.";
        if (run is null && year.IsReplayed(solver.Options))
        {
            yield return $"The design was not run through the whole year, so days outside the sample may fail. {remedy}";
        }

        if (run?.Misses(year.Site).Any() == true)
        {
            var unpriced = run.Failures.Any(failure => !failure.IsPriced) ? ", and year.cost leaves out the load that it drops" : "";
            yield return $"Run through the whole year, the design fails{unpriced}. {remedy}";
        }
    }

    /// <summary>About existing equipment that a plan of one year, or its baseline, does not buy again.</summary>
    public static IEnumerable<string> OfRetirements(PlanResult plan)
    {
        foreach (var (who, sizes) in new[] { ("plan", plan.Sizes), ("baseline", plan.Baseline.Sizes) })
        {
            if (sizes.Where(size => size.IsRetired).Select(size => $"{size.Technology} at {size.Node}").ToList() is [_, ..] retired)
            {
                yield return $"The {who} does not buy the existing {Prose.List(retired)} again after its remaining_years. "
                    + "One year stands for all, so it does without it from the start.";
            }
        }
    }

    public static IEnumerable<string> OfReturns(FinanceReport finance)
    {
        if (finance.Returns is { Irr: not null, Irrs: var rates } && rates.Count(rate => rate > 0) > 1)
        {
            var all = Prose.List([.. rates.Select(rate => Invariant($"{100 * rate:0.#}%"))]);
            yield return $"The savings change sign more than once, and have several rates of return: {all}. "
                + "The IRR given is the highest; judge the plan by its NPV.";
        }
    }

    public static IEnumerable<string> Of(Site site, Readout plan)
    {
        if (site.IsCollapsed)
        {
            yield return "--single-node ignores every cable, transformer and pipe, and offers each candidate once for the whole site. "
                + "The real network may not carry this plan.";
        }

        if (plan.Dispatch.Schedule.IsSampled && plan.Sizes.Any(size => size.Kwh is not null))
        {
            yield return "On sampled days storage ends each day where it began, so this plan cannot see the worth "
                + "of carrying energy from one day to another. time.days: all can.";
        }

        if (site.Goals.IslandAllYear)
        {
            yield return "goals.island_all_year: the plan and its baseline serve the critical loads alone, "
                + "without the grid and without bills.";
        }

        if (
            site.Goals.IslandHours is { } hours
            && site.Timeline.StepsCovering(hours) * site.Timeline.StepHours is var whole
            && whole > hours + 1e-9
        )
        {
            yield return Invariant($"An outage lasts whole steps, so island_hours of {hours:G6} was planned as {whole:G6}. ")
                + "Shorter step_minutes would meet it exactly.";
        }
    }
}
