using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Csv;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Reports.Sections.Inputs;
using Meshwatt.Results;

namespace Meshwatt.Reports.Workbooks;

/// <summary>
/// Gives <c>report.xlsx</c>: the page's words and tables with a sheet for each chapter, and in full what the page cuts short.
/// </summary>
internal static class WorkbookReport
{
    /// <summary>A larger dispatch would slow every run down, and is in <c>dispatch.csv</c>.</summary>
    private const int MostDispatchCells = 100_000;

    public static void Write(PageContent content, StudyResult result, Stream stream)
    {
        content = content with { Sections = [.. content.Sections.Select(section => Unabridged(section, result))] };
        Sheet?[] sheets =
        [
            Summary(content),
            result is PlanResult financed ? CashFlowSheet.Of(financed) : null,
            .. Chapters(content),
            Dispatch(result),
            Inputs(result.Inputs, result.Proof is not null),
        ];
        Xlsx.Write([.. sheets.OfType<Sheet>()], stream);
    }

    /// <summary>For a batch.</summary>
    public static void Write(PageContent content, Provenance? inputs, Stream stream)
    {
        Sheet?[] sheets = [Summary(content), .. Chapters(content), Inputs(inputs, isSearch: true)];
        Xlsx.Write([.. sheets.OfType<Sheet>()], stream);
    }

    private static Section Unabridged(Section section, StudyResult result) =>
        section.Title == WhySection.Title && result is PlanResult plan
            ? section with
            {
                Blocks = WhySection.Of(plan, int.MaxValue)!.Blocks,
            }
            : section;

    private static Sheet? Summary(PageContent content)
    {
        var lead = content.Doubts.Append(content.Answer).Select(text => new Paragraph(text));
        var figures = new Table(
            [new("Figure"), new("Value", IsNumber: true), new("Note")],
            [.. content.Figures.Select(figure => new[] { figure.Label, figure.Value, figure.Note })]
        );
        var synthetic = content.IsSynthetic ? "Some of the inputs are synthetic; see the warnings. " : "";
        var footer = new Paragraph(
            $"{synthetic}Made with Meshwatt {ResultFormat.Version}. "
                + "Tables are rounded as in report.html, which also has the charts; result.json has every digit."
        );
        var summary = new Section(content.Kind, [.. lead, figures, new Facts(content.Highlights), footer]);
        return SheetLayout.Of("Summary", content.Name, [summary]);
    }

    private static IEnumerable<Sheet?> Chapters(PageContent content) =>
        content
            .Sections.Where(section => section.Title != InputSection.Title)
            .GroupBy(section => section.Chapter ?? section.Title)
            .Select(chapter => SheetLayout.Of(chapter.Key, chapter.Key, chapter));

    private static Sheet? Dispatch(StudyResult result)
    {
        if (result.Operation?.Schedule is not { } schedule)
        {
            return null;
        }

        var columns = result.Columns;
        if ((long)(columns.Count + 2) * schedule.Steps.Count > MostDispatchCells || columns.Count > 16_000)
        {
            var size = $"{Wording.Count(schedule.Steps.Count, "step")} of {Wording.Count(columns.Count, "column")}";
            var note = new Paragraph($"The {size} are in dispatch.csv, which any spreadsheet opens.");
            return SheetLayout.Of("Steps", "Steps", [new("Steps", [note])]);
        }

        string[] headings = ["time", "weight", .. columns.Select(column => column.Name)];
        var rows = schedule.Steps.Select(
            Cell?[] (step, i) =>
                [
                    new(DispatchCsv.Time(schedule.Timeline, step)),
                    Cell.Of(schedule.Weights[i]),
                    .. columns.Select(column => Cell.Of(ResultFormat.Clean(column.Values[i]))),
                ]
        );
        return new(
            "Steps",
            [25, .. headings.Skip(1).Select(_ => 17.0)],
            rows.Prepend([.. headings.Select(heading => new Cell(heading) { Look = Look.Heading })])
        )
        {
            IsFrozen = true,
        };
    }

    /// <summary>A row for each key. A list that is too long for a cell goes on in the next rows.</summary>
    private static Sheet? Inputs(Provenance? inputs, bool isSearch)
    {
        if (inputs is null)
        {
            return null;
        }

        var origin = new Section(InputSection.Title, [.. InputSection.Origin(inputs, isSearch)]);
        var keys = new Section("Keys", inputs.Values is { } values ? [new Paragraph(InputSection.Unlisted), Keys(values)] : []);
        return SheetLayout.Of(InputSection.Title, InputSection.Title, [origin, keys]);
    }

    private static Table Keys(IEnumerable<CaseValue> values)
    {
        var rows =
            from part in values.GroupBy(value => value.Part)
            from value in part
            from piece in Pieces(value.Text)
            select new[] { value.Path, value.Source, piece };
        return new([new("Key"), new("From"), new("Value")], [.. rows]);
    }

    private static IEnumerable<string> Pieces(string text) =>
        text.Length <= Xlsx.LongestText ? [text] : text.Chunk(Xlsx.LongestText).Select(piece => new string(piece));
}
