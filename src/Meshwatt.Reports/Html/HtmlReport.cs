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
        var (kind, sections) = (layout.Kind, layout.Page(result).ToList());
        page.WriteLine($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
            <title>{Text(result.Site.Name)}: {kind}</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <header>
            <p class="kind">{kind}</p>
            <h1>{Text(result.Site.Name)}</h1>
            {string.Concat(AnswerSection.Doubts(result).Select(doubt => $"<p class=\"doubt\">{Text(doubt)}</p>"))}
            <p class="answer">{Text(layout.Answer(result))}</p>
            <dl class="figures">{string.Concat(layout.Figures(result).Select(figure => $"<div><dt>{Text(figure.Label)}</dt><dd><b>{Text(figure.Value)}</b>{Text(figure.Note)}</dd></div>"))}</dl>
            {(SyntheticInputs.Of(result.Site).Count > 0 ? "<p class=\"aside\">Some of the inputs are synthetic; see the warnings.</p>" : "")}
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
            page.WriteLine($"<noscript>The charts need JavaScript.</noscript>\n{string.Join('\n', Scripts.Select(name => $"<script>{Resource(name)}</script>"))}");
        }

        page.WriteLine("</body>\n</html>");
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
