using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Reports.Sections.Inputs;

/// <summary>The inputs behind a result, for a reader who does not have the case.</summary>
internal static class BasisSection
{
    public static Section Of(StudyResult result)
    {
        var site = result.Site;
        IReadOnlyList<Fact> facts = result switch
        {
            PlanResult plan => [.. CaseFacts.Basics(site, Replay(plan)), .. CaseFacts.Prices(site)],
            DispatchResult => [CaseFacts.Time(site.Timeline), .. CaseFacts.Assumptions(site), .. CaseFacts.Prices(site)],
            BillResult bill => [CaseFacts.Time(site.Timeline), .. Tariffs(bill)],
            _ => [CaseFacts.Time(site.Timeline)],
        };
        return new("Basis", [new Facts(facts)]);
    }

    private static IEnumerable<Fact> Tariffs(BillResult result) =>
        result.Bills.Select(each => each.Meter.Tariff).Distinct().Select(name => CaseFacts.Tariff(result.Site, name));

    /// <summary>What became of the run through the year that follows sampled days.</summary>
    private static string Replay(PlanResult result) =>
        !result.IsSampled ? "in the end every day was planned"
        : result.LacksYear ? "the design was not run through the other days"
        : "the design was then run through every day";
}
