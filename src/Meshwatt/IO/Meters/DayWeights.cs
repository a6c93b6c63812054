using Meshwatt.Domain;
using Meshwatt.IO.Tables;
using NodaTime;

namespace Meshwatt.IO.Meters;

/// <summary>Reads the days that a plan models from a CSV file of <c>date,weight</c>.</summary>
internal static class DayWeights
{
    /// <param name="path">The file.</param>
    /// <param name="timeline">The horizon that must hold each day; null where that is not known.</param>
    /// <param name="refuse">Takes the mistake of each row that has one.</param>
    public static DayChoice.Given Read(string path, Timeline? timeline, Action<Diagnostic> refuse)
    {
        var table = Table.Read(path);
        var (dates, weights) = (table.Find("date"), table.Find("weight"));
        if (table.Width != 2 && (dates is null || weights is null))
        {
            throw new BadInputException(
                path,
                (table.Header ?? table.Rows[0]).Line,
                "a file of days needs the columns date and weight; write rows such as 2017-01-12,21"
            );
        }

        var dateColumn = dates ?? 1 - weights ?? 0;
        var numbers = table.Numbers(weights ?? 1 - dateColumn);
        var days = new SortedDictionary<LocalDate, (int Line, double Weight)>();
        foreach (var (row, weight) in table.Rows.Zip(numbers))
        {
            var text = row[dateColumn];
            var clock = Stamp.Parse(text)?.Clock;
            var problem =
                clock is not { TickOfDay: 0, Date: var date }
                    ? $"{Wording.Quote(text)} is not a date that can be read; write the year first, as in 2017-01-31"
                : !days.TryAdd(date, (row.Line, weight))
                    ? $"{text} is already on line {days[date].Line}; keep one row, with the sum of the weights"
                : weight <= 0 ? "a weight is the number of days that this one stands for; make it above 0, or remove the row"
                : timeline is not null && !Holds(timeline, date)
                    ? $"{text} is not a whole day of the horizon, {timeline.Label(0)} to {timeline.Label(timeline.Steps - 1)}; "
                        + "change the date, or time.start and time.hours"
                : null;
            if (problem is not null)
            {
                refuse(new(path, row.Line, problem));
            }
        }

        return new([.. days.Select(day => (day.Key, day.Value.Weight))]);
    }

    private static bool Holds(Timeline timeline, LocalDate date)
    {
        var zone = timeline.Zone ?? DateTimeZone.Utc;
        return zone.AtStartOfDay(date).ToInstant() >= timeline.Start
            && zone.AtStartOfDay(date.PlusDays(1)).ToInstant() <= timeline.InstantAt(timeline.Steps);
    }
}
