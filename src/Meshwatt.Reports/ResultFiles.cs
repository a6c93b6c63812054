using Meshwatt.Reports.Html;
using Meshwatt.Reports.Sections;
using Meshwatt.Results;

namespace Meshwatt.Reports;

/// <summary>The files that <c>--out</c> holds.</summary>
internal static class ResultFiles
{
    public static IReadOnlyList<ResultFile> All { get; } =
    [
        new("result.json", _ => true, (result, writer) => writer.Write(ResultJson.Write(result))),
        new("dispatch.csv", result => result.Dispatch is not null, DispatchCsv.Write),
        new("dispatch.json", result => result.Operation is not null, (result, writer) => writer.Write(OperationJson.SetPoints(result))),
        new("prices.csv", result => result.Operation is not null, PricesCsv.Write),
        new(
            "state.json",
            result => result is { Operation: not null, Audit.Passed: true },
            (result, writer) => writer.Write(OperationJson.State(result))
        ),
        new("thermostats.csv", result => result.Hvac is not null, HvacSection.WriteCsv),
        new("survival.csv", result => result is { Survival: not null, Proof: null }, SurvivalSection.WriteCsv),
        new("bill.csv", result => result.Bills.Count > 0, BillCsv.Write),
        new("cash_flows.csv", CashFlowCsv.Applies, CashFlowCsv.Write),
        new("report.html", _ => true, HtmlReport.Write),
        new("report.xlsx", _ => true, (result, writer) => Workbooks.WorkbookReport.Write(result, writer.BaseStream)),
    ];
}

internal sealed record ResultFile(string Name, Func<StudyResult, bool> Applies, Action<StudyResult, StreamWriter> Write);
