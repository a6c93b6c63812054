using System.Globalization;

namespace Meshwatt.Reports.Workbooks;

/// <summary>Numbers the styles of a workbook's cells as they turn up.</summary>
internal sealed class XlsxStyles
{
    private const int FirstOwnFormat = 164;
    private const string Face = "<name val=\"Calibri\"/><family val=\"2\"/></font>";
    private const string Rule = " style=\"thin\"><color rgb=\"FF808080\"/>";

    private const string Fixed =
        $"<fonts count=\"4\"><font><sz val=\"11\"/>{Face}<font><b/><sz val=\"15\"/>{Face}<font><b/><sz val=\"11\"/>{Face}<font><sz val=\"11\"/><color rgb=\"FF0000FF\"/>{Face}</fonts>"
        + "<fills count=\"4\"><fill><patternFill patternType=\"none\"/></fill><fill><patternFill patternType=\"gray125\"/></fill>"
        + "<fill><patternFill patternType=\"solid\"><fgColor rgb=\"FFE8ECF0\"/></patternFill></fill><fill><patternFill patternType=\"solid\"><fgColor rgb=\"FFFFF8DC\"/></patternFill></fill></fills>"
        + $"<borders count=\"3\"><border/><border><top{Rule}</top></border><border><left{Rule}</left><right{Rule}</right><top{Rule}</top><bottom{Rule}</bottom></border></borders>"
        + "<cellStyleXfs count=\"1\"><xf numFmtId=\"0\" fontId=\"0\" fillId=\"0\" borderId=\"0\"/></cellStyleXfs>";

    private readonly List<string> formats = [];
    private readonly OrderedDictionary<Style, string> styles = new()
    {
        [new("General", Look.Plain, IsText: false, IsRight: false, IsQuoted: false)] = "0",
    };

    public string Of(Cell cell)
    {
        // The quote keeps text that starts like a formula from becoming one when its cell is edited.
        var style = new Style(
            cell.Format,
            cell.Look,
            cell.Text is not null,
            cell.IsRight,
            cell.Formula is null && cell.Text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]
        );
        return styles.TryGetValue(style, out var number) ? number : styles[style] = styles.Count.ToString(CultureInfo.InvariantCulture);
    }

    public string Xml()
    {
        var cells = string.Concat(styles.Keys.Select(Xml));
        var own = string.Concat(
            formats.Select((format, i) => Invariant($"<numFmt numFmtId=\"{FirstOwnFormat + i}\" formatCode=\"{Xlsx.Escape(format)}\"/>"))
        );
        return (formats.Count == 0 ? "" : Invariant($"<numFmts count=\"{formats.Count}\">{own}</numFmts>"))
            + Invariant(
                $"{Fixed}<cellXfs count=\"{styles.Count}\">{cells}</cellXfs><cellStyles count=\"1\"><cellStyle name=\"Normal\" xfId=\"0\" builtinId=\"0\"/></cellStyles>"
            );
    }

    private string Xml(Style style)
    {
        if (style.Format != "General" && !formats.Contains(style.Format))
        {
            formats.Add(style.Format);
        }

        var (font, fill, border) = style.Look switch
        {
            Look.Title => (1, 0, 0),
            Look.Bold => (2, 0, 0),
            Look.Heading => (2, 2, 0),
            Look.Total => (2, 0, 1),
            Look.Input => (3, 3, 2),
            _ => (0, 0, 0),
        };
        return Invariant(
                $"<xf numFmtId=\"{(style.Format == "General" ? 0 : FirstOwnFormat + formats.IndexOf(style.Format))}\" fontId=\"{font}\" fillId=\"{fill}\" borderId=\"{border}\" xfId=\"0\""
            )
            + $"{(style.IsQuoted ? " quotePrefix=\"1\"" : "")} applyNumberFormat=\"1\" applyFont=\"1\" applyFill=\"1\" applyBorder=\"1\" applyAlignment=\"1\">"
            + $"<alignment{(style.IsRight ? " horizontal=\"right\"" : style.IsText ? " horizontal=\"left\" indent=\"1\"" : "")} vertical=\"top\"{(style.IsText ? " wrapText=\"1\"" : "")}/></xf>";
    }

    private sealed record Style(string Format, Look Look, bool IsText, bool IsRight, bool IsQuoted);
}
