using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Reports.Sections.Inputs;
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
            PlanResult { Stages.Count: > 0 } expansion => PlanLayouts.OfExpansion(expansion),
            PlanResult plan => PlanLayouts.OfPlan(plan),
            DispatchResult run => StudyLayouts.OfDispatch(run),
            BillResult bill => StudyLayouts.OfBill(bill),
            PowerFlowResult flow => StudyLayouts.OfPowerFlow(flow),
            HostingResult hosting => StudyLayouts.OfHosting(hosting),
            ReliabilityResult study => StudyLayouts.OfReliability(study),
            HvacResult hvac => StudyLayouts.OfHvac(hvac),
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
}
