using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Diagrams;
using Meshwatt.Reports.Sections;
using Meshwatt.Reports.Sections.Economics;
using Meshwatt.Reports.Sections.Inputs;
using Meshwatt.Reports.Sections.Networks;
using Meshwatt.Reports.Sections.Operations;
using Meshwatt.Reports.Sections.Outages;
using Meshwatt.Results;
using static Meshwatt.Reports.Layouts.LayoutParts;

namespace Meshwatt.Reports.Layouts;

/// <summary>The sections of each study that buys nothing, in their order.</summary>
internal static class StudyLayouts
{
    public static Layout OfDispatch(DispatchResult run) =>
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
                    .. Closing(run, BasisSection.Of(run)),
                ]
        );

    /// <summary>The totals come last, where a long invoice leaves them on the screen.</summary>
    public static Layout OfBill(BillResult bill) =>
        new(
            "Electricity bill",
            InvoiceSections.Answer(bill),
            InvoiceSections.KeyFigures(bill),
            answer => [.. InvoiceSections.ForTerminal(bill), answer],
            () => InvoiceSections.ForPage(bill)
        );

    public static Layout OfPowerFlow(PowerFlowResult flow) =>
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

    public static Layout OfHosting(HostingResult study) =>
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

    public static Layout OfReliability(ReliabilityResult study) =>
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

    public static Layout OfHvac(HvacResult study) =>
        new(
            "Thermostats",
            HvacSection.Answer(study),
            HvacSection.KeyFigures(study),
            answer => [answer, HvacSection.Of(study), DemandSection.Brief(study), .. Checks(study)],
            () => [.. Chapter("Set-points", HvacSection.Of(study), DemandSection.Full(study)), .. Closing(study, BasisSection.Of(study))]
        );
}
