using Meshwatt.Domain;

namespace Meshwatt.Studies.Solving;

/// <summary>A day whose units are committed, with its look-ahead.</summary>
/// <param name="Stretch">The stretch that it is part of.</param>
/// <param name="Steps">The day and the look-ahead.</param>
/// <param name="Kept">How many of those are the day's.</param>
/// <param name="Held">How many of those a start or stop in the day can bind.</param>
internal sealed record CommitmentWindow(Stretch Stretch, Stretch Steps, int Kept, int Held)
{
    private const double LeastLookAheadHours = 12;
    private const double MostLookAheadHours = 72;

    public bool OpensStretch => Steps.First == Stretch.First;

    public bool IsWholeStretch => Steps.Count == Stretch.Count;

    public int LastStep => Steps.First + Steps.Count - 1;

    public static List<CommitmentWindow> Of(Site site, Schedule schedule)
    {
        var timeline = site.Timeline;
        var longest = site.Technologies.Values.Max(technology =>
            technology.Rules is { } rules ? Math.Max(rules.MinUpHours, rules.MinDownHours) : 0
        );
        var ahead = (int)Math.Ceiling(Math.Clamp(longest, LeastLookAheadHours, MostLookAheadHours) / timeline.StepHours);
        var bound = Math.Max(0, (int)Math.Ceiling(longest / timeline.StepHours) - 1);
        List<CommitmentWindow> windows = [];
        foreach (var stretch in schedule.Stretches)
        {
            var end = stretch.First + stretch.Count;
            var midnights = timeline.Days.Select(day => day.First).Where(first => first > stretch.First && first + ahead < end).ToList();
            foreach (var (first, next) in midnights.Prepend(stretch.First).Zip(midnights.Append(end)))
            {
                var steps = midnights.Count == 0 ? stretch : new(first, Math.Min(next + ahead, end) - first, stretch.Weight, [first]);
                windows.Add(new(stretch, steps, next - first, Math.Min(steps.Count, next - first + bound)));
            }
        }

        return windows;
    }
}
