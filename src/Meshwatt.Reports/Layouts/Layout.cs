using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Diagrams;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Results;

namespace Meshwatt.Reports.Layouts;

/// <summary>What the terminal and the page show of one result. A section is null where the result has nothing for it.</summary>
/// <param name="Kind">The page's heading.</param>
/// <param name="Answer">The answer in a sentence or two.</param>
/// <param name="Figures">The few numbers at the top of the page.</param>
/// <param name="Terminal">The sections of the terminal, given the one that holds the answer.</param>
/// <param name="Page">The sections of the page, below the answer.</param>
internal sealed record Layout(
    string Kind,
    string Answer,
    IEnumerable<(string Label, string Value, string Note)> Figures,
    Func<Section, IEnumerable<Section?>> Terminal,
    Func<IEnumerable<Section>> Page
)
{
    public static Layout Of(StudyResult result) =>
        result switch
        {
            PlanResult { Stages.Count: > 0 } expansion => OfExpansion(expansion),
            PlanResult plan => OfPlan(plan),
            DispatchResult run => OfDispatch(run),
            BillResult bill => OfBill(bill),
            PowerFlowResult flow => OfPowerFlow(flow),
            HostingResult hosting => OfHosting(hosting),
            ReliabilityResult study => OfReliability(study),
            HvacResult hvac => OfHvac(hvac),
            _ => throw new ArgumentException($"There is no layout for {result}.", nameof(result)),
        };

    public static IReadOnlyList<Section> Summary(StudyResult result)
    {
        var layout = Of(result);
        return [.. layout.Terminal(AnswerSection.Of(result, layout.Answer)).OfType<Section>()];
    }

    public static PageContent Content(StudyResult result)
    {
        var layout = Of(result);
        return new(
            layout.Kind,
            result.Site.Name,
            AnswerSection.Doubts(result),
            layout.Answer,
            layout.Figures,
            [.. layout.Page(), .. InputSection.Of(result)]
        )
        {
            IsSynthetic = SyntheticInputs.Of(result.Site).Count > 0,
            Highlights = Highlights.Of(result),
        };
    }

    private static Layout OfPlan(PlanResult plan) =>
        new(
            "Microgrid plan",
            AnswerSection.OfPlan(plan),
            KeyFigures.OfPlan(plan),
            answer =>
                [
                    answer,
                    SizeSection.Of(plan),
                    BillSection.Brief(plan),
                    CostSection.Of(plan),
                    FutureSection.Of(plan),
                    FinanceSection.Brief(plan),
                    GoalSection.Of(plan),
                    WhySection.Brief(plan),
                    EnergySection.Brief(plan),
                    EmissionSection.Of(plan),
                    ContingencySection.FewIndices(plan),
                    DemandSection.Brief(plan),
                    .. BriefNetwork(plan),
                    .. Checks(plan),
                ],
            () =>
                [
                    .. Chapter("What to build", With(SizeSection.Of(plan), BarCharts.Investment(plan)), OneLineDiagram.Of(plan)),
                    .. Chapter(
                        "Costs and savings",
                        With(CostSection.Of(plan), BarCharts.Costs(plan)),
                        FutureSection.Of(plan),
                        BillSection.Full(plan),
                        FinanceSection.Full(plan)
                    ),
                    .. Chapter(WhySection.Title, WhySection.Full(plan)),
                    .. Chapter(
                        "Goals and resilience",
                        GoalSection.Of(plan),
                        ContingencySection.AllIndices(plan),
                        ContingencySection.Full(plan)
                    ),
                    .. Chapter(
                        "How it runs",
                        DispatchSection.Of(plan),
                        EnergySection.Of(plan),
                        EmissionSection.Of(plan),
                        UseSection.Of(plan),
                        DemandSection.Full(plan)
                    ),
                    .. Chapter("Network", Network(plan)),
                    .. Closing(plan, BasisSection.Of(plan)),
                ]
        );

    private static Layout OfExpansion(PlanResult plan)
    {
        var last = plan.Stages[^1].Run;
        var year = StageYears.Year(plan, plan.Stages[^1].Stage.Year);
        Section? Last(Section? section) => section is null ? null : section with { Title = $"{section.Title}, year {year}" };
        return new(
            "Expansion plan",
            ExpansionSections.Answer(plan),
            ExpansionSections.KeyFigures(plan),
            answer =>
                [
                    answer,
                    ExpansionSections.Timeline(plan),
                    ExpansionSections.Stages(plan),
                    ExpansionSections.Cost(plan),
                    FutureSection.Of(plan),
                    FinanceSection.Brief(plan),
                    GoalSection.Of(plan),
                    WhySection.Brief(plan),
                    EnergySection.ByStage(plan),
                    EmissionSection.Of(plan),
                    .. Checks(plan),
                ],
            () =>
                [
                    .. Chapter(
                        "What to build, and when",
                        With(ExpansionSections.Timeline(plan), StageCharts.Timeline(plan)),
                        ExpansionSections.Stages(plan),
                        OneLineDiagram.Stages(plan)
                    ),
                    .. Chapter(
                        "Costs and savings",
                        With(ExpansionSections.Cost(plan), BarCharts.Costs(plan)),
                        FutureSection.Of(plan),
                        FinanceSection.Full(plan),
                        Last(BillSection.Full(last))
                    ),
                    .. Chapter(WhySection.Title, WhySection.Full(plan)),
                    .. Chapter(
                        "Goals and resilience",
                        GoalSection.Of(plan),
                        Last(ContingencySection.AllIndices(last)),
                        Last(ContingencySection.Full(last))
                    ),
                    .. Chapter(
                        "How it runs",
                        Last(DispatchSection.Of(last)),
                        Last(EnergySection.Of(last)),
                        EnergySection.ByStage(plan),
                        EmissionSection.Of(plan),
                        Last(UseSection.Of(last)),
                        Last(DemandSection.Full(last))
                    ),
                    .. Chapter("Network", DrawnNetwork(last).Select(Last)),
                    .. Closing(plan, Last(BasisSection.Of(last))),
                ]
        );
    }

    private static Layout OfDispatch(DispatchResult run) =>
        new(
            "Dispatch schedule",
            ScheduleSections.Answer(run),
            ScheduleSections.KeyFigures(run),
            answer =>
                [
                    answer,
                    ScheduleSections.Equipment(run),
                    DemandSection.Brief(run),
                    ScheduleSections.Costs(run),
                    EnergySection.Brief(run),
                    .. Checks(run),
                ],
            () =>
                [
                    ScheduleSections.Costs(run),
                    .. Chapter(
                        "How it runs",
                        ScheduleSections.Equipment(run),
                        DispatchSection.Of(run),
                        EnergySection.Of(run),
                        UseSection.Of(run),
                        DemandSection.Full(run)
                    ),
                    .. Chapter("Network", DrawnNetwork(run)),
                    .. Closing(run, ScheduleSections.Basis(run)),
                ]
        );

    /// <summary>The totals come last, where a long invoice leaves them on the screen.</summary>
    private static Layout OfBill(BillResult bill) =>
        new(
            "Electricity bill",
            InvoiceSections.Answer(bill),
            InvoiceSections.KeyFigures(bill),
            answer => [.. InvoiceSections.ForTerminal(bill), answer],
            () => InvoiceSections.ForPage(bill)
        );

    private static Layout OfPowerFlow(PowerFlowResult flow) =>
        new(
            "Power flow",
            AnswerSection.OfPowerFlow(flow),
            KeyFigures.OfPowerFlow(flow),
            answer => [answer, NetworkSection.Of(flow, most: 10), .. BriefNetwork(flow), .. Checks(flow)],
            () =>
                [
                    .. Chapter("Network", DrawnNetwork(flow)),
                    .. Chapter("How it runs", DispatchSection.Of(flow), EnergySection.Of(flow)),
                    .. Closing(flow, BasisSection.Of(flow)),
                ]
        );

    private static Layout OfHosting(HostingResult study) =>
        new(
            "Hosting capacity",
            HostingSection.Answer(study.Hosting),
            HostingSection.KeyFigures(study.Hosting),
            answer => [answer, HostingSection.Brief(study), .. BriefNetwork(study), .. Checks(study)],
            () =>
                [
                    .. Chapter("Hosting capacity", HostingSection.Full(study)),
                    .. Chapter("Network", DrawnNetwork(study)),
                    .. Closing(study, BasisSection.Of(study)),
                ]
        );

    private static Layout OfReliability(ReliabilityResult study) =>
        new(
            "Reliability",
            SurvivalSection.Answer(study.Survival) + ContingencySection.Answer(study.Reliability),
            KeyFigures.OfSurvival(study),
            answer =>
                [
                    answer,
                    SurvivalSection.Brief(study),
                    ContingencySection.FewIndices(study),
                    ContingencySection.Brief(study),
                    .. Checks(study),
                ],
            () =>
                [
                    .. Chapter("Outage survival", SurvivalSection.Full(study)),
                    .. Chapter("Failures", ContingencySection.AllIndices(study), ContingencySection.Full(study)),
                    .. Chapter("Network", OneLineDiagram.Of(study)),
                    .. Closing(study, BasisSection.Of(study)),
                ]
        );

    private static Layout OfHvac(HvacResult study) =>
        new(
            "Thermostats",
            HvacSection.Answer(study),
            HvacSection.KeyFigures(study),
            answer => [answer, HvacSection.Of(study), DemandSection.Brief(study), .. Checks(study)],
            () => [.. Chapter("Set-points", HvacSection.Of(study), DemandSection.Full(study)), .. Closing(study, BasisSection.Of(study))]
        );

    private static IEnumerable<Section> Chapter(string title, params IEnumerable<Section?> sections) =>
        sections.OfType<Section>().Select(section => section with { Chapter = title });

    private static IEnumerable<Section> Closing(StudyResult result, Section? basis) =>
        [.. Chapter("Checks", Checks(result)), .. Chapter("Basis", basis)];

    private static Section With(Section section, Chart? chart) =>
        chart is null ? section : section with { Blocks = [.. section.Blocks, chart] };

    private static Section?[] Checks(StudyResult result) => [CheckSection.Of(result), NoteSection.Of(result)];

    private static Section?[] BriefNetwork(StudyResult result) => [TransformerSection.Of(result, most: 5), ControlSection.Of(result)];

    private static Section?[] DrawnNetwork(StudyResult result) => [OneLineDiagram.Of(result), .. Network(result)];

    private static Section?[] Network(StudyResult result) =>
        [
            TransformerSection.Of(result, most: int.MaxValue),
            ControlSection.Of(result),
            NetworkSection.Of(result, most: 40) is { } flows ? flows with { Title = "Voltages and flows" } : null,
        ];
}
