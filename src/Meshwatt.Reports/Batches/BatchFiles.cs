using Meshwatt.Reports.Html;
using Meshwatt.Results;
using nietras.SeparatedValues;
using static Meshwatt.Reports.DispatchCsv;

namespace Meshwatt.Reports.Batches;

/// <summary>The files that <c>--out</c> holds for a batch.</summary>
internal static class BatchFiles
{
    public static IReadOnlyList<(string Name, Action<BatchResult, StreamWriter> Write)> All { get; } =
    [
        ("result.json", (batch, writer) => writer.Write(batch.ToJson())),
        ("runs.csv", WriteCsv),
        ("report.html", (batch, writer) => HtmlReport.Write(ContentOf(batch.WithEveryPlan()), writer)),
        ("report.xlsx", (batch, writer) =>
            Workbooks.WorkbookReport.Write(ContentOf(batch.WithEveryPlan()), batch.Inputs, writer.BaseStream)
        ),
    ];

    private static PageContent ContentOf(BatchResult batch) =>
        new(
            BatchSections.Kind(batch),
            batch.Name,
            BatchSections.Doubts(batch),
            BatchSections.Answer(batch),
            [],
            [.. BatchSections.ForPage(batch), .. Sections.InputSection.Of(batch.Inputs, isSearch: true)]
        );

    /// <summary>A row for each run, and a column for each key, figure and technology.</summary>
    private static void WriteCsv(BatchResult batch, TextWriter text)
    {
        using var writer = Sep.New(',').Writer(options => options with { Escape = true, WriteHeader = false }).To(text, leaveOpen: true);
        var (keys, bought) = (batch.Keys, BatchSections.Technologies(batch));
        string[] figures =
        [
            "cost.total",
            "bound",
            "gap",
            "investment",
            "co2_kg",
            "energy.import_kwh",
            "energy.export_kwh",
            "energy.unserved_kwh",
        ];
        string[] supply = ["energy.fuel_kwh", "baseline.energy.fuel_kwh", "energy.curtailed_kwh", "energy.renewable_share"];
        var sizes = bought.Select(each => AsText($"{each.Name}.new_{each.Unit.ToLowerInvariant()}"));
        WriteRow(writer, ["run", .. keys.Select(AsText), "status", .. figures, .. sizes, .. supply]);
        foreach (var run in batch.Runs)
        {
            WriteRow(
                writer,
                [
                    Cell(run.Name),
                    .. keys.Select(key => Cell(run.Values.FirstOrDefault(value => value.Key == key)?.Text ?? "")),
                    run.Plan?.Status ?? "failed",
                    .. figures
                        .Select(path => run.Plan?.Number(path.Split('.')))
                        .Concat(bought.Select(each => run.Plan?.Bought(each.Name)))
                        .Select(value => Number(value ?? double.NaN)),
                    .. supply.Select(path => Number(run.Plan?.Number(path.Split('.')) ?? double.NaN)),
                ]
            );
        }
    }

    private static string Cell(string text) => IO.Numerals.Plain(text) is null ? AsText(text) : text;
}
