using System.Runtime.CompilerServices;
using Meshwatt.Domain;

namespace Meshwatt;

/// <summary>
/// One step of a plan's dispatch. A power times <see cref="Hours"/> and <see cref="Weight"/> is its share of the year's energy.
/// </summary>
public sealed class PlanStep
{
    private static readonly ConditionalWeakTable<Schedule, IReadOnlyList<PlanStep>> Known = [];

    private PlanStep(DateTime start, double hours, double weight) => (Start, Hours, Weight) = (start, hours, weight);

    /// <summary>When it starts, by the site's clock.</summary>
    public DateTime Start { get; }

    /// <summary>How long it lasts.</summary>
    public double Hours { get; }

    /// <summary>How many times it counts in a year.</summary>
    public double Weight { get; }

    internal static IReadOnlyList<PlanStep> Of(Schedule schedule) => Known.GetValue(schedule, List);

    private static IReadOnlyList<PlanStep> List(Schedule schedule)
    {
        var timeline = schedule.Timeline;
        return
        [
            .. schedule.Steps.Select(
                (step, i) => new PlanStep(timeline[step].ToDateTimeUnspecified(), timeline.StepHours, schedule.Weights[i])
            ),
        ];
    }
}
