using Meshwatt.Domain;
using Meshwatt.Studies.Search;

namespace Meshwatt.Studies.Plans;

/// <summary>What the sample of one operating year learns from the runs that fail it: first more days, and then tighter goals.</summary>
internal sealed class SampleRefinement
{
    /// <summary>After this many tighter goals have failed the year, the sample has nothing left to learn.</summary>
    private const int MostTightenings = 4;

    /// <summary>Sampled days flatter the sun, so a limit is lowered by a little more than the year passed it.</summary>
    private const double Overshoot = 1.2;

    /// <summary>The year is taken to gain at least this share of what the sampled days gain.</summary>
    private const double LeastResponse = 0.1;

    private readonly Dictionary<string, (double Tightening, double Excess)> missed = [];
    private int tightenings;

    /// <summary>What to search next; null where the run has passed, or no sample could mend it.</summary>
    public OperatingYear? After(OperatingYear year, YearRun? run)
    {
        if (run is null)
        {
            return null;
        }

        if (year.Site.Time.Days is DayChoice.Picked && run.DaysToAdd(year.Site.Timeline, year.AddedDays.ToHashSet()) is [_, ..] days)
        {
            return (year with { AddedDays = [.. year.AddedDays.Concat(days).Order()] }).OnPickedDays();
        }

        var failsWhateverTheGoals = run.Outages.Count > 0 || run.Failures.Any(failure => !failure.IsPriced);
        return !failsWhateverTheGoals && run.Excesses.Count > 0 && ++tightenings <= MostTightenings ? Tightened(year, run.Excesses) : null;
    }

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
