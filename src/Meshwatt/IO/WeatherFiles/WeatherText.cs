using System.Text;

namespace Meshwatt.IO.WeatherFiles;

/// <summary>
/// The lines of a weather file, cut into cells. Its lines about the site are unlike its table, so each line stands alone.
/// </summary>
internal sealed class WeatherText
{
    /// <summary>Every format names its site and its columns within this many lines.</summary>
    private const int HeadLines = 60;

    private readonly char decimalMark;

    /// <param name="file">What messages call it.</param>
    /// <param name="text">Its contents.</param>
    /// <param name="headOnly">Reads only as much as tells the format.</param>
    public WeatherText(string file, string text, bool headOnly = false)
    {
        File = file;
        var lines = new List<(int Number, string Text)>();
        var number = 0;
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            number++;
            if (line.ContainsAnyExcept(",;\t \""))
            {
                lines.Add((number, line.ToString()));
            }

            if (headOnly && lines.Count == 2 * HeadLines)
            {
                break;
            }
        }

        string[] middle = [.. lines.Skip(lines.Count / 2).Take(24).Select(line => line.Text)];
        var separator = ";\t".FirstOrDefault(mark => middle.Sum(line => line.AsSpan().Count(mark)) > 2 * middle.Length, ',');
        decimalMark = separator != ',' && !middle.Any(line => line.Contains('.', StringComparison.Ordinal)) ? ',' : '.';
        Lines = [.. lines.Select(line => new Line(line.Number, Split(line.Text, separator)))];
    }

    public string File { get; }

    public IReadOnlyList<Line> Lines { get; }

    public Line? Head(Func<Line, bool> test) => Lines.Take(HeadLines).FirstOrDefault(test);

    /// <summary>The lines of the table below a heading, up to its legend or totals.</summary>
    public IReadOnlyList<Line> Below(Line heading)
    {
        List<Line> rest = [.. Lines.Where(line => line.Number > heading.Number)];
        var count = rest.FindLastIndex(line => line.Find("Totals") is null && line.Cells.Count(Numerals.IsNumber) > 1) + 1;
        return count > 1 ? rest[..count] : throw Mistake(heading, "no rows of weather follow this line; download the file again");
    }

    /// <summary>What follows the colon of a line such as <c>Elevation (m): 250</c>; null where no line has the label.</summary>
    public double? Labelled(string label) =>
        Head(line => line.Cells.Any(cell => cell.StartsWith(label, StringComparison.OrdinalIgnoreCase))) is { } line
            ? Figure(line, string.Join(',', line.Cells).Split(':')[^1].Trim(',', ' '), label.ToLowerInvariant())
            : null;

    /// <summary>A number about the site.</summary>
    public double Figure(Line line, string text, string what, double limit = 1e4) =>
        Numerals.Plain(text.Replace(',', '.')) is { } value && Math.Abs(value) <= limit
            ? value
            : throw Mistake(
                line,
                Invariant($"the {what} is {Wording.Quote(text)}, but must be a number from -{limit} to {limit}; ")
                    + "mend it, or download the file again"
            );

    /// <summary>A number of the table; NaN where the file has no such column or the cell is blank.</summary>
    public double Value(Line line, int? column) =>
        column is not { } at || line[at].ToUpperInvariant() is "" or "NAN" or "NA" or "N/A" or "#N/A" or "NULL"
            ? double.NaN
            : Numerals.Parse(line[at], decimalMark)
                ?? throw Mistake(line, $"{Wording.Quote(line[at])} in column {at + 1} is not a number; write it as 1234.5, without a unit");

    public BadInputException Mistake(Line line, string message) => new(File, line.Number, message);

    private static string[] Split(string line, char separator)
    {
        if (!line.Contains('"', StringComparison.Ordinal))
        {
            return line.Split(separator, StringSplitOptions.TrimEntries);
        }

        var (cells, cell, isQuoted) = (new List<string>(), new StringBuilder(), false);
        foreach (var letter in line)
        {
            isQuoted ^= letter == '"';
            if (letter == separator && !isQuoted)
            {
                cells.Add(cell.ToString().Trim());
                cell.Clear();
            }
            else if (letter != '"')
            {
                cell.Append(letter);
            }
        }

        return [.. cells, cell.ToString().Trim()];
    }

    internal sealed record Line(int Number, string[] Cells)
    {
        public string this[int column] => column < Cells.Length ? Cells[column] : "";

        /// <summary>The first column with one of these headings, whatever its letter case, spacing and unit in brackets.</summary>
        public int? Find(params string[] headings) =>
            Array.FindIndex(Cells, cell => headings.Any(heading => Is(cell, heading))) is >= 0 and var column ? column : null;

        private static bool Is(string cell, string heading) =>
            Bare(cell) == Bare(heading) || Bare(cell).StartsWith(Bare(heading) + "(", StringComparison.Ordinal);

        private static string Bare(string text) =>
            string.Concat(text.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('_' or '-'))).ToUpperInvariant();
    }
}
