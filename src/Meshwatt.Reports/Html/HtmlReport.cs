using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Results;
using static Meshwatt.Reports.Html.HtmlBlocks;

namespace Meshwatt.Reports.Html;

/// <summary>Gives <c>report.html</c>: one file that needs no network.</summary>
internal static class HtmlReport
{
    private static readonly Func<StudyResult, Section?>[] Parts =
    [
        result => With(SizeSection.Of(result), BarCharts.Investment(result)),
        result => With(CostSection.Of(result), BarCharts.Costs(result)),
        GoalSection.Of,
        SurvivalSection.Full,
        HostingSection.Full,
        CheckSection.Of,
        NoteSection.Of,
        BillSection.Full,
        FinanceSection.Full,
        DispatchSection.Of,
        EnergySection.Of,
        result => TransformerSection.Of(result, most: int.MaxValue),
        result => NetworkSection.Of(result, most: 40),
        BasisSection.Of,
    ];

    private static readonly string[] Scripts = ["plotly.min.js", "charts.js", "bill.js", "cashflows.js", "dispatch.js", "survival.js"];

    public static void Write(StudyResult result, TextWriter page)
    {
        var sections = (result.IsBill ? InvoiceSections.ForPage(result) : result.Operation is not null ? ScheduleSections.ForPage(result) : Parts.Select(part => part(result)).OfType<Section>()).ToList();
        var kind = result.IsBill ? "Electricity bill" : result.Operation is not null ? "Dispatch schedule" : result.Study == "reliability" ? "Reliability" : result.Hosting is not null ? "Hosting capacity" : result.Cost is null ? "Power flow" : "Microgrid plan";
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
            <p class="answer">{Text(AnswerSection.Answer(result))}</p>
            <dl class="figures">{string.Concat((result.IsBill ? InvoiceSections.KeyFigures(result) : result.Operation is not null ? ScheduleSections.KeyFigures(result) : KeyFigures.Of(result)).Select(figure => $"<div><dt>{Text(figure.Label)}</dt><dd><b>{Text(figure.Value)}</b>{Text(figure.Note)}</dd></div>"))}</dl>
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

    private static Section? With(Section? section, Chart? chart) => section is null || chart is null ? section : section with { Blocks = [.. section.Blocks, chart] };

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
