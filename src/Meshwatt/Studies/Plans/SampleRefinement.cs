using Meshwatt.Domain;
using Meshwatt.Studies.Sampling;
using Meshwatt.Studies.Search;

namespace Meshwatt.Studies.Plans;

/// <summary>
/// What one operating year learns from the runs that fail it: first more days, then tighter goals, and at last every day.
/// </summary>
internal sealed class SampleRefinement
{
    /// <summary>After this many tighter goals for the sampled days have failed the year, every day is planned.</summary>
    private const int MostTightenings = 4;

    /// <summary>Sampled days flatter the sun, so a limit is lowered by a little more than the year passed it.</summary>
    private const double Overshoot = 1.2;

    /// <summary>The year is taken to gain at least this share of what the sampled days gain.</summary>
    private const double LeastResponse = 0.1;

    private readonly Dictionary<string, (double Tightening, double Excess)> missed = [];
    private int tightenings;

    /// <summary>
    /// A day that cannot stand alone may be met with energy stored on the days before it, and a tightened goal may ask too much.
    /// </summary>
    public static bool MayNeedEveryDay(OperatingYear year) =>
        PicksDays(year) && year.Schedule.IsSampled && (HasStorage(year.Site) || year.Settings.GoalTightening.Count > 0);

    public static OperatingYear OnEveryDay(OperatingYear year) =>
        year with
        {
            Schedule = Schedule.Year(year.Site.Timeline),
            Settings = new(),
        };

    /// <summary>What to plan on next; null where the run has passed, or there is nothing left to learn from it.</summary>
    public OperatingYear? After(OperatingYear year, YearRun? run)
    {
        if (run is not { Passed: false } || !PicksDays(year))
        {
            return null;
        }

        if (run.DaysToAdd(year.Site.Timeline, year.AddedDays.ToHashSet()) is [_, ..] days)
        {
            var added = year.AddedDays.Concat(days).Order().ToList();
            return year with { AddedDays = added, Schedule = ModelledDays.Of(year.Site, added) };
        }

        var failsWhateverTheDays = run.Readout is null || run.Outages.Count > 0 || run.Failures.Any(failure => !failure.IsPriced);
        return failsWhateverTheDays || (run.Excesses.Count > 0 && ++tightenings > MostTightenings) ? OnEveryDay(year)
            : run.Excesses.Count > 0 ? Tightened(year, run.Excesses)
            : null;
    }

    private static bool PicksDays(OperatingYear year) => year.Site.Time.Days is DayChoice.Picked;

    private static bool HasStorage(Site site) =>
        site
            .Nodes.Values.SelectMany(node => node.Existing.Keys.Concat(node.Candidates.Keys))
            .Any(name => site.Technologies[name].Store is not null);

    private OperatingYear Tightened(OperatingYear year, IReadOnlyDictionary<string, double> excesses)
    {
        var tightening = year.Settings.GoalTightening.ToDictionary();
        foreach (var (goal, excess) in excesses)
        {
            // The year may have gained less than the sample from the last tightening, and will again.
            var now = tightening.GetValueOrDefault(goal);
            var response = missed.TryGetValue(goal, out var before)
                ? Math.Clamp((before.Excess - excess) / (now - before.Tightening), LeastResponse, 1)
                : 1;
            missed[goal] = (now, excess);
            tightening[goal] = now + (Overshoot * excess / response);
        }

        return year with
        {
            Settings = year.Settings with { GoalTightening = tightening },
        };
    }
}
