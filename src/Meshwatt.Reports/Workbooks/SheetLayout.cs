using System.Globalization;
using Meshwatt.Reports.Documents;

namespace Meshwatt.Reports.Workbooks;

/// <summary>
/// Lays sections out on a sheet, one below the other. Drawings are left to the page, with the words that only describe them.
/// </summary>
internal static class SheetLayout
{
    /// <summary>In characters.</summary>
    private const int PageWidth = 110;
    private const int WidestColumn = 66;
    private const int NarrowestColumn = 12;

    /// <summary>Null where there is nothing that a sheet can show.</summary>
    public static Sheet? Of(string name, string title, IEnumerable<Section> sections)
    {
        var shown = sections
            .Where(section => !IsOnlyDrawing(section))
            .Select(section => section with { Blocks = [.. section.Blocks.Select(Shown).OfType<Block>()] })
            .Where(section => section.Blocks.Count > 0)
            .ToList();
        var widths = Widths(shown.SelectMany(section => section.Blocks));
        List<Cell?[]> rows =
        [
            [new(title) { Look = Look.Title, Span = widths.Count }],
        ];
        foreach (var section in shown)
        {
            if (section.Title != title)
            {
                rows.Add([new(section.Title) { Look = Look.Bold, Span = widths.Count }]);
            }

            foreach (var block in section.Blocks)
            {
                rows.AddRange(Rows(block, widths.Count));
                rows.Add([]);
            }
        }

        return shown.Count == 0 ? null : new(name, widths, rows);
    }

    /// <summary>A figure as the page shows it, such as <c>+1,250</c> or <c>18.4%</c>, becomes a number that looks the same.</summary>
    public static Cell Figure(string text)
    {
        const NumberStyles Printed = NumberStyles.AllowLeadingSign | NumberStyles.AllowThousands | NumberStyles.AllowDecimalPoint;
        var isPercent = text.EndsWith('%');
        if (!decimal.TryParse(isPercent ? text[..^1] : text, Printed, CultureInfo.InvariantCulture, out var value))
        {
            return new(text) { IsRight = true };
        }

        var decimals = value.Scale > 0 ? "." + new string('0', value.Scale) : "";
        var (number, format) = isPercent ? (value / 100, $"#,##0{decimals}%") : (value, $"#,##0{decimals}");
        return Cell.Of((double)number, text[0] == '+' ? $"+{format};-{format};{format}" : format);
    }

    private static bool IsOnlyDrawing(Section section) =>
        section.Blocks.Any(block => block is Chart) && section.Blocks.All(block => block is Chart or Paragraph);

    private static Block? Shown(Block block) =>
        block switch
        {
            Table table => table.Rows.Count > 0 ? table.WithoutEmptyColumns() : null,
            Paragraph or Bullets or Facts { Items.Count: > 0 } => block,
            _ => null,
        };

    /// <summary>Each column fits its cells, and a last one makes room for prose.</summary>
    private static List<double> Widths(IEnumerable<Block> blocks)
    {
        List<double> widths = [NarrowestColumn];
        void Fit(int column, int length)
        {
            widths.AddRange(Enumerable.Repeat<double>(NarrowestColumn, Math.Max(0, column + 1 - widths.Count)));
            widths[column] = Math.Max(widths[column], Math.Min(WidestColumn, length) + 3);
        }

        foreach (var block in blocks)
        {
            Fit(0, (block as Facts)?.Items.Max(fact => fact.Label.Length) ?? 0);
            for (var i = 0; block is Table table && i < table.Columns.Count; i++)
            {
                Fit(i, Math.Max(table.Rows.Max(row => row[i].Length), Math.Min(table.Columns[i].Heading.Length, 20)));
            }
        }

        widths.Add(Math.Max(2, PageWidth - widths.Sum()));
        return widths;
    }

    private static IEnumerable<Cell?[]> Rows(Block block, int columns) =>
        block switch
        {
            Paragraph paragraph =>
            [
                [new(paragraph.Text) { Span = columns }],
            ],
            Bullets bullets => bullets.Items.Select(item => new Cell?[] { new("• " + item) { Span = columns } }),
            Facts facts => facts.Items.SelectMany(fact => FactRows(fact, columns)),
            Table table => TableRows(table),
            _ => throw new ArgumentOutOfRangeException(nameof(block)),
        };

    private static IEnumerable<Cell?[]> FactRows(Fact fact, int columns)
    {
        yield return [new(fact.Label) { Look = Look.Bold }, new(fact.Text) { Span = columns - 1 }];
        foreach (var detail in fact.Details)
        {
            yield return [null, new("• " + detail) { Span = columns - 1 }];
        }
    }

    private static IEnumerable<Cell?[]> TableRows(Table table)
    {
        yield return [.. table.Columns.Select(column => new Cell(column.Heading) { Look = Look.Heading, IsRight = column.IsNumber })];
        foreach (var (i, row) in table.Rows.Index())
        {
            var isTotal = table.EndsWithTotal && i == table.Rows.Count - 1;
            yield return Cells(table, row, isTotal ? Look.Total : Look.Plain);
        }
    }

    private static Cell?[] Cells(Table table, IReadOnlyList<string> row, Look look) =>
        [.. row.Select((text, i) => (table.Columns[i].IsNumber ? Figure(text) : new(text)) with { Look = look })];
}
