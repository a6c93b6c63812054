using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>Dates that are split over columns for the year, the month and the day, or the day of the year.</summary>
internal sealed class SplitDates(Table table, TimeCells cells, CountedTimes counted, int? statedYear)
{
    /// <summary>Null where the table has no such columns.</summary>
    public Stamps? Read()
    {
        var year = cells.Named("YEAR YR YY YYYY JAHR");
        if (
            (cells.Named("MONTH MO MON MONAT") ?? cells.Named("MM"), cells.Named("DAY DY DA DD DAYOFMONTH TAG")) is not ({ } month, { } day)
            || !Numerals.IsNumber(table[0, day].ToString())
        )
        {
            return year is null || cells.Named("DOY DAYOFYEAR") is not { } count ? null : FromDayOfYear(year.Value, count);
        }

        cells.Used.UnionWith([month, day, year ?? day]);
        var (months, days, years) = (cells.Whole(month), cells.Whole(day), year is null ? null : Years(year.Value));
        if (days.Max() > 31)
        {
            return null;
        }

        // A typical year takes each month from another one.
        bool IsInOrder(int row) => years![row] == years[row - 1] || (years[row] == years[row - 1] + 1 && months[row] == 1);
        var hasYear = years is not null && Enumerable.Range(1, table.Count - 1).All(IsInOrder);
        var standIn = statedYear ?? (months.Zip(days).Contains((2, 29)) ? 2016 : 2017);
        CompactList<long> dates =
        [
            .. days.Select(
                (_, row) =>
                    Clock.Midnight(hasYear ? years![row] : standIn, months[row], days[row])
                    ?? throw new BadInputException(
                        table.File,
                        table.Line(row),
                        "the year, month and day of this row are not a date of the calendar; mend them"
                    )
            ),
        ];
        return OnDays(dates) with { HasYear = hasYear || statedYear is not null };
    }

    /// <summary>Years of two digits run from 1970. One digit counts the years of a simulation.</summary>
    private CompactList<int> Years(int column) =>
        [.. cells.Whole(column).Select((year, row) => table[row, column].Length == 2 ? year + (year < 70 ? 2000 : 1900) : year)];

    private Stamps FromDayOfYear(int year, int day)
    {
        cells.Used.UnionWith([year, day]);
        var (years, days) = (Years(year), cells.Whole(day));
        long? Date(int row) =>
            Clock.Midnight(years[row], 1, 1) + ((days[row] - 1) * Clock.Day) is { } date && Clock.Local(date).Year == years[row]
                ? date
                : null;
        return OnDays([
            .. days.Select(
                (_, row) =>
                    Date(row)
                    ?? throw new BadInputException(
                        table.File,
                        table.Line(row),
                        "the year of this row has no such day; count its days from 1"
                    )
            ),
        ]);
    }

    private Stamps OnDays(CompactList<long> dates) =>
        cells.TimeOfDay is { } time ? cells.WithTimes(new(dates), time)
        : counted.HourColumn is { } hour ? counted.WithoutColons(dates, hour) ?? counted.Counted(dates, hour)
        : counted.PeriodColumn is { } period && dates.Count > 1 && dates[0] == dates[1] ? counted.Counted(dates, period)
        : new(dates);
}
