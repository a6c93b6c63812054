namespace Meshwatt.IO.Tables;

/// <summary>The header and rows of a CSV file or a sheet. Titles, totals and empty rows are left out.</summary>
internal sealed class Table
{
    public const int MaxMegabytes = 256;

    private readonly Cells cells;
    private readonly Layout layout;

    public Table(Cells cells)
    {
        this.cells = cells;
        layout = new(cells);
        Header = layout.Header is { } header ? RowAt(header) : null;
        Units = layout.Units is { } units ? RowAt(units) : null;
        var first = Header ?? RowAt(layout.Body[0]);
        Width = Header is null ? layout.Body.Take(100).Max(cells.Width) : first.Cells.Length;
        if (Enumerable.Range(0, Count).FirstOrDefault(row => cells.Width(layout.Body[row]) > Width, -1) is >= 0 and var wide)
        {
            throw new BadInputException(
                File,
                Line(wide),
                $"this row has {cells.Width(layout.Body[wide])} cells, but line {first.Line} has {Width}; "
                    + "name every column, and write numbers as 1234.5"
            );
        }
    }

    public string File => cells.File;

    /// <summary>The lines above the header.</summary>
    public string Title => layout.Title;

    /// <summary>The comments above the first row.</summary>
    public string Remarks => string.Join('\n', cells.Remarks);

    public Row? Header { get; }

    /// <summary>A row of units below the header.</summary>
    public Row? Units { get; }

    /// <summary>The line of a row of totals that was left out.</summary>
    public int? TotalLine => layout.Total is { } row ? cells.Line(row) : null;

    /// <summary>Headers that come again, each with the first row below it.</summary>
    public IEnumerable<(int From, Row Header)> Sections => layout.Sections.Select(section => (section.From, RowAt(section.Header)));

    /// <summary>The rows as strings. For large tables, use the indexer.</summary>
    public IReadOnlyList<Row> Rows => field ??= [.. layout.Body.Select(RowAt)];

    public int Count => layout.Body.Count;

    public int Width { get; }

    public ReadOnlySpan<char> this[int row, int column] => cells[layout.Body[row], column];

    public static Table Read(string path) => Of(path, TextFile.Bytes(path, MaxMegabytes));

    public static Table Of(string path, ArraySegment<byte> bytes, string? sheet = null, bool hasDecimalCommas = false) =>
        new(
            Workbook.Recognises(bytes) ? Workbook.Read(path, bytes, sheet)
            : sheet is null ? Csv.Split(path, bytes, hasDecimalCommas)
            : throw new BadInputException($"{path} is not a workbook, so it has no sheets; remove sheet")
        );

    /// <summary>Some of the columns as a table of their own, below the same title.</summary>
    public Table Part(int from, int to)
    {
        var part = new Cells(File, cells.Separator);
        part.Remarks.AddRange([.. cells.Remarks, .. Title.Split('\n')]);
        for (var row = layout.Header ?? layout.Body[0]; row < cells.Count; row++)
        {
            for (var column = from; column < to; column++)
            {
                part.Add(cells[row, column]);
            }

            part.EndRow(cells.Line(row));
        }

        return new(part);
    }

    public int Line(int row) => cells.Line(layout.Body[row]);

    /// <summary>The column with this name. Letter case, spaces and punctuation count only where they tell two columns apart.</summary>
    public int? Find(string name)
    {
        static string Bare(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();
        static string Stem(string text) => Bare(text.Split('(', '[')[0]);
        name = name.Trim();
        Func<int, bool>[] tests =
        [
            column => Header![column] == name,
            column => Header![column].Equals(name, StringComparison.OrdinalIgnoreCase),
            column => Bare(name).Length > 0 && Bare(Header![column]) == Bare(name),
            column => Bare(name).Length > 0 && (Stem(Header![column]) == Bare(name) || Bare(Units?[column] ?? "") == Bare(name)),
        ];
        foreach (var test in Header is null ? [] : tests)
        {
            switch (Enumerable.Range(0, Width).Where(test).ToArray())
            {
                case [var only]:
                    return only;
                case [var one, var other, ..]:
                    throw new BadInputException(
                        File,
                        Header!.Line,
                        $"several columns are called {Wording.Quote(name)}; "
                            + $"write the heading in full, or choose by position, as column: {one + 1} or column: {other + 1}"
                    );
            }
        }

        return null;
    }

    /// <summary>A column with a number in every row.</summary>
    public double[] Numbers(int column)
    {
        var numbers = Numbers(column, DecimalMark([column]));
        return Array.FindIndex(numbers, double.IsNaN) is >= 0 and var row
            ? throw new BadInputException(File, Line(row), $"{Describe(column)} has no value in this row; fill the gap")
            : numbers;
    }

    /// <summary>A column's numbers, with NaN where one is missing.</summary>
    public double[] Numbers(int column, char mark)
    {
        var numbers = LargeArray.Of<double>(Count);
        for (var row = 0; row < numbers.Length; row++)
        {
            var cell = this[row, column];
            numbers[row] = Numerals.Parse(cell, mark)
                ?? (
                    Numerals.IsMissing(cell)
                        ? double.NaN
                        : throw new BadInputException(
                            File,
                            Line(row),
                            $"{Wording.Quote(cell.ToString())} in {Describe(column)} is not a number; "
                                + $"write it as 1234{mark}5, without a unit, or leave the cell empty"
                        )
                );
        }

        return numbers;
    }

    public string Describe(int column) =>
        Header?[column] is { Length: > 0 } name ? $"column {Wording.Quote(name)}" : $"column {column + 1}";

    /// <summary>
    /// A comma is the decimal mark unless it could as well mark thousands, which between semicolons it does not; there a point could.
    /// </summary>
    public char DecimalMark(IReadOnlyList<int> columns)
    {
        (int Row, int Column)? comma = null,
            point = null;
        var (commaIsDecimal, pointIsDecimal, hasHundreds) = (false, false, false);
        foreach (var column in columns)
        {
            for (var row = 0; row < Count; row++)
            {
                var cell = this[row, column];
                switch (cell.Contains(','), cell.Contains('.'))
                {
                    case (true, true):
                        return cell[cell.LastIndexOfAny(',', '.')];
                    case (true, false):
                        comma ??= (row, column);
                        commaIsDecimal = commaIsDecimal || !Numerals.MayMarkThousands(cell, ',');
                        break;
                    case (false, true):
                        point ??= (row, column);
                        pointIsDecimal = pointIsDecimal || !Numerals.MayMarkThousands(cell, '.');
                        break;
                    default:
                        hasHundreds |= cell is [>= '1' and <= '9', _, _];
                        break;
                }
            }
        }

        BadInputException Unclear(string mark, (int Row, int Column) at) =>
            new(
                File,
                Line(at.Row),
                $"the {mark} in {Wording.Quote(this[at.Row, at.Column].ToString())} could mark decimals or thousands; "
                    + "say which is the decimal mark, with decimal: point or decimal: comma beside the file"
            );
        return comma is { } withComma
                ? (point is null && (commaIsDecimal || cells.Separator == ';') ? ',' : throw Unclear("comma", withComma))
            : point is { } withPoint && !pointIsDecimal && hasHundreds && cells.Separator == ';' ? throw Unclear("point", withPoint)
            : '.';
    }

    private Row RowAt(int row) => new(cells.Line(row), cells.Texts(row));

    internal sealed record Row(int Line, string[] Cells)
    {
        public string this[int column] => column < Cells.Length ? Cells[column] : "";
    }
}
