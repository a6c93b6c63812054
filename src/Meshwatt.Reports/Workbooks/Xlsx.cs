using System.Drawing;
using System.Text.RegularExpressions;
using Meshwatt.Reports.Csv;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Meshwatt.Reports.Workbooks;

/// <summary>Writes sheets as an Excel workbook.</summary>
internal sealed partial class Xlsx
{
    public const int LongestText = 32_767;

    private const int LongestName = 31;
    private const double LineHeight = 15;
    private const double HighestRow = 409;

    private readonly Spreadsheet book;
    private readonly Dictionary<CellStyle, StyleId> styles = [];

    /// <summary>Excel keeps the name History for itself.</summary>
    private readonly HashSet<string> tabs = new(StringComparer.OrdinalIgnoreCase) { "History" };

    private Xlsx(Spreadsheet book) => this.book = book;

    public static void Write(IReadOnlyList<Sheet> sheets, Stream stream) =>
        Task.Run(() => WriteAsync(sheets, stream)).GetAwaiter().GetResult();

    private static async Task WriteAsync(IReadOnlyList<Sheet> sheets, Stream stream)
    {
        var options = new SpreadCheetahOptions { PreserveStringWhitespace = true, WriteCellReferenceAttributes = true };
        await using var book = await Spreadsheet.CreateNewAsync(stream, options);
        var writer = new Xlsx(book);
        foreach (var sheet in sheets)
        {
            await writer.AddAsync(sheet);
        }

        await book.FinishAsync();
    }

    private async Task AddAsync(Sheet sheet)
    {
        var options = sheet.IsFrozen ? new() { FrozenColumns = 1, FrozenRows = 1 } : new WorksheetOptions { ShowGridlines = false };
        foreach (var (i, width) in sheet.Widths.Index())
        {
            options.Column(i + 1).Width = width;
        }

        await book.StartWorksheetAsync(Tab(sheet.Name), options);
        foreach (var row in sheet.Rows)
        {
            Merge(row, book.NextRowNumber);
            var lines = row.Select((cell, column) => Lines(cell, column, sheet.Widths)).Append(1).Max();
            var height = lines > 1 ? new RowOptions { Height = Math.Min(HighestRow, lines * LineHeight) } : null;
            await book.AddRowAsync(Array.ConvertAll(row, Written), height);
        }
    }

    private void Merge(Cell?[] row, int number)
    {
        for (var column = 0; column < row.Length; column++)
        {
            if (row[column] is { Span: > 1 and var span })
            {
                book.MergeCells($"{Sheet.Address(column, number)}:{Sheet.Address(column + span - 1, number)}");
            }
        }
    }

    /// <summary>A name that a tab can have, and that no earlier one has.</summary>
    private string Tab(string wanted)
    {
        var clean = NotInTab().Replace(wanted, " ").Trim();
        clean = clean.Length == 0 ? "Sheet" : clean;
        for (var number = 1; ; number++)
        {
            var ending = number == 1 ? "" : Invariant($" ({number})");
            var name = clean[..Math.Min(clean.Length, LongestName - ending.Length)].TrimEnd() + ending;
            if (tabs.Add(name))
            {
                return name;
            }
        }
    }

    /// <summary>Spreadsheets do not fit a row to merged cells, so its height is estimated.</summary>
    private static int Lines(Cell? cell, int column, IReadOnlyList<double> widths)
    {
        if (cell?.Text is not { } text)
        {
            return 1;
        }

        var isTitle = cell.Look == Look.Title;
        var room = widths.Skip(column).Take(cell.Span).Sum() * (isTitle ? 0.6 : 1);
        var lines = text.Split('\n').Sum(line => line.Length <= room ? 1 : (int)Math.Ceiling(1.1 * line.Length / room));
        return isTitle ? lines + 1 : lines;
    }

    private SpreadCheetah.Cell Written(Cell? cell)
    {
        if (cell is null)
        {
            return default;
        }

        var style = StyleOf(cell);
        double? number = double.IsFinite(cell.Number) ? cell.Number + 0.0 : null;
        var text = cell.Text is null or "" ? null : Spelt(cell.Text);
        return (cell.Formula, cell.Text) switch
        {
            ({ } formula, null) => new(new Formula(formula), number, style),
            ({ } formula, _) => new(new Formula(formula), text ?? "", style),
            (null, null) => new(number, style),
            _ => new(text, style),
        };
    }

    /// <summary>What XML cannot hold is spelt <c>_x0001_</c>, which spreadsheets read back. So must text that looks like that be.</summary>
    private static string Spelt(string text)
    {
        var kept = text.Length > LongestText ? text[..(LongestText - 1)] + "…" : text;
        return NotInXml().Replace(kept, match => Invariant($"_x{(int)match.Value[0]:X4}_"));
    }

    private StyleId StyleOf(Cell cell)
    {
        // The text format keeps text that starts like a formula from becoming one when its cell is edited.
        var looksLikeFormula = cell.Formula is null && CsvCells.LooksLikeFormula(cell.Text);
        var wanted = new CellStyle(looksLikeFormula ? "@" : cell.Format, cell.Look, cell.Text is not null, cell.IsRight);
        return styles.TryGetValue(wanted, out var style) ? style : styles[wanted] = book.AddStyle(wanted.ToStyle());
    }

    [GeneratedRegex(@"[\p{Cc}\p{Cs}\uFFFE\uFFFF\[\]:*?/\\']")]
    private static partial Regex NotInTab();

    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=[xX]...._)")]
    private static partial Regex NotInXml();

    private sealed record CellStyle(string Format, Look Look, bool IsText, bool IsRight)
    {
        public Style ToStyle()
        {
            var rule = new EdgeBorder { BorderStyle = BorderStyle.Thin, Color = Color.Gray };
            var style = Look switch
            {
                Look.Title => new Style { Font = { Bold = true, Size = 15 } },
                Look.Bold => new() { Font = { Bold = true } },
                Look.Heading => new() { Font = { Bold = true }, Fill = { Color = Color.FromArgb(0xE8, 0xEC, 0xF0) } },
                Look.Total => new() { Font = { Bold = true }, Border = { Top = rule } },
                Look.Input => new()
                {
                    Font = { Color = Color.Blue },
                    Fill = { Color = Color.Cornsilk },
                    Border =
                    {
                        Left = rule,
                        Right = rule,
                        Top = rule,
                        Bottom = rule,
                    },
                },
                _ => new(),
            };
            var isLeft = IsText && !IsRight;
            style.Format = Format == "General" ? null : NumberFormat.Custom(Format);
            style.Alignment = new()
            {
                Horizontal =
                    IsRight ? HorizontalAlignment.Right
                    : isLeft ? HorizontalAlignment.Left
                    : HorizontalAlignment.None,
                Vertical = VerticalAlignment.Top,
                Indent = isLeft ? 1 : 0,
                WrapText = IsText,
            };
            return style;
        }
    }
}
