using Meshwatt.Reports.Batches;
using Meshwatt.Reports.Checking;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Csv;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Html;
using Meshwatt.Reports.Layouts;
using Meshwatt.Reports.Workbooks;

namespace Meshwatt.Reports;

/// <summary>Writes any result as the command line does: its files, and its summary.</summary>
public static class Report
{
    /// <summary>The name of every file that a study of one site may have, so that a folder can be checked before the work starts.</summary>
    public static IReadOnlyList<string> StudyFileNames { get; } =
    [
        "result.json",
        "dispatch.csv",
        "dispatch.json",
        "prices.csv",
        "state.json",
        "thermostats.csv",
        "survival.csv",
        "bill.csv",
        "cash_flows.csv",
        "report.html",
        "report.xlsx",
    ];

    /// <summary>The names of the files that every batch has.</summary>
    public static IReadOnlyList<string> BatchFileNames { get; } = ["result.json", "runs.csv", "report.html", "report.xlsx"];

    /// <summary>The files that a result has, its JSON first.</summary>
    /// <exception cref="ArgumentException">The result is not one of Meshwatt's.</exception>
    public static IReadOnlyList<ReportFile> Files(IStudyResult result) =>
        result switch
        {
            StudyResult study =>
            [
                Json(study),
                .. Tables(study),
                .. Pages(new(() => Layout.Content(study)), (content, stream) => WorkbookReport.Write(content, study, stream)),
            ],
            BatchResult batch =>
            [
                Json(batch),
                ReportFile.OfText("runs.csv", text => RunsCsv.Write(batch, text)),
                .. Pages(new(() => BatchSections.Content(batch)), (content, stream) => WorkbookReport.Write(content, batch.Inputs, stream)),
            ],
            CheckResult check => [ReportFile.OfText("check.json", check.ToJson)],
            ZoneFitResult fit =>
            [
                Json(fit),
                .. Yaml("physical.yaml", fit.Physical?.Yaml),
                .. Yaml("regression.yaml", fit.Regression?.Yaml),
            ],
            _ => throw Unknown(result),
        };

    /// <summary>Writes all of a result's files, over those of an earlier run, and gives their paths.</summary>
    /// <param name="result">Any result.</param>
    /// <param name="folder">It is made if it is missing. Other files in it are left alone.</param>
    /// <exception cref="IOException">
    /// One of the names is taken by a file that Meshwatt did not write, or the earlier run has a file that this one lacks.
    /// Nothing is written then.
    /// </exception>
    public static IReadOnlyList<string> Save(IStudyResult result, string folder)
    {
        var files = Files(result);
        SavedReports.RequireRoom(folder, [.. files.Select(file => file.Name)]);
        Directory.CreateDirectory(folder);
        foreach (var file in files)
        {
            using var stream = File.Create(Path.Combine(folder, file.Name));
            file.WriteTo(stream);
        }

        return [.. files.Select(file => Path.Combine(folder, file.Name))];
    }

    /// <summary>The names of the files in a folder that Meshwatt wrote, as far as their beginnings show.</summary>
    public static IReadOnlyList<string> SavedIn(string folder) => [.. SavedReports.In(folder)];

    /// <summary>The summary that a command prints, as sections of plain text for a program to lay out. It holds no chart.</summary>
    /// <exception cref="ArgumentException">The result is not one of Meshwatt's.</exception>
    public static IReadOnlyList<Section> Summary(IStudyResult result) =>
        result switch
        {
            StudyResult study => Layout.Summary(study),
            BatchResult batch => [.. BatchSections.ForTerminal(batch)],
            CaseCheckResult check => [.. CheckSummary.Of(check)],
            FileCheckResult file => [.. FileReport.Summary(file)],
            ZoneFitResult fit => FitSummary.Of(fit),
            _ => throw Unknown(result),
        };

    /// <summary>The summary as a terminal shows it, with a line feed after each line.</summary>
    public static string Text(IStudyResult result) => string.Concat(PlainText.Lines(Summary(result)).Select(line => line + "\n"));

    private static ArgumentException Unknown(IStudyResult? result) =>
        result is null
            ? new ArgumentNullException(nameof(result))
            : new ArgumentException($"There is no report for {result.GetType().Name}.", nameof(result));

    private static ReportFile Json(IStudyResult result) => ReportFile.OfText("result.json", result.ToJson);

    private static ReportFile[] Yaml(string name, string? text) => text is null ? [] : [ReportFile.OfText(name, () => text)];

    private static ReportFile[] Pages(Lazy<PageContent> content, Action<PageContent, Stream> workbook) =>
        [
            ReportFile.OfText("report.html", page => HtmlReport.Write(content.Value, page)),
            new("report.xlsx", stream => workbook(content.Value, stream)),
        ];

    private static IEnumerable<ReportFile> Tables(StudyResult result)
    {
        if (result.Operation is not null)
        {
            yield return ReportFile.OfText("dispatch.csv", text => DispatchCsv.Write(result, text));
        }

        if (result is DispatchResult run)
        {
            yield return ReportFile.OfText("dispatch.json", run.SetPointsToJson);
            yield return ReportFile.OfText("prices.csv", text => PricesCsv.Write(run, text));
            if (run.Audit.Passed)
            {
                yield return ReportFile.OfText("state.json", run.StateToJson);
            }
        }

        if (result is HvacResult hvac)
        {
            yield return ReportFile.OfText("thermostats.csv", text => ThermostatCsv.Write(hvac, text));
        }

        if (result is ReliabilityResult outages)
        {
            yield return ReportFile.OfText("survival.csv", text => SurvivalCsv.Write(outages, text));
        }

        if (result.Bills.Count > 0)
        {
            yield return ReportFile.OfText("bill.csv", text => BillCsv.Write(result, text));
        }

        if (result is PlanResult { Finance.Accounts.Years.Count: > 0 } plan)
        {
            yield return ReportFile.OfText("cash_flows.csv", text => CashFlowCsv.Write(plan, text));
        }
    }
}
