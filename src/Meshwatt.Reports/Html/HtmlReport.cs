using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Results;
using static Meshwatt.Reports.Html.HtmlBlocks;

namespace Meshwatt.Reports.Html;

/// <summary>Gives <c>report.html</c>: one file that needs no network.</summary>
internal static class HtmlReport
{
    /// <summary>The first two are what the others draw with.</summary>
    private static readonly string[] Scripts =
    [
        .. ((string[])["plotly.min.js", "charts.js"]).Union(typeof(HtmlReport).Assembly.GetManifestResourceNames().Where(name => name.EndsWith(".js", StringComparison.Ordinal)).Order(StringComparer.Ordinal)),
    ];

    public static void Write(StudyResult result, TextWriter page)
    {
        var layout = Layout.Of(result);
        var content = new PageContent(layout.Kind, result.Site.Name, AnswerSection.Doubts(result), layout.Answer(result), layout.Figures(result), [.. layout.Page(result)]);
        Write(content with { IsSynthetic = SyntheticInputs.Of(result.Site).Count > 0 }, page);
    }

    public static void Write(PageContent content, TextWriter page)
    {
        var (kind, name, doubts, answer, figures, sections) = content;
        page.WriteLine($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
            <title>{Text(name)}: {kind}</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <header>
            <p class="kind">{kind}</p>
            <h1>{Text(name)}</h1>
            {string.Concat(doubts.Select(doubt => $"<p class=\"doubt\">{Text(doubt)}</p>"))}
            <p class="answer">{Text(answer)}</p>
            <dl class="figures">{string.Concat(figures.Select(figure => $"<div><dt>{Text(figure.Label)}</dt><dd><b>{Text(figure.Value)}</b>{Text(figure.Note)}</dd></div>"))}</dl>
            {(content.IsSynthetic ? "<p class=\"aside\">Some of the inputs are synthetic; see the warnings.</p>" : "")}
            </header>
            <main>
            """);
        foreach (var section in sections)
        {
            page.WriteLine($"<section>\n<h2>{Text(section.Title)}</h2>\n{string.Join('\n', section.Blocks.Select(Markup))}\n</section>");
        }

        page.WriteLine($"</main>\n<footer>Made with Meshwatt {ResultJson.Version}.</footer>");
        if (sections.Any(section => section.Blocks.Any(block => block is Chart)))
        {
            page.WriteLine($"<noscript>The charts need JavaScript.</noscript>\n{string.Join('\n', Scripts.Select(script => $"<script>{Resource(script)}</script>"))}");
        }

        page.WriteLine("</body>\n</html>");
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}

/// <summary>What a page says, from its top down.</summary>
internal sealed record PageContent(
    string Kind, string Name, IEnumerable<string> Doubts, string Answer, IEnumerable<(string Label, string Value, string Note)> Figures, IReadOnlyList<Section> Sections)
{
    public bool IsSynthetic { get; init; }
}
