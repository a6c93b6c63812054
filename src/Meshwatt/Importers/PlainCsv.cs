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
        var date = Array.FindIndex(first.Cells, Stamp.LooksLikeDate) is >= 0 and var found ? found : Enumerable.Range(0, table.Width).FirstOrDefault(HoldsOtherDates, -1);
        var time = date >= 0 && !first[date].Contains(':', StringComparison.Ordinal) ? Array.FindIndex(first.Cells, Stamp.IsTimeOfDay) : -1;
        stamps = date < 0 ? null : [.. table.Rows.Select(row => StampOf(row, time < 0 ? row[date] : $"{row[date]} {row[time]}"))];
        quantities = [.. Enumerable.Range(0, table.Width).Where(IsQuantity)];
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

    /// <summary>Not an unnamed index, a time or remarks. Badly written numbers count, so that another column is never taken in their place.</summary>
    private bool IsQuantity(int column) => table.Header?[column] != "" && !Stamp.LooksLikeDate(table.Rows[0][column]) && !Stamp.IsTimeOfDay(table.Rows[0][column])
        && table.Rows.Any(row => row[column].Any(char.IsDigit));

    /// <summary>Dates in words, a spreadsheet's day numbers or Unix time. Passing over them would put the rows on the wrong days.</summary>
    private bool HoldsOtherDates(int column)
    {
        string[] cells = [.. table.Rows.Take(3).Select(row => row[column])];
        if (table.Width == 1 || Stamp.IsTimeOfDay(cells[0]))
        {
            return false;
        }

        return cells.Select(cell => Numerals.Plain(cell.Replace(',', '.'))).ToArray() switch
        {
            [{ } a, { } b, { } c] when b > a && Math.Abs(c - b - (b - a)) < 0.05 * (b - a) => (a is > 30_000 and < 80_000 && b - a < 0.05) || a > 5e8,
            [null, ..] => table.Header?[column].ToUpperInvariant() is "TIME" or "DATE" or "TIMESTAMP" or "DATETIME" or "DATE/TIME",
            _ => false,
        };
    }

    private string[] Headings() => [.. quantities.Select(column => table.Header![column])];

    private int OnlyQuantity() => quantities switch
    {
        [var only] => only,
        [] => throw new BadInputException(table.File, lines[0], "no column holds numbers; write them as 1234.5, without a unit, and separate columns with commas, semicolons or tabs"),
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
