using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Meshwatt.IO.Tables;

/// <summary>Splits text into cells, at the separator that it is found to use.</summary>
internal static partial class Csv
{
    private const int SampleLength = 1 << 17;

    /// <summary>For a file of one column: it keeps commas inside their numbers.</summary>
    private const char NoSeparator = '\t';

    /// <param name="hasDecimalCommas">The case says so, which settles whether <c>1,5</c> is one cell or two.</param>
    public static Cells Split(string path, ArraySegment<byte> bytes, bool hasDecimalCommas = false)
    {
        var text = TextFile.Beginning(bytes);
        if (text.AsSpan().TrimStart() is ['<' or '{', ..])
        {
            throw new BadInputException(path, 1, "this looks like XML, HTML or JSON, not a table; save its values as CSV");
        }

        var separator = SeparatorOf(text, hasDecimalCommas);
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        var cells = new Cells(path, separator);
        var line = 1;
        try
        {
            using var source = TextFile.Open(bytes);
            using var reader = options.From(source);
            foreach (var row in reader)
            {
                if (row.Span.Contains('\0'))
                {
                    throw TextFile.NotText(path);
                }

                if (!IsRemark(row.Span))
                {
                    for (var i = 0; i < row.ColCount; i++)
                    {
                        cells.Add(row[i].Span);
                    }

                    cells.EndRow(line);
                }
                else if (cells.Count == 0)
                {
                    cells.Remarks.Add(row.Span.ToString());
                }

                // An inch mark in a remark would otherwise take the rows below it into one cell.
                line =
                    row.LineNumberToExcl > line + 1 && row.Span.Count('"') % 2 == 1
                        ? throw new InvalidDataException()
                        : row.LineNumberToExcl;
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw new BadInputException(path, line, "this row never ends; close its quotation mark, and put each row on a line of its own");
        }

        return cells;
    }

    /// <summary>
    /// A comment, a code fence, or the line in which Excel states the separator. Excel's <c>#N/A</c> is a value that is missing.
    /// </summary>
    private static bool IsRemark(ReadOnlySpan<char> line) =>
        line is "#" || line.StartsWith("# ") || line.StartsWith("```") || (line.Length == 5 && line.StartsWith("sep="));

    /// <summary>
    /// Titles may hold any mark, so the rows of data decide. Sep's own detection takes the commonest mark of the first line,
    /// which is a comma in <c>1,5;2,5</c>.
    /// </summary>
    private static char SeparatorOf(string text, bool hasDecimalCommas)
    {
        var lines = new List<string>();
        foreach (var line in text.AsSpan(0, Math.Min(text.Length, SampleLength)).EnumerateLines())
        {
            if (!line.IsWhiteSpace() && !IsRemark(line) && lines.Count < 1000)
            {
                lines.Add(Quoted().Replace(line.Trim(' ').ToString(), "0"));
            }
        }

        var data = lines.FindAll(line => line.Any(char.IsAsciiDigit));
        var lower = data[(data.Count / 2)..];
        foreach (var separator in "\t;|")
        {
            if (2 * lower.Count(line => line.Contains(separator, StringComparison.Ordinal)) > lower.Count)
            {
                return separator;
            }
        }

        var first = lines.FindIndex(line => OneNumber().IsMatch(line));
        if (first < 0 || 2 * lower.Count(line => OneNumber().IsMatch(line)) <= lower.Count)
        {
            return ',';
        }

        // Lines such as 1,5 are two columns under two headings, and one under one. Without a header, 1,05 and a lone 2 speak for one.
        var isOneColumn =
            first > 0
                ? !lines[first - 1].Contains(',', StringComparison.Ordinal)
                : data.Exists(line => line.Split(',') is [_] or [_, ['0', >= '0' and <= '9', ..]]);
        return isOneColumn || hasDecimalCommas ? NoSeparator : ',';
    }

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"^[-+]?[0-9]+(?:[., \u00A0\u202F][0-9]{3})*(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?$")]
    private static partial Regex OneNumber();
}
