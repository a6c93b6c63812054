namespace Meshwatt.Importers.Tables;

/// <summary>The rows of a CSV file or a sheet, without the empty ones. All text lies in one buffer, since a year of minutes has millions of cells.</summary>
internal sealed class Cells(string file, char separator, int capacity)
{
    public const int MaxCells = 100_000_000;
    public const int MaxColumns = 20_000;

    private readonly List<int> cellEnds = [0];
    private readonly List<int> rowEnds = [0];
    private readonly List<int> lines = [];
    private char[] text = new char[capacity];

    public string File { get; } = file;

    /// <summary>What divided the columns, which hints at the decimal mark.</summary>
    public char Separator { get; } = separator;

    /// <summary>The comments above the first row.</summary>
    public List<string> Remarks { get; } = [];

    public int Count => lines.Count;

    /// <summary>Empty beyond the row's last cell.</summary>
    public ReadOnlySpan<char> this[int row, int column] =>
        rowEnds[row] + column is var cell && cell < rowEnds[row + 1] ? text.AsSpan(cellEnds[cell], cellEnds[cell + 1] - cellEnds[cell]) : [];

    public int Line(int row) => lines[row];

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width(int row) => rowEnds[row + 1] - rowEnds[row];

    public string[] Texts(int row) => [.. Enumerable.Range(0, Width(row)).Select(column => this[row, column].ToString())];

    public void Add(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        var used = cellEnds[^1];
        if (used + cell.Length > text.Length)
        {
            Array.Resize(ref text, used + cell.Length <= Table.MaxMegabytes << 20 ? 2 * (used + cell.Length) : throw TooLarge($"{Table.MaxMegabytes} MB of text"));
        }

        cell.CopyTo(text.AsSpan(used));
        cellEnds.Add(used + cell.Length);
    }

    public void EndRow(int line)
    {
        while (cellEnds.Count - 1 > rowEnds[^1] && cellEnds[^1] == cellEnds[^2])
        {
            cellEnds.RemoveAt(cellEnds.Count - 1);
        }

        var width = cellEnds.Count - 1 - rowEnds[^1];
        if (width > MaxColumns || cellEnds.Count > MaxCells)
        {
            throw TooLarge(width > MaxColumns ? Invariant($"{MaxColumns:N0} columns") : Invariant($"{MaxCells:N0} cells"));
        }

        if (width > 0)
        {
            rowEnds.Add(cellEnds.Count - 1);
            lines.Add(line);
        }
    }

    private BadInputException TooLarge(string limit) => new($"{File} is larger than the limit of {limit}; cut it down to what the study needs");
}
