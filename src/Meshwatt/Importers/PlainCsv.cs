using System.Globalization;

namespace Meshwatt.Importers;

/// <summary>A row for each interval and a column for each quantity, with or without timestamps.</summary>
internal sealed class PlainCsv : ISeriesFile
{
    private readonly Table table;
    private readonly int[] lines;
    private readonly int[] quantities;
    private readonly Stamp[]? stamps;
    private readonly Dictionary<int, Readings> columns = [];

    public PlainCsv(Table table)
    {
        this.table = table;
        lines = [.. table.Rows.Select(row => row.Line)];
        var first = table.Rows[0];
        var date = Array.FindIndex(first.Cells, Stamp.LooksLikeDate);
        var time = date >= 0 && !first[date].Contains(':', StringComparison.Ordinal) ? Array.FindIndex(first.Cells, Stamp.IsTimeOfDay) : -1;
        stamps = date < 0 ? null : [.. table.Rows.Select(row => StampOf(row, time < 0 ? row[date] : $"{row[date]} {row[time]}"))];
        quantities = [.. Enumerable.Range(0, table.Width).Where(column => table.Header?[column] != "" && !Stamp.LooksLikeDate(first[column]) && !Stamp.IsTimeOfDay(first[column]))];
    }

    public Readings Read(string? column)
    {
        var index = column is null ? OnlyQuantity() : Named(column);
        if (!columns.TryGetValue(index, out var readings))
        {
            columns[index] = readings = new(table.File, table.Header?[index] ?? "", table.Numbers(index), lines, stamps);
        }

        return readings;
    }

    private string[] Headings() => [.. quantities.Select(column => table.Header![column])];

    private int OnlyQuantity() => quantities switch
    {
        [var only] => only,
        [] => throw new BadInputException(table.File, lines[0], "there is no column of numbers; add one beside the timestamps"),
        _ when table.Header is null => throw new BadInputException(
            $"{table.File} has {table.Width} columns and no header; choose one by position, as in {{file: ..., column: {table.Width}}}, or, if its commas mark decimals, put a heading on its first line"),
        _ => throw new BadInputException($"{table.File} has several columns; choose one with {{file: ..., column: ...}} from: {Wording.List(Headings())}"),
    };

    private int Named(string column)
    {
        if (table.Find(column) is { } index)
        {
            return index;
        }

        if (int.TryParse(column, NumberStyles.None, CultureInfo.InvariantCulture, out var position) && position >= 1 && position <= table.Width)
        {
            return position - 1;
        }

        throw new BadInputException($"{table.File} has no column {Wording.Quote(column)}; "
            + (table.Header is null ? $"it has no header, so give a position from 1 to {table.Width}" : Wording.Choose(column, Headings())));
    }

    private Stamp StampOf(Table.Row row, string text) => Stamp.Parse(text)
        ?? throw new BadInputException(table.File, row.Line, $"{Wording.Quote(text)} is not a timestamp that can be read; write the year first, as in 2017-01-31 17:00");
}
