using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Html.HtmlBlocks;

namespace Meshwatt.Reports.Html;

/// <summary>Gives <c>report.html</c>: one file that needs no network.</summary>
internal static class HtmlReport
{
    private const string PageScript = "page.js";

    private const string SecurityPolicy = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";

    /// <summary>The first two are what the others draw with.</summary>
    private static readonly string[] ChartScripts = [.. ((string[])["plotly.min.js", "charts.js"]).Union(EmbeddedScripts())];

    public static void Write(PageContent content, TextWriter page)
    {
        var (kind, name, doubts, answer, figures, sections) = content;
        var chapters = Chapters(sections);
        var cautions = doubts.Select(doubt => $"<p class=\"doubt\">{Text(doubt)}</p>");
        var tiles = figures.Select(figure =>
            $"<div><dt>{Text(figure.Label)}</dt><dd><b>{Text(figure.Value)}</b>{Text(figure.Note)}</dd></div>"
        );
        var highlights = content.Highlights.Count > 0 ? Markup(new Facts(content.Highlights)) : "";
        var synthetic = content.IsSynthetic ? "<p class=\"aside\">Some of the inputs are synthetic; see the warnings.</p>" : "";
        var links = chapters.Select(
            (chapter, i) => Invariant($"<li><a href=\"#part-{i + 1}\">{Text(chapter.Title)}</a>{Topics(chapter)}</li>")
        );
        page.WriteLine(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{SecurityPolicy}">
            <title>{Text(name)}: {Text(kind)}</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <header id="summary">
            <p class="kind">{Text(kind)}</p>
            <h1>{Text(name)}</h1>
            {string.Concat(cautions)}
            <p class="answer">{Text(answer)}</p>
            <dl class="figures">{string.Concat(tiles)}</dl>
            {highlights}
            {synthetic}
            </header>
            <nav aria-label="Contents"><b>Contents</b><a href="#summary">Summary</a>
            <ol>{string.Concat(links)}</ol>
            </nav>
            <main>
            """
        );
        foreach (var (i, (title, parts)) in chapters.Index())
        {
            page.WriteLine(Invariant($"<section id=\"part-{i + 1}\">\n<h2>{Text(title)}</h2>"));
            foreach (var part in parts)
            {
                var repeatsChapter = part == parts[0] && part.Title == title;
                var heading = repeatsChapter ? "" : $"<h3>{Text(part.Title)}</h3>";
                var blocks = string.Join('\n', part.Blocks.Select(Markup));
                page.WriteLine($"{heading}\n{blocks}");
            }

            page.WriteLine("</section>");
        }

        page.WriteLine($"</main>\n<footer>Made with Meshwatt {ResultFormat.Version}.</footer>\n<script>{Resource(PageScript)}</script>");
        if (sections.Any(section => section.Blocks.Any(block => block is Chart)))
        {
            page.WriteLine("<noscript>The charts need JavaScript.</noscript>");
            foreach (var script in ChartScripts)
            {
                page.Write("<script>");
                CopyResource(script, page);
                page.WriteLine("</script>");
            }
        }

        page.WriteLine("</body>\n</html>");
    }

    /// <summary>Gathers neighbours that name the same chapter. A section that names none is a chapter by itself.</summary>
    private static List<(string Title, List<Section> Parts)> Chapters(IEnumerable<Section> sections)
    {
        List<(string Title, List<Section> Parts)> chapters = [];
        foreach (var section in sections)
        {
            if (chapters.Count == 0 || chapters[^1].Title != section.Chapter)
            {
                chapters.Add((section.Chapter ?? section.Title, []));
            }

            chapters[^1].Parts.Add(section);
        }

        return chapters;
    }

    private static string Topics((string Title, List<Section> Parts) chapter)
    {
        var titles = chapter.Parts.Select(part => part.Title).Where(title => title != chapter.Title);
        return $"<small>{Text(string.Join(" · ", titles))}</small>";
    }

    private static IEnumerable<string> EmbeddedScripts() =>
        typeof(HtmlReport)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(".js", StringComparison.Ordinal) && name != PageScript)
            .Order(StringComparer.Ordinal);

    private static string Resource(string name)
    {
        using var text = new StringWriter();
        CopyResource(name, text);
        return text.ToString();
    }

    /// <summary>Piece by piece, since the charts' library has several megabytes.</summary>
    private static void CopyResource(string name, TextWriter target)
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream(name)!);
        var buffer = new char[1 << 14];
        for (int count; (count = reader.Read(buffer)) > 0; )
        {
            target.Write(buffer, 0, count);
        }
    }
}
