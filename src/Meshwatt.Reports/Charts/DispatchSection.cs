using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using NodaTime;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Charts;

/// <summary>How the site runs, step by step.</summary>
internal static class DispatchSection
{
    public static Section? Of(StudyResult result)
    {
        if (result.Operation?.Schedule is not { } schedule || new DispatchPanels(result).Places() is not { Count: > 0 } places)
        {
            return null;
        }

        var sampled = IsSampled(schedule)
            ? $" These are {Count(schedule.Stretches.Count, "sampled day")} side by side, "
                + "not a continuous record: each stands for one or more days, and storage ends each as it began."
            : "";
        var data = new Data(IsSampled(schedule), [.. Days(schedule)], Minutes(schedule), places);
        return new(
            "Dispatch",
            [
                new Paragraph(
                    $"What supplies a carrier is stacked above zero, and what else draws on it below. The dark line is the load.{sampled}"
                ),
                new Chart("dispatch", "The figures of every step are in dispatch.csv.", data),
            ]
        );
    }

    /// <summary>When each modelled step starts, after midnight.</summary>
    public static int[] Minutes(Schedule schedule) =>
        [.. schedule.Steps.Select(step => (schedule.Timeline[step].Hour * 60) + schedule.Timeline[step].Minute)];

    public static IEnumerable<ChartDay> Days(Schedule schedule)
    {
        var first = 0;
        foreach (var stretch in schedule.Stretches)
        {
            foreach (var day in Enumerable.Range(stretch.First, stretch.Count).GroupBy(step => schedule.Timeline[step].Date))
            {
                var count = day.Count();
                yield return new(
                    first,
                    count,
                    Invariant($"{day.Key:MMM}"),
                    Invariant($"{day.Key:d MMM}"),
                    Title(schedule, stretch, day.Key)
                );
                first += count;
            }
        }
    }

    /// <summary>A dispatch may cover only a part of the horizon, but its steps are real ones.</summary>
    private static bool IsSampled(Schedule schedule) => schedule is { IsSampled: true, ReportsYear: true };

    private static string Title(Schedule schedule, Stretch stretch, LocalDate date)
    {
        var workdays = stretch.Members.Select(step => schedule.Timeline.IsWorkday(schedule.Timeline[step].Date)).Distinct().ToList();
        var kind = workdays switch
        {
            [true] => "weekday",
            [false] => "weekend day",
            _ => "day",
        };
        var isRealDay = stretch.Members.Count == 1 || stretch.KeepsShape;
        var day = isRealDay ? Invariant($"{date:ddd d MMM uuuu}") : Invariant($"Mean {kind} of {date:MMM uuuu}");
        var times = stretch.Weight == 1 ? "once" : $"{Amount(stretch.Weight)} times";
        return IsSampled(schedule) ? $"{day} (counts {times})" : day;
    }

    private sealed record Data(bool Sampled, IReadOnlyList<ChartDay> Days, IReadOnlyList<int> Minutes, IReadOnlyList<Place> Places);
}

/// <summary>The modelled steps of one day, and what charts call it.</summary>
internal sealed record ChartDay(int First, int Count, string Month, string Tick, string Title);
