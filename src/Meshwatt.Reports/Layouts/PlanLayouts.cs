using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Diagrams;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Reports.Sections.Economics;
using Meshwatt.Reports.Sections.Inputs;
using Meshwatt.Reports.Sections.Operations;
using Meshwatt.Reports.Sections.Outages;
using Meshwatt.Results;
using static Meshwatt.Reports.Layouts.LayoutParts;

namespace Meshwatt.Reports.Layouts;

/// <summary>The sections of a plan and of an expansion, in their order.</summary>
internal static class PlanLayouts
{
    public static Layout OfPlan(PlanResult plan) =>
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

    public static Layout OfExpansion(PlanResult plan)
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
}
