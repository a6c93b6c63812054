using System.Buffers;

namespace Meshwatt.IO.Tables;

/// <summary>
/// The rows of a CSV file or a sheet, without the empty ones. They lie in pages, since years of minutes have millions of
/// cells.
/// </summary>
internal sealed class Cells(string file, char separator)
{
    public const int MaxCells = 100_000_000;
    public const int MaxColumns = 20_000;

    private const int PageRows = 1024;

    /// <summary>Pages past so many letters are packed. A year of quarter hours stays below it.</summary>
    private const int PlainLetters = 1 << 22;

    private readonly List<Page> plain = [];
    private readonly List<Page.Packed> packed = [];

    // The rows that do not fill a page yet.
    private readonly ArrayBufferWriter<char> text = new();
    private readonly List<int> cellEnds = [0];
    private readonly List<int> rowEnds = [0];
    private readonly List<int> lines = [];

    private long letters;
    private int cellCount;

    // Packed pages are read in order, into two pages in turn.
    private (int Number, Page Page) recent = (-1, new());
    private (int Number, Page Page) older = (-1, new());
    private Page? last;

    public string File { get; } = file;

    /// <summary>What divided the columns, which hints at the decimal mark.</summary>
    public char Separator { get; } = separator;

    /// <summary>The comments above the first row.</summary>
    public List<string> Remarks { get; } = [];

    public int Count { get; private set; }

    /// <summary>Empty beyond the row's last cell. Two cells may be held at a time; keep a copy of any that is needed for longer.</summary>
    public ReadOnlySpan<char> this[int row, int column] => PageOf(row)[row % PageRows, column];

    public int Line(int row) => PageOf(row).Line(row % PageRows);

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width(int row) => PageOf(row).Width(row % PageRows);

    public string[] Texts(int row) => [.. Enumerable.Range(0, Width(row)).Select(column => this[row, column].ToString())];

    public void Add(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        letters += cell.Length;
        text.Write(letters <= Table.MaxMegabytes << 20 ? cell : throw TooLarge($"{Table.MaxMegabytes} MB of text"));
        cellEnds.Add(text.WrittenCount);
    }

    public void EndRow(int line)
    {
        while (cellEnds.Count - 1 > rowEnds[^1] && cellEnds[^1] == cellEnds[^2])
        {
            cellEnds.RemoveAt(cellEnds.Count - 1);
        }

        var width = cellEnds.Count - 1 - rowEnds[^1];
        cellCount += width;
        if (width > MaxColumns || cellCount > MaxCells)
        {
            throw TooLarge(width > MaxColumns ? Invariant($"{MaxColumns:N0} columns") : Invariant($"{MaxCells:N0} cells"));
        }

        if (width > 0)
        {
            rowEnds.Add(cellEnds.Count - 1);
            lines.Add(line);
            (Count, last) = (Count + 1, null);
        }

        if (lines.Count == PageRows)
        {
            EndPage();
        }
    }

    private void EndPage()
    {
        if (letters <= PlainLetters)
        {
            plain.Add(WithLastRows(new()));
        }
        else
        {
            older.Number = -1;
            packed.Add(WithLastRows(older.Page).Pack());
        }

        text.ResetWrittenCount();
        cellEnds.RemoveRange(1, cellEnds.Count - 1);
        rowEnds.RemoveRange(1, PageRows);
        lines.Clear();
    }

    private Page WithLastRows(Page page) => page.Fill(lines, rowEnds, cellEnds, text.WrittenSpan);

    private Page PageOf(int row)
    {
        var number = row / PageRows;
        if (number < plain.Count)
        {
            return plain[number];
        }

        if (number == plain.Count + packed.Count)
        {
            return last ??= WithLastRows(new());
        }

        if (number != recent.Number)
        {
            (recent, older) = ((number, number == older.Number ? older.Page : older.Page.Fill(packed[number - plain.Count])), recent);
        }

        return recent.Page;
    }

    private BadInputException TooLarge(string limit) =>
        new($"{File} is larger than the limit of {limit}; cut it down to what the study needs");
}
