using System.Text.RegularExpressions;
using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>A table with a row for each day and a column for each interval of it.</summary>
internal sealed partial class DayRows
{
    public const int FewestColumns = 24;

    private readonly int[] columns;
    private readonly long[] starts;
    private readonly long step;

    private DayRows(int[] columns, long[] starts, long step) => (this.columns, this.starts, this.step) = (columns, starts, step);

    /// <summary>Null unless the headings are the times, or the numbers, of a whole day's intervals.</summary>
    public static DayRows? Of(Table table, Stamps days)
    {
        if (table.Header is not { } header || table.Width < FewestColumns || days.Clocks.Any(clock => clock % Clock.Day != 0))
        {
            return null;
        }

        var timed = Enumerable
            .Range(0, table.Width)
            .Select(column => (Column: column, Time: WrittenTime.Scan(header[column])))
            .Where(cell => cell.Time is { HasDate: false })
            .ToList();
        if (timed.Count >= FewestColumns)
        {
            long[] times = [.. timed.Select(cell => (long)cell.Time!.Value.Seconds!.Value)];
            var step = times[1] - times[0];
            var shift = timed[0].Time!.Value.Length == 0 && times[0] == step ? step : 0;
            return step > 0
                ? new([.. timed.Select(cell => cell.Column)], [.. times.Select(time => Clock.TimeOfDay(time - shift))], step)
                : null;
        }

        var numbered = Enumerable
            .Range(0, table.Width)
            .Select(column => (Column: column, Match: Numbered().Match(header[column])))
            .Where(cell => cell.Match.Success)
            .Select(cell => (cell.Column, Number: (int)Numerals.Plain(cell.Match.Groups[1].Value)!.Value))
            .ToList();
        return
            numbered.Count is 24 or 48 or 96 or 288
            && numbered[0].Number is 0 or 1
            && numbered.Select((cell, i) => cell.Number - i).Distinct().Count() == 1
            ? new(
                [.. numbered.Select(cell => cell.Column)],
                [.. numbered.Select((_, i) => i * Clock.Day / numbered.Count)],
                Clock.Day / numbered.Count
            )
            : null;
    }

    public IReadOnlyList<int> Columns => columns;

    /// <summary>Gives each cell of these rows a row of its own.</summary>
    public Readings Unfold(Table table, Stamps days, char mark, IReadOnlyList<int> rows)
    {
        var numbers = Array.ConvertAll(columns, column => table.Numbers(column, mark));
        var values = LargeArray.Of(rows.Count * columns.Length, i => numbers[i % columns.Length][rows[i / columns.Length]]);
        CompactList<int> lines = [.. rows.SelectMany(row => Enumerable.Repeat(table.Line(row), columns.Length))];
        CompactList<long> clocks = [.. rows.SelectMany(row => starts.Select(start => days.Clocks[row] + start))];

        return new(
            table.File,
            "table with a row a day",
            "",
            values,
            lines,
            new(clocks)
            {
                Marks = StampMarks.Start,
                Lengths = [.. values.Select(_ => step)],
                HasYear = days.HasYear,
            }
        );
    }

    [GeneratedRegex(
        "^(?:h|he|hr|hour|hh|i|int|interval|p|period|kwh|kw)?[ _]?([0-9]{1,3})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Numbered();
}
