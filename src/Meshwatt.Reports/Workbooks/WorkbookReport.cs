using Meshwatt.Reports.Common;
using Meshwatt.Reports.Csv;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Layouts;
using Meshwatt.Reports.Sections;
using Meshwatt.Results;

namespace Meshwatt.Reports.Workbooks;

/// <summary>Gives <c>report.xlsx</c>: the page's words and tables with a sheet for each chapter, and in full what the page cuts short.</summary>
internal static class WorkbookReport
{
    /// <summary>A larger dispatch would slow every run down, and is in <c>dispatch.csv</c>.</summary>
    private const int MostDispatchCells = 100_000;

    public static void Write(StudyResult result, Stream stream)
    {
        var content = Layout.Content(result);
        content = content with
        {
            Sections =
            [
                .. content.Sections.Select(section =>
                    section.Title == WhySection.Title && result is PlanResult plan
                        ? section with
                        {
                            Blocks = WhySection.Of(plan, int.MaxValue)!.Blocks,
                        }
                        : section
                ),
            ],
        };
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

    private static Sheet? Summary(PageContent content) =>
        SheetLayout.Of(
            "Summary",
            content.Name,
            [
                new(
                    content.Kind,
                    [
                        .. content.Doubts.Append(content.Answer).Select(text => new Paragraph(text)),
                        new Table(
                            [new("Figure"), new("Value", IsNumber: true), new("Note")],
                            [.. content.Figures.Select(figure => new[] { figure.Label, figure.Value, figure.Note })]
                        ),
                        new Facts(content.Highlights),
                        new Paragraph(
                            (content.IsSynthetic ? "Some of the inputs are synthetic; see the warnings. " : "")
                                + $"Made with Meshwatt {ResultFormat.Version}. Tables are rounded as in report.html, which also has the charts; result.json has every digit."
                        ),
                    ]
                ),
            ]
        );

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
            return SheetLayout.Of(
                "Steps",
                "Steps",
                [
                    new(
                        "Steps",
                        [
                            new Paragraph(
                                $"The {Wording.Count(schedule.Steps.Count, "step")} of {Wording.Count(columns.Count, "column")} are in dispatch.csv, which any spreadsheet opens."
                            ),
                        ]
                    ),
                ]
            );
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
    private static Sheet? Inputs(Provenance? inputs, bool isSearch) =>
        inputs is null
            ? null
            : SheetLayout.Of(
                InputSection.Title,
                InputSection.Title,
                [
                    new(InputSection.Title, [.. InputSection.Origin(inputs, isSearch)]),
                    new(
                        "Keys",
                        inputs.Values is not { } values
                            ? []
                            :
                            [
                                new Paragraph(InputSection.Unlisted),
                                new Table(
                                    [new("Key"), new("From"), new("Value")],
                                    [
                                        .. values
                                            .GroupBy(value => value.Part)
                                            .SelectMany(part => part)
                                            .SelectMany(value =>
                                                Pieces(value.Text).Select(piece => new[] { value.Path, value.Source, piece })
                                            ),
                                    ]
                                ),
                            ]
                    ),
                ]
            );

    private static IEnumerable<string> Pieces(string text) =>
        text.Length <= Xlsx.LongestText ? [text] : text.Chunk(Xlsx.LongestText).Select(piece => new string(piece));
}
