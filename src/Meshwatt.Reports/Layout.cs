using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Diagrams;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Results;

namespace Meshwatt.Reports;

/// <summary>What the terminal and the page show of one kind of study.</summary>
/// <param name="Kind">The page's heading.</param>
/// <param name="Answer">The answer in a sentence or two.</param>
/// <param name="Figures">The few numbers at the top of the page.</param>
/// <param name="Terminal">The sections of the terminal, the answer first.</param>
/// <param name="Page">The sections of the page, below the answer.</param>
internal sealed record Layout(
    string Kind,
    Func<StudyResult, string> Answer,
    Func<StudyResult, IEnumerable<(string Label, string Value, string Note)>> Figures,
    Func<StudyResult, IEnumerable<Section>> Terminal,
    Func<StudyResult, IEnumerable<Section>> Page
)
{
    private static readonly Layout Plan = new(
        "Microgrid plan",
        AnswerSection.OfPlan,
        KeyFigures.OfPlan,
        Parts(
            AnswerSection.Of,
            SizeSection.Of,
            BillSection.Brief,
            CostSection.Of,
            FutureSection.Of,
            FinanceSection.Brief,
            GoalSection.Of,
            WhySection.Brief,
            EnergySection.Brief,
            EmissionSection.Of,
            ContingencySection.FewIndices,
            DemandSection.Brief,
            FewTransformers,
            ControlSection.Of,
            CheckSection.Of,
            NoteSection.Of
        ),
        Chapters(
            Chapter("What to build", result => With(SizeSection.Of(result), BarCharts.Investment(result)), OneLineDiagram.Of),
            Chapter(
                "Costs and savings",
                result => With(CostSection.Of(result), BarCharts.Costs(result)),
                FutureSection.Of,
                BillSection.Full,
                FinanceSection.Full
            ),
            Chapter(WhySection.Title, WhySection.Full),
            Chapter("Goals and resilience", GoalSection.Of, ContingencySection.AllIndices, ContingencySection.Full),
            Chapter("How it runs", DispatchSection.Of, EnergySection.Of, EmissionSection.Of, UseSection.Of, DemandSection.Full),
            Chapter("Network", AllTransformers, ControlSection.Of, Network),
            Chapter("Checks", CheckSection.Of, NoteSection.Of),
            Chapter("Basis", BasisSection.Of)
        )
    );

    private static readonly Layout Expansion = new(
        "Expansion plan",
        ExpansionSections.Answer,
        ExpansionSections.KeyFigures,
        Parts(
            AnswerSection.Of,
            ExpansionSections.Timeline,
            ExpansionSections.Stages,
            ExpansionSections.Cost,
            FinanceSection.Brief,
            ExpansionSections.Goals,
            EnergySection.ByStage,
            EmissionSection.Of,
            CheckSection.Of,
            NoteSection.Of
        ),
        Chapters(
            Chapter(
                "What to build, and when",
                result => With(ExpansionSections.Timeline(result), StageCharts.Timeline(result)),
                ExpansionSections.Stages,
                OneLineDiagram.Stages
            ),
            Chapter(
                "Costs and savings",
                result => With(ExpansionSections.Cost(result), BarCharts.Costs(result)),
                FinanceSection.Full,
                Last(BillSection.Full)
            ),
            Chapter("Goals and resilience", ExpansionSections.Goals, Last(ContingencySection.AllIndices), Last(ContingencySection.Full)),
            Chapter(
                "How it runs",
                Last(DispatchSection.Of),
                Last(EnergySection.Of),
                EnergySection.ByStage,
                EmissionSection.Of,
                Last(UseSection.Of),
                Last(DemandSection.Full)
            ),
            Chapter("Network", Last(OneLineDiagram.Of), Last(AllTransformers), Last(ControlSection.Of), Last(Network)),
            Chapter("Checks", CheckSection.Of, NoteSection.Of),
            Chapter("Basis", Last(BasisSection.Of))
        )
    );

    private static readonly Layout Bill = new(
        "Electricity bill",
        InvoiceSections.Answer,
        InvoiceSections.KeyFigures,
        InvoiceSections.ForTerminal,
        InvoiceSections.ForPage
    );

    private static readonly Layout Schedule = new(
        "Dispatch schedule",
        ScheduleSections.Answer,
        ScheduleSections.KeyFigures,
        ScheduleSections.ForTerminal,
        Chapters(
            Parts(ScheduleSections.Costs),
            Chapter("How it runs", ScheduleSections.Equipment, DispatchSection.Of, EnergySection.Of, UseSection.Of, DemandSection.Full),
            Chapter("Network", OneLineDiagram.Of, AllTransformers, ControlSection.Of, Network),
            Chapter("Checks", CheckSection.Of, NoteSection.Of),
            Chapter("Basis", ScheduleSections.Basis)
        )
    );

    private static readonly Layout Reliability = new(
        "Reliability",
        result => SurvivalSection.Answer(result.Survival!) + ContingencySection.Answer(result.Reliability),
        KeyFigures.OfSurvival,
        Parts(
            AnswerSection.Of,
            SurvivalSection.Brief,
            ContingencySection.FewIndices,
            ContingencySection.Brief,
            CheckSection.Of,
            NoteSection.Of
        ),
        Chapters(
            Chapter("Outage survival", SurvivalSection.Full),
            Chapter("Failures", ContingencySection.AllIndices, ContingencySection.Full),
            Chapter("Network", OneLineDiagram.Of),
            Chapter("Checks", CheckSection.Of, NoteSection.Of),
            Chapter("Basis", BasisSection.Of)
        )
    );

    private static readonly Layout Hosting = new(
        "Hosting capacity",
        result => HostingSection.Answer(result.Hosting!),
        result => HostingSection.KeyFigures(result.Hosting!),
        Parts(AnswerSection.Of, HostingSection.Brief, FewTransformers, ControlSection.Of, CheckSection.Of, NoteSection.Of),
        Chapters(
            Chapter("Hosting capacity", HostingSection.Full),
            Chapter("Network", OneLineDiagram.Of, AllTransformers, ControlSection.Of, Network),
            Chapter("Checks", CheckSection.Of, NoteSection.Of),
            Chapter("Basis", BasisSection.Of)
        )
    );

    private static readonly Layout Thermostats = new(
        "Thermostats",
        HvacSection.Answer,
        HvacSection.KeyFigures,
        Parts(AnswerSection.Of, HvacSection.Of, DemandSection.Brief, CheckSection.Of, NoteSection.Of),
        Chapters(
            Chapter("Set-points", HvacSection.Of, DemandSection.Full),
            Chapter("How it runs", DispatchSection.Of),
            Chapter("Checks", CheckSection.Of, NoteSection.Of),
            Chapter("Basis", BasisSection.Of)
        )
    );

    private static readonly Layout PowerFlow = new(
        "Power flow",
        AnswerSection.OfPowerFlow,
        KeyFigures.OfPowerFlow,
        Parts(
            AnswerSection.Of,
            result => NetworkSection.Of(result, most: 10),
            FewTransformers,
            ControlSection.Of,
            CheckSection.Of,
            NoteSection.Of
        ),
        Chapters(
            Chapter("Network", OneLineDiagram.Of, AllTransformers, ControlSection.Of, Network),
            Chapter("How it runs", DispatchSection.Of, EnergySection.Of),
            Chapter("Checks", CheckSection.Of, NoteSection.Of),
            Chapter("Basis", BasisSection.Of)
        )
    );

    public static Layout Of(StudyResult result) =>
        result.Study switch
        {
            "plan" => result.Stages.Count > 0 ? Expansion : Plan,
            "bill" => Bill,
            "dispatch" => Schedule,
            "reliability" => Reliability,
            "hosting" => Hosting,
            "hvac" => Thermostats,
            "powerflow" => PowerFlow,
            _ => throw new ArgumentException($"There is no layout for {result.Study}.", nameof(result)),
        };

    /// <summary>A part gives nothing where the result has nothing for it.</summary>
    private static Func<StudyResult, IEnumerable<Section>> Parts(params Func<StudyResult, Section?>[] parts) =>
        result => parts.Select(part => part(result)).OfType<Section>();

    private static Func<StudyResult, IEnumerable<Section>> Chapters(params Func<StudyResult, IEnumerable<Section>>[] chapters) =>
        result => chapters.SelectMany(chapter => chapter(result));

    private static Func<StudyResult, IEnumerable<Section>> Chapter(string title, params Func<StudyResult, Section?>[] parts) =>
        result => Parts(parts)(result).Select(section => section with { Chapter = title });

    /// <summary>A part of a plan of one year, for the last stage of an expansion.</summary>
    private static Func<StudyResult, Section?> Last(Func<StudyResult, Section?> part) =>
        result =>
            part(result.Stages[^1].Run) is { } section
                ? section with
                {
                    Title = $"{section.Title}, year {ExpansionSections.Year(result, result.Stages[^1].Stage.Year)}",
                }
                : null;

    private static Section? With(Section? section, Chart? chart) =>
        section is null || chart is null ? section : section with { Blocks = [.. section.Blocks, chart] };

    private static Section? FewTransformers(StudyResult result) => TransformerSection.Of(result, most: 5);

    private static Section? AllTransformers(StudyResult result) => TransformerSection.Of(result, most: int.MaxValue);

    private static Section? Network(StudyResult result) =>
        NetworkSection.Of(result, most: 40) is { } section ? section with { Title = "Voltages and flows" } : null;
}
