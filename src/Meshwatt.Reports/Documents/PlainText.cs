using System.Globalization;
using System.Text;

namespace Meshwatt.Reports.Documents;

/// <summary>Lays sections out for a terminal.</summary>
public static class PlainText
{
    private const int Width = 100;
    private const string Indent = "  ";

    /// <summary>The lines of some sections, wrapped at 100 columns.</summary>
    public static IEnumerable<string> Lines(IEnumerable<Section> sections) =>
        sections.SelectMany(section => (string[])["", Safe(section.Title), .. section.Blocks.SelectMany(Lines)]).Skip(1);

    /// <summary>Spells out the characters that would move the cursor, restyle the terminal or reorder a line.</summary>
    public static string Safe(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            var steers = char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
            _ = steers ? safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}") : safe.Append(c);
        }

        return safe.ToString();
    }

    private static IEnumerable<string> Lines(Block block) =>
        block switch
        {
            Paragraph paragraph => Wrap(Indent, paragraph.Text),
            Bullets bullets => bullets.Items.SelectMany(item => Wrap(Indent + "- ", item)),
            Facts facts => Lines(facts),
            Table table => Lines(table.WithoutEmptyColumns()),
            _ => throw new ArgumentOutOfRangeException(nameof(block)),
        };

    private static IEnumerable<string> Lines(Facts facts)
    {
        var width = facts.Items.Select(fact => Safe(fact.Label).Length).DefaultIfEmpty().Max() + 2;
        return facts.Items.SelectMany(fact =>
            Wrap(Indent + Safe(fact.Label).PadRight(width), fact.Text)
                .Concat(fact.Details.SelectMany(detail => Wrap(Indent + new string(' ', width) + "- ", detail)))
        );
    }

    private static IEnumerable<string> Lines(Table table)
    {
        List<string[]> rows =
        [
            [.. table.Columns.Select(column => Safe(column.Heading))],
            .. table.Rows.Select(row => row.Select(Safe).ToArray()),
        ];
        var widths = table.Columns.Select((_, i) => rows.Max(row => row[i].Length)).ToArray();
        bool IsNumber(int column) => table.Columns[column].IsNumber;
        string Rule(int width, int column) => IsNumber(column) && rows[^1][column] != "" ? new string('-', width) : "";
        string Pad(string cell, int column) => IsNumber(column) ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]);
        if (table.EndsWithTotal)
        {
            rows.Insert(rows.Count - 1, [.. widths.Select(Rule)]);
        }

        return rows.Select(row => (Indent + string.Join("   ", row.Select(Pad))).TrimEnd());
    }

    private static IEnumerable<string> Wrap(string lead, string text)
    {
        var line = new StringBuilder(lead);
        foreach (var word in Safe(text).Split(' '))
        {
            if (line.Length > lead.Length && line.Length + word.Length > Width)
            {
                yield return line.ToString().TrimEnd();
                line.Clear().Append(' ', lead.Length);
            }

            line.Append(word).Append(' ');
        }

        yield return line.ToString().TrimEnd();
    }
}
