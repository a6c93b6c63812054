using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Studies.Dispatching;

/// <summary>Which steps of a case to schedule, and in what windows.</summary>
/// <param name="First">The first step of the horizon.</param>
/// <param name="Steps">How many.</param>
internal sealed record DispatchRun(int First, int Steps)
{
    /// <summary>What each window keeps; null for one window.</summary>
    public double? RollHours { get; init; }

    /// <summary>How far each window looks beyond that, as far as the case has steps.</summary>
    public double LookAheadHours { get; init; }

    /// <summary>What an earlier run left.</summary>
    public RunState? State { get; init; }

    public int End => First + Steps;

    /// <summary>
    /// The step so many calendar days after another, which may lie beyond the horizon. A day on which clocks change is one day.
    /// </summary>
    public static int DaysAfter(Timeline timeline, int step, int days) =>
        (int)
            Math.Round(
                (
                    (timeline.Zone ?? NodaTime.DateTimeZone.Utc).AtLeniently(timeline[step].PlusDays(days)).ToInstant() - timeline.Start
                ).TotalMinutes / timeline.StepMinutes
            );

    public Schedule Schedule(Timeline timeline) => new(timeline, [new(First, Steps, 1, [First])], reportsYear: false);

    public IReadOnlyList<(int First, int Keep, int Count)> Windows(Timeline timeline)
    {
        var windows = new List<(int, int, int)>();
        for (var first = First; first < End; )
        {
            var next = Math.Min(
                End,
                RollHours is not { } hours ? End
                    : hours % 24 == 0 ? DaysAfter(timeline, first, (int)(hours / 24))
                    : first + timeline.StepsCovering(hours)
            );
            windows.Add((first, next - first, Math.Min(timeline.Steps, next + timeline.StepsCovering(LookAheadHours)) - first));
            first = next;
        }

        return windows;
    }
}
