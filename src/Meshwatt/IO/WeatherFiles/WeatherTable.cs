using Meshwatt.Climate;
using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.IO.WeatherFiles;

/// <summary>Gathers the rows of any format, checks that they follow each other, and fills short gaps.</summary>
internal sealed class WeatherTable(string file)
{
    private const int LongestGapMinutes = 180;

    /// <summary>The columns, each with the range of what occurs on Earth.</summary>
    private static readonly (string Name, string Unit, double Least, double Most)[] Quantities =
    [
        ("global irradiance", "W/m²", -50, 1800),
        ("direct irradiance", "W/m²", -50, 1500),
        ("diffuse irradiance", "W/m²", -50, 1200),
        ("temperature", "°C", -90, 60),
        ("wind speed", "m/s", 0, 90),
    ];

    private readonly List<Entry> entries = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Adds a row. A value that is missing is NaN.</summary>
    /// <param name="line">Its line.</param>
    /// <param name="date">Its year, month and day.</param>
    /// <param name="minutes">The start of its interval, or the instant that it samples, in minutes after midnight.</param>
    /// <param name="values">Global, direct and diffuse irradiance, temperature and wind speed.</param>
    public void Add(int line, (double Year, double Month, double Day) date, double minutes, params double[] values)
    {
        var (year, month, day) = date;
        if (
            year is not (>= 1 and <= 9000)
            || month is not (>= 1 and <= 12)
            || !(day >= 1 && day <= DateTime.DaysInMonth(2016, (int)month))
            || minutes is not (>= -60 and <= 1440)
        )
        {
            throw new BadInputException(
                file,
                line,
                "this row's date or time cannot be read; write it as the file's format does, or download the file again"
            );
        }

        // Generated files may carry any year, which need not have their 29 February.
        var known = (month, day) == (2, 29) && !DateTime.IsLeapYear((int)year) ? 2016 : (int)year;
        entries.Add(new(line, new LocalDateTime(known, (int)month, (int)day, 0, 0).PlusMinutes((long)minutes), values));
    }

    /// <summary>
    /// Leaves out the rows at the end for which a service had no sunshine or temperature yet, if they are too many to fill.
    /// </summary>
    public void LeaveOutPending()
    {
        var last = entries.FindLastIndex(entry => !double.IsNaN(entry.Values[3]) && !entry.Values[..3].All(double.IsNaN));
        if (last > 0 && Period.Between(entries[last].Time, entries[^1].Time, PeriodUnits.Minutes).Minutes > LongestGapMinutes)
        {
            Warnings.Add($"its rows from line {entries[last + 1].Line} on lack sunshine or temperature, and are left out");
            entries.RemoveRange(last + 1, entries.Count - last - 1);
        }
    }

    /// <summary>The site that the header describes, with the rows.</summary>
    public WeatherYear Complete(WeatherYear site)
    {
        var step = entries
            .Zip(entries.Skip(1), (a, b) => MinutesBetween(a.Time, b.Time))
            .CountBy(gap => gap)
            .OrderByDescending(gap => gap.Value)
            .FirstOrDefault()
            .Key;
        if (step is < 1 or > 60 || 60 % step != 0)
        {
            throw new BadInputException(
                file,
                entries.ElementAtOrDefault(1)?.Line ?? 1,
                "the rows must run forward in time, an hour or an even part of an hour apart; sort them, or download hourly data"
            );
        }

        var rows = Evenly(step);
        double[]?[] columns = [.. Quantities.Select((_, column) => Filled(rows, column, step))];
        if (columns is not [var global, var beam, var diffuse, { } air, var wind] || (global is null && (beam is null || diffuse is null)))
        {
            throw new BadInputException(
                file,
                rows[0].Line,
                "weather needs the temperature, and global irradiance (GHI) "
                    + "or both direct and diffuse (DNI and DHI); download the file again with them"
            );
        }

        if (beam is null && diffuse is null)
        {
            Warnings.Add(
                "it has global irradiance only, so the direct and diffuse parts are estimated; "
                    + "for a design, download the file again with them"
            );
        }

        var past = rows[0].Time.Minute % step;
        var year = site with
        {
            StepMinutes = step,
            DelayMinutes = site.DelayMinutes + past - (site.IsSampled ? step / 2.0 : 0),
            WindHeightM = wind is null ? null : site.WindHeightM,
        };
        return year with
        {
            Rows =
            [
                .. rows.Select(
                    (row, i) =>
                        new WeatherRow(
                            row.Time.PlusMinutes(-past),
                            Light(global, i),
                            Light(beam, i),
                            Light(diffuse, i),
                            air[i],
                            wind?[i] ?? 1
                        )
                ),
            ],
        };
    }

    /// <summary>Works out the kinds of irradiance that a file lacks from the others, once its clock is known.</summary>
    public static WeatherYear WithAllLight(WeatherYear year) =>
        year with
        {
            Rows =
            [
                .. year
                    .Rows.Select(row => WithDiffuse(year, row))
                    .Select(row =>
                        !double.IsNaN(row.Global + row.Beam + row.Diffuse)
                            ? row
                            : (row, Math.Max(Sun.Of(year, row.Slot).Up, 0)) switch
                            {
                                ({ Global: double.NaN }, var up) => row with { Global = row.Diffuse + (row.Beam * up) },
                                ({ Diffuse: double.NaN }, var up) => row with { Diffuse = Math.Max(row.Global - (row.Beam * up), 0) },
                                (_, var up) => row with { Beam = up > 0.05 ? Math.Clamp((row.Global - row.Diffuse) / up, 0, 1100) : 0 },
                            }
                    ),
            ],
        };

    /// <summary>Under a sun that has barely risen, all light counts as diffuse.</summary>
    private static WeatherRow WithDiffuse(WeatherYear year, WeatherRow row) =>
        row is { Beam: double.NaN, Diffuse: double.NaN }
            ? row with
            {
                Diffuse = Sun.Of(year, row.Slot) is { Up: > 0.05 } sun ? sun.DiffuseIn(row.Global) : row.Global,
            }
            : row;

    /// <summary>Sensors read a little below zero at night.</summary>
    private static double Light(double[]? column, int row) => column is null ? double.NaN : Math.Max(column[row], 0);

    /// <summary>
    /// Years are not compared, since a typical year takes its months from many. 29 February counts only where a row lies on it.
    /// </summary>
    private static int MinutesBetween(LocalDateTime from, LocalDateTime to)
    {
        var isLeap = from is { Month: 2, Day: 29 } || to is { Month: 2, Day: 29 };
        int Minute(LocalDateTime time) =>
            (new LocalDate(isLeap ? 2016 : 2017, time.Month, time.Day).DayOfYear * 1440) + (time.Hour * 60) + time.Minute;
        return (int)Math.IEEERemainder(Minute(to) - Minute(from), (isLeap ? 366 : 365) * 1440);
    }

    private static string Show(LocalDateTime time) => Invariant($"{time:d MMMM HH:mm}");

    /// <summary>The rows, with an empty one for each that is left out.</summary>
    private List<Entry> Evenly(int step)
    {
        List<Entry> rows = [entries[0]];
        foreach (var (before, entry) in entries.Zip(entries.Skip(1)))
        {
            var gap = MinutesBetween(before.Time, entry.Time);
            if (gap <= 0 || gap % step != 0 || gap - step > LongestGapMinutes)
            {
                throw new BadInputException(
                    file,
                    entry.Line,
                    gap == 0
                        ? $"{Show(entry.Time)} comes twice; remove one of the rows, and keep the file in standard time all year"
                        : $"{Show(entry.Time)} follows {Show(before.Time)}, but the other rows are {step} minutes apart; "
                            + "give every interval one row, in order, or download the file again"
                );
            }

            for (var minutes = step; minutes < gap; minutes += step)
            {
                var time = before.Time.PlusMinutes(minutes);
                rows.Add(
                    new(
                        entry.Line,
                        time is { Month: 2, Day: 29 } && entry.Time.Month == 3 && before.Time.Day == 28 ? time.PlusDays(1) : time,
                        [.. Quantities.Select(_ => double.NaN)]
                    )
                );
            }

            rows.Add(entry);
        }

        return rows;
    }

    /// <summary>A column with straight lines across its gaps; null where it has no values at all.</summary>
    private double[]? Filled(List<Entry> rows, int column, int step)
    {
        var (name, unit, least, most) = Quantities[column];
        double[] values = [.. rows.Select(row => row.Values[column])];
        var isPart = column is 1 or 2 && !values.All(double.IsNaN);
        for (var row = 0; isPart && row < values.Length; row++)
        {
            // Some sources give no parts where there is no light.
            values[row] = double.IsNaN(values[row]) && rows[row].Values[0] == 0 ? 0 : values[row];
        }

        if (Array.FindIndex(values, value => value < least || value > most) is >= 0 and var odd)
        {
            throw new BadInputException(
                file,
                rows[odd].Line,
                Invariant($"the {name} is {values[odd]}, which cannot be in {unit}; ")
                    + "convert the column, or leave the cell empty if the value is missing"
            );
        }

        var missing = values.Count(double.IsNaN);
        if (missing == values.Length)
        {
            return null;
        }

        var first = Array.FindIndex(values, double.IsNaN);
        for (var from = first; from >= 0; from = Array.FindIndex(values, from, double.IsNaN))
        {
            var to = Array.FindIndex(values, from, value => !double.IsNaN(value)) is >= 0 and var next ? next : values.Length;
            if ((to - from) * step > LongestGapMinutes)
            {
                throw new BadInputException(
                    file,
                    rows[from].Line,
                    $"the {name} is missing in {to - from} rows from {Show(rows[from].Time)}, "
                        + $"and only gaps of up to {LongestGapMinutes / 60} hours are filled; fill it, or use another file"
                );
            }

            var (left, right) = (values[from > 0 ? from - 1 : to], values[to < values.Length ? to : from - 1]);
            for (var i = from; i < to; i++)
            {
                values[i] = double.Lerp(left, right, (i - from + 1.0) / (to - from + 1));
            }
        }

        if (missing > 0)
        {
            Warnings.Add(
                $"the {name} is missing in {missing} of its rows, first on line {rows[first].Line}, "
                    + "and was filled in from the rows on either side"
            );
        }

        return values;
    }

    private sealed record Entry(int Line, LocalDateTime Time, double[] Values);
}
