using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Meshwatt.Importers;

/// <summary>The cells of a CSV file, separated by commas, semicolons or tabs, with or without a header. Empty rows are left out.</summary>
internal sealed partial class Table
{
    public const int MaxMegabytes = 256;

    private readonly char separator;

    private Table(string file, char separator, List<Row> rows)
    {
        File = file;
        this.separator = separator;
        var first = rows[0];
        Header = first.Cells.Any(cell => cell.Length > 0 && !IsData(cell)) ? first : null;
        Rows = Header is null ? rows : rows[1..];
        Width = first.Cells.Length;
        if (Rows.Count == 0)
        {
            throw new BadInputException(file, first.Line, "there are no rows of numbers; put one value on each line below the header");
        }

        if (Rows.FirstOrDefault(row => row.Cells.Length > Width) is { } wide)
        {
            throw new BadInputException(file, wide.Line, $"this row has {wide.Cells.Length} cells, but line {first.Line} has {Width}; "
                + "remove any title above the header, name every column, and write numbers as 1234.5");
        }
    }

    public string File { get; }

    public Row? Header { get; }

    public IReadOnlyList<Row> Rows { get; }

    public int Width { get; }

    public static Table Read(string path)
    {
        var text = TextFile.Read(path, MaxMegabytes);
        if (text.AsSpan().TrimStart() is ['<' or '{', ..])
        {
            throw new BadInputException(path, 1, "this looks like XML, HTML or JSON, which this version cannot read as a table; save its values as CSV");
        }

        var separator = SeparatorOf(text);
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All };
        var rows = new List<Row>();
        var line = 1;
        try
        {
            using var reader = options.FromText(text);
            foreach (var row in reader)
            {
                var cells = new string[row.ColCount];
                for (var i = 0; i < cells.Length; i++)
                {
                    cells[i] = row[i].Span.Trim().ToString();
                }

                var used = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
                if (used > 0 && !IsRemark(row.Span))
                {
                    rows.Add(new(line, used == cells.Length ? cells : cells[..used]));
                }

                line = row.LineNumberToExcl;
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw new BadInputException(path, line, "this row never ends; close its quotation mark, and put each row on a line of its own");
        }

        return rows.Count > 0 ? new(path, separator, rows) : throw new BadInputException(path, 1, "the file is empty; put one value on each line");
    }

    /// <summary>The column with this name; letter case counts only where it tells two columns apart.</summary>
    public int? Find(string name)
    {
        foreach (var comparison in (StringComparison[])[StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase])
        {
            switch (Enumerable.Range(0, Width).Where(column => string.Equals(Header?[column], name.Trim(), comparison)).ToArray())
            {
                case [var only]:
                    return only;
                case [_, _, ..]:
                    throw new BadInputException(File, Header!.Line, $"several columns are called {Wording.Quote(name)}; give each a name of its own");
            }
        }

        return null;
    }

    public double[] Numbers(int column)
    {
        var mark = DecimalMark(column);
        return [.. Rows.Select((row, i) => Numerals.Parse(row[column], mark) ?? throw new BadInputException(File, row.Line, row[column].Length == 0
            ? $"{Describe(column)} has no value in this row; fill the gap"
            : $"{Wording.Quote(row[column])} in {Describe(column)} is not a number; write it as 1234.5, without a unit{(i == 0 ? ", and keep one line of headings above the numbers" : "")}"))];
    }

    public string Describe(int column) => Header?[column] is { Length: > 0 } name ? $"column {Wording.Quote(name)}" : $"column {column + 1}";

    /// <summary>A comma is the decimal mark unless it could as well mark thousands, which between semicolons it does not.</summary>
    private char DecimalMark(int column)
    {
        var withComma = Rows.Where(row => row[column].Contains(',', StringComparison.Ordinal)).ToList();
        if (withComma.Count == 0)
        {
            return '.';
        }

        if (withComma.Find(row => row[column].Contains('.', StringComparison.Ordinal))?[column] is { } both)
        {
            return both[both.LastIndexOfAny([',', '.'])];
        }

        return Rows.Any(row => row[column].Contains('.', StringComparison.Ordinal)) || (separator != ';' && withComma.All(row => Numerals.Parse(row[column], '.') is not null))
            ? throw new BadInputException(File, withComma[0].Line, $"the comma in {Wording.Quote(withComma[0][column])} could mark decimals or thousands; write the column's numbers as 1234.5")
            : ',';
    }

    private static bool IsData(string cell) => Numerals.IsNumber(cell) || Stamp.LooksLikeDate(cell) || Stamp.IsTimeOfDay(cell);

    /// <summary>A comment, or the line in which Excel states the separator. Excel's <c>#N/A</c> is a bad value, not a comment.</summary>
    private static bool IsRemark(ReadOnlySpan<char> line) => line is "#" || line.StartsWith("# ") || (line.Length == 5 && line.StartsWith("sep="));

    private static char SeparatorOf(string text)
    {
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            if (line.IsWhiteSpace() || IsRemark(line))
            {
                continue;
            }

            // A lone heading means one column, so that commas below it stay inside their numbers.
            var bare = Quoted().Replace(line.Trim().ToString(), "");
            return bare.Contains('\t', StringComparison.Ordinal) ? '\t'
                : bare.Contains(';', StringComparison.Ordinal) ? ';'
                : bare.Contains(',', StringComparison.Ordinal) ? ',' : '\t';
        }

        return ',';
    }

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    internal sealed record Row(int Line, string[] Cells)
    {
        public string this[int column] => column < Cells.Length ? Cells[column] : "";
    }
}
