using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>Several tables in the same rows, each with its own times, such as hours beside quarter hours.</summary>
internal sealed class SideBySide : ISeriesFile
{
    private readonly Table table;
    private readonly (int From, SeriesTable Series)[] parts;

    private SideBySide(Table table, List<int> starts, ReadingKeys keys)
    {
        this.table = table;
        parts = [.. starts.Zip([.. starts.Skip(1), table.Width], (from, to) => (from, new SeriesTable(table.Part(from, to), keys)))];
    }

    public IReadOnlyList<(string Key, string Heading)> Columns =>
        [
            .. parts.SelectMany(part =>
                part.Series.Columns.Select(column => (Invariant($"{part.From + Numerals.Plain(column.Key)}"), column.Heading))
            ),
        ];

    /// <summary>The series of a table, which is nearly always a single one.</summary>
    public static ISeriesFile Of(Table table, ReadingKeys keys) =>
        table is { Header: not null, Count: > 1 } && Starts(table) is { Count: > 1 } starts
            ? new SideBySide(table, starts, keys)
            : new SeriesTable(table, keys);

    public Readings Read(ReadingKeys keys, Purpose purpose)
    {
        var column = ColumnChoice.Named(
            table,
            keys.Column ?? throw ColumnChoice.Among(table.File, Columns),
            [.. Columns.Select(each => each.Heading)]
        );
        var (from, series) = parts.Last(part => part.From <= column);
        return series.Read(keys with { Column = Invariant($"{column - from + 1}") }, purpose);
    }

    /// <summary>A table begins where numbers are followed by times that run otherwise than the first, and those by numbers again.</summary>
    private static List<int> Starts(Table table)
    {
        var all = Enumerable.Range(0, table.Width).ToList();
        bool IsNumber(int column) => Numerals.IsNumber(table[0, column].ToString()) && !Headings.IsLabel(table.Header![column]);
        bool IsTime(int column) => WrittenTime.Scan(table[0, column]) is not null && !Numerals.IsNumber(table[0, column].ToString());
        long Step(int column) =>
            Clock.TimeOfDay((WrittenTime.Scan(table[1, column])?.Seconds ?? 0) - (WrittenTime.Scan(table[0, column])?.Seconds ?? 0));
        List<int> starts = [0];
        var main = all.FindIndex(column => IsTime(column) && Step(column) > 0);
        foreach (var column in all.Where(column => main >= 0 && column > main && IsTime(column) && Step(column) > 0))
        {
            var isRepeated = Headings.Stem(table.Header![column]) == Headings.Stem(table.Header[main]);
            var isOwn = isRepeated
                ? !table[0, column].SequenceEqual(table[0, main]) || Step(column) != Step(main)
                : Step(column) != Step(main) && Step(column) <= Clock.Hour && Clock.Hour % Step(column) == 0 && Step(column) % 60 == 0;
            var from = all.FindLastIndex(column, other => !IsTime(other)) + 1;
            if (isOwn && from > Math.Max(main, starts[^1]) && all[starts[^1]..from].Exists(IsNumber) && all[column..].Exists(IsNumber))
            {
                starts.Add(from);
            }
        }

        return starts;
    }
}
