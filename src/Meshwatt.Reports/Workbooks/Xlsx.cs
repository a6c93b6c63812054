using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Meshwatt.Reports.Workbooks;

/// <summary>Writes sheets as an Office Open XML workbook. A spreadsheet library would take longer to load than a small case takes to plan.</summary>
internal sealed class Xlsx
{
    public const int LongestText = 32_767;

    private const int LongestName = 31;
    private const double LineHeight = 15;
    private const double HighestRow = 409;
    private const string Schemas = "http://schemas.openxmlformats.org";
    private const string Main = $"xmlns=\"{Schemas}/spreadsheetml/2006/main\"";
    private const string Relations = $"{Schemas}/officeDocument/2006/relationships";
    private const string Types = "application/vnd.openxmlformats-officedocument.spreadsheetml";

    private readonly ZipArchive zip;
    private readonly XlsxStyles styles = new();

    private Xlsx(ZipArchive zip) => this.zip = zip;

    public static void Write(IReadOnlyList<Sheet> sheets, Stream stream)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        new Xlsx(zip).Write(sheets);
    }

    /// <summary>Text for an element or an attribute. What XML cannot hold is spelt <c>_x0001_</c>, which spreadsheets read back.</summary>
    public static string Escape(string text)
    {
        var safe = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            var c = text[i];
            _ = c switch
            {
                '<' => safe.Append("&lt;"),
                '>' => safe.Append("&gt;"),
                '&' => safe.Append("&amp;"),
                '"' => safe.Append("&quot;"),
                _ when char.IsSurrogatePair(text, i) => safe.Append(c).Append(text[++i]),
                _ when c is (< ' ' and not '\n') or >= '\uFFFE'
                        || char.IsSurrogate(c)
                        || text.AsSpan(i) is ['_', 'x' or 'X', _, _, _, _, '_', ..] => safe.Append(
                    CultureInfo.InvariantCulture,
                    $"_x{(int)c:X4}_"
                ),
                _ => safe.Append(c),
            };
        }

        return safe.ToString();
    }

    /// <summary>A name that a tab can have, and that no earlier one has.</summary>
    private static string Tab(string wanted, HashSet<string> taken)
    {
        var clean = string.Concat(
                wanted.Select(c =>
                    char.IsControl(c) || char.IsSurrogate(c) || c >= '\uFFFE' || @"[]:*?/\'".Contains(c, StringComparison.Ordinal) ? ' ' : c
                )
            )
            .Trim();
        clean = clean.Length == 0 ? "Sheet" : clean;
        for (var number = 1; ; number++)
        {
            var ending = number == 1 ? "" : Invariant($" ({number})");
            var name = clean[..Math.Min(clean.Length, LongestName - ending.Length)].TrimEnd() + ending;
            if (taken.Add(name))
            {
                return name;
            }
        }
    }

    private static string Related(string body) => $"<Relationships xmlns=\"{Schemas}/package/2006/relationships\">{body}</Relationships>";

    /// <summary>Spreadsheets do not fit a row to merged cells, so its height is estimated.</summary>
    private static int Lines(Cell?[] row, IReadOnlyList<double> widths)
    {
        var most = 1;
        for (var i = 0; i < row.Length; i++)
        {
            if (row[i] is { Text: { } text, Span: var span, Look: var look })
            {
                var room = widths.Skip(i).Take(span).Sum() * (look == Look.Title ? 0.6 : 1);
                most = Math.Max(
                    most,
                    text.Split('\n').Sum(line => line.Length <= room ? 1 : (int)Math.Ceiling(1.1 * line.Length / room))
                        + (look == Look.Title ? 1 : 0)
                );
            }
        }

        return most;
    }

    private void Write(IReadOnlyList<Sheet> sheets)
    {
        string Each(Func<string, int, string> item) =>
            string.Concat(sheets.Select((_, i) => item((i + 1).ToString(CultureInfo.InvariantCulture), i)));

        // Excel keeps this name for itself.
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { "History" };
        Part(
            "[Content_Types].xml",
            $"<Types xmlns=\"{Schemas}/package/2006/content-types\"><Default Extension=\"rels\" ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
                + $"<Default Extension=\"xml\" ContentType=\"application/xml\"/><Override PartName=\"/xl/workbook.xml\" ContentType=\"{Types}.sheet.main+xml\"/>"
                + $"<Override PartName=\"/xl/styles.xml\" ContentType=\"{Types}.styles+xml\"/>"
                + Each((n, _) => $"<Override PartName=\"/xl/worksheets/sheet{n}.xml\" ContentType=\"{Types}.worksheet+xml\"/>")
                + "</Types>"
        );
        Part("_rels/.rels", Related($"<Relationship Id=\"book\" Type=\"{Relations}/officeDocument\" Target=\"xl/workbook.xml\"/>"));
        Part(
            "xl/workbook.xml",
            $"<workbook {Main} xmlns:r=\"{Relations}\"><bookViews><workbookView/></bookViews><sheets>"
                + Each((n, i) => $"<sheet name=\"{Escape(Tab(sheets[i].Name, taken))}\" sheetId=\"{n}\" r:id=\"rId{n}\"/>")
                + "</sheets></workbook>"
        );
        Part(
            "xl/_rels/workbook.xml.rels",
            Related(
                $"<Relationship Id=\"styles\" Type=\"{Relations}/styles\" Target=\"styles.xml\"/>"
                    + Each((n, _) => $"<Relationship Id=\"rId{n}\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet{n}.xml\"/>")
            )
        );
        for (var i = 0; i < sheets.Count; i++)
        {
            using var xml = Open(Invariant($"xl/worksheets/sheet{i + 1}.xml"));
            Write(sheets[i], xml);
        }

        Part("xl/styles.xml", $"<styleSheet {Main}>{styles.Xml()}</styleSheet>");
    }

    private void Part(string name, string text)
    {
        using var xml = Open(name);
        xml.Write(text);
    }

    private StreamWriter Open(string name)
    {
        // With one date for all, the same result gives the same bytes.
        var entry = zip.CreateEntry(name, CompressionLevel.Fastest);
        entry.LastWriteTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
        var xml = new StreamWriter(entry.Open(), bufferSize: 1 << 15);
        xml.Write("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n");
        return xml;
    }

    private void Write(Sheet sheet, StreamWriter xml)
    {
        var view = sheet.IsFrozen
            ? "><pane xSplit=\"1\" ySplit=\"1\" topLeftCell=\"B2\" activePane=\"bottomRight\" state=\"frozen\"/></sheetView>"
            : " showGridLines=\"0\"/>";
        xml.Write(
            $"<worksheet {Main}><sheetPr><pageSetUpPr fitToPage=\"{(sheet.IsFrozen ? "0" : "1")}\"/></sheetPr><sheetViews><sheetView workbookViewId=\"0\"{view}</sheetViews><cols>"
        );
        var letters = new string[sheet.Widths.Count];
        for (var i = 0; i < letters.Length; i++)
        {
            letters[i] = Sheet.Letters(i);
            xml.Write(Invariant($"<col min=\"{i + 1}\" max=\"{i + 1}\" width=\"{sheet.Widths[i]}\" customWidth=\"1\"/>"));
        }

        xml.Write("</cols><sheetData>");
        var (merged, count) = (new StringBuilder(), 0);
        foreach (var row in sheet.Rows)
        {
            var (number, lines) = ((++count).ToString(CultureInfo.InvariantCulture), Lines(row, sheet.Widths));
            xml.Write(
                $"<row r=\"{number}\"{(lines > 1 ? Invariant($" ht=\"{Math.Min(HighestRow, lines * LineHeight)}\" customHeight=\"1\"") : "")}>"
            );
            for (var i = 0; i < row.Length; i++)
            {
                if (row[i] is { } cell)
                {
                    Write(cell, letters[i] + number, xml);
                    merged.Append(cell.Span > 1 ? $"<mergeCell ref=\"{letters[i]}{number}:{letters[i + cell.Span - 1]}{number}\"/>" : "");
                }
            }

            xml.Write("</row>");
        }

        xml.Write(
            $"</sheetData>{(merged.Length > 0 ? $"<mergeCells>{merged}</mergeCells>" : "")}<pageSetup orientation=\"landscape\" fitToHeight=\"0\"/></worksheet>"
        );
    }

    private void Write(Cell cell, string address, StreamWriter xml)
    {
        var formula = cell.Formula is null ? "" : $"<f>{Escape(cell.Formula)}</f>";
        var text = cell.Text is null ? null : Escape(cell.Text.Length > LongestText ? cell.Text[..(LongestText - 1)] + "…" : cell.Text);
        xml.Write($"<c r=\"{address}\" s=\"{styles.Of(cell)}\"");
        xml.Write(
            text is null
                ? $">{formula}{(double.IsFinite(cell.Number) ? $"<v>{(cell.Number + 0.0).ToString(CultureInfo.InvariantCulture)}</v>" : "")}</c>"
            : cell.Formula is not null ? $" t=\"str\">{formula}<v>{text}</v></c>"
            : text.Length == 0 ? "/>"
            : $" t=\"inlineStr\"><is><t xml:space=\"preserve\">{text}</t></is></c>"
        );
    }
}
