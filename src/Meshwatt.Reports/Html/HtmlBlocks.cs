using System.Net;
using System.Text.Json;
using Meshwatt.Reports.Documents;

namespace Meshwatt.Reports.Html;

/// <summary>Turns blocks into markup. All text is encoded here, so whatever users name things stays text.</summary>
internal static class HtmlBlocks
{
    /// <summary>A cell with more characters than this may wrap.</summary>
    private const int LongestUnbroken = 22;

    public static string Text(string text) => WebUtility.HtmlEncode(text);

    public static string Markup(Block block) =>
        block switch
        {
            Paragraph paragraph => $"<p>{Text(paragraph.Text)}</p>",
            Bullets bullets => List(bullets.Items),
            Facts facts => $"<dl class=\"facts\">{string.Concat(facts.Items.Select(Markup))}</dl>",
            Table table => Markup(table.WithoutEmptyColumns()),

            // The serialiser's default encoder escapes < and >, so the data cannot end its element.
            Chart chart => $"<figure data-chart=\"{chart.Kind}\"><figcaption>{Text(chart.Caption)}</figcaption>"
                + $"<script type=\"application/json\">{JsonSerializer.Serialize(chart.Data, JsonSerializerOptions.Web)}</script></figure>",
            _ => throw new ArgumentOutOfRangeException(nameof(block)),
        };

    private static string List(IReadOnlyList<string> items) =>
        items.Count == 0 ? "" : $"<ul>{string.Concat(items.Select(item => $"<li>{Text(item)}</li>"))}</ul>";

    private static string Markup(Fact fact)
    {
        var tone = fact.Tone.ToString().ToLowerInvariant();
        return $"<div class=\"{tone}\"><dt>{Text(fact.Label)}</dt><dd>{Text(fact.Text)}{List(fact.Details)}</dd></div>";
    }

    private static string Cell(string tag, string text, Column column)
    {
        var style = column switch
        {
            { IsNumber: true } => " class=\"number\"",
            _ when text.Length > LongestUnbroken => " class=\"long\"",
            _ => "",
        };
        return $"<{tag}{style}>{Text(text)}</{tag}>";
    }

    private static string Markup(Table table)
    {
        var heading = Row("th", table.Columns.Select(column => column.Heading));
        var rows = table.Rows.Select(row => Row("td", row)).ToList();
        var (body, total) = table.EndsWithTotal ? (rows[..^1], $"<tfoot>{rows[^1]}</tfoot>") : (rows, "");
        return $"<div class=\"scroll\"><table><thead>{heading}</thead><tbody>{string.Concat(body)}</tbody>{total}</table></div>";

        string Row(string tag, IEnumerable<string> texts)
        {
            var cells = texts.Select((text, i) => Cell(tag, text, table.Columns[i]));
            return $"<tr>{string.Concat(cells)}</tr>\n";
        }
    }
}
