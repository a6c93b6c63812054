using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Results;

namespace Meshwatt.Reports;

/// <summary>The sections of a result that the terminal shows.</summary>
internal static class Summary
{
    private static readonly Func<StudyResult, Section?>[] Parts =
    [
        AnswerSection.Of,
        SizeSection.Of,
        BillSection.Brief,
        CostSection.Of,
        FinanceSection.Brief,
        GoalSection.Of,
        SurvivalSection.Brief,
        HostingSection.Brief,
        result => result is { Cost: null, Hosting: null } ? NetworkSection.Of(result, most: 10) : null,
        result => TransformerSection.Of(result, most: 5),
        CheckSection.Of,
        NoteSection.Of,
    ];

    public static IEnumerable<Section> Of(StudyResult result) => result.IsBill ? InvoiceSections.ForTerminal(result)
        : result.Operation is not null ? ScheduleSections.ForTerminal(result)
        : Parts.Select(part => part(result)).OfType<Section>();
}
