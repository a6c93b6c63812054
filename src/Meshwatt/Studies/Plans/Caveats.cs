using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Contingencies.Cuts;
using Meshwatt.Modeling.Limits;

namespace Meshwatt.Studies.Plans;

/// <summary>What a plan cannot see or does not keep, in words for its reader.</summary>
internal static class Caveats
{
    /// <summary>About the run of a plan on sampled days through the whole year.</summary>
    /// <param name="site">The case.</param>
    /// <param name="margins">By goal, how much stricter the sampled days were held.</param>
    /// <param name="year">The run.</param>
    /// <param name="expectsYear">Whether there should be one.</param>
    /// <param name="isCancelled">Whether the user stopped the study.</param>
    public static IEnumerable<string> OfYear(
        Site site,
        IReadOnlyDictionary<string, double> margins,
        YearRun? year,
        bool expectsYear,
        bool isCancelled
    )
    {
        var remedy =
            site.Time.Days is DayChoice.Given && year is not null ? "Add the days that fail to the days file, or use time.days: typical."
            : isCancelled ? "The study was stopped on request."
            : "Raise --time-limit, or plan with time.days: all.";
        if (expectsYear && year is null)
        {
            yield return $"The design was not run through the whole year, so days outside the sample may fail. {remedy}";
        }

        if (year?.Misses(site).Any() == true)
        {
            var unpriced = year.Failures.Any(failure => !failure.IsPriced) ? ", and year.cost leaves out the load that it drops" : "";
            yield return $"Run through the whole year, the design fails{unpriced}. {remedy}";
        }

        foreach (var (key, margin) in margins)
        {
            yield return Invariant(
                $"For the whole year to keep {key}, its limit was lowered by {margin:N0} {GoalEquations.Unit(key)} on the sampled days. "
            ) + "The bound is for the goal as given.";
        }
    }

    public static IEnumerable<string> Of(Site site, Readout plan)
    {
        var isSampled = plan.Dispatch.Schedule.IsSampled;
        if (site.IsCollapsed)
        {
            yield return "--single-node ignores every cable, transformer and pipe, and offers each candidate once for the whole site. The real network may not carry this plan.";
        }

        if (isSampled && plan.Sizes.Any(size => size.Kwh is not null))
        {
            yield return "On sampled days storage ends each day where it began, so this plan cannot see the worth of carrying energy from one day to another. time.days: all can.";
        }

        if (!isSampled && site.Time.Days is DayChoice.Picked && site.Timeline.Days.Count > 1)
        {
            yield return "No design made on sampled days held for the whole horizon, so every day was planned.";
        }

        if (site.Goals.IslandAllYear)
        {
            yield return "goals.island_all_year: the plan and its baseline serve the critical loads alone, without the grid and without bills.";
        }

        if (
            site.Goals.IslandHours is { } hours
            && site.Timeline.StepsCovering(hours) * site.Timeline.StepHours is var whole
            && whole > hours + 1e-9
        )
        {
            yield return Invariant(
                $"An outage lasts whole steps, so island_hours of {hours:G6} was planned as {whole:G6}. Shorter step_minutes would meet it exactly."
            );
        }
    }
}
