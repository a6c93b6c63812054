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
            PlanResult plan =>
            [
                .. CaseFacts.Basics(site, isScreening: plan is { Proof.Stop: StopReason.Screened, Sample: not null }),
                .. CaseFacts.Prices(site),
            ],
            DispatchResult => [CaseFacts.Time(site.Timeline), .. CaseFacts.Assumptions(site), .. CaseFacts.Prices(site)],
            BillResult bill => [CaseFacts.Time(site.Timeline), .. Tariffs(bill)],
            _ => [CaseFacts.Time(site.Timeline)],
        };
        return new("Basis", [new Facts(facts)]);
    }

    private static IEnumerable<Fact> Tariffs(BillResult result) =>
        result.Bills.Select(each => each.Meter.Tariff).Distinct().Select(name => CaseFacts.Tariff(result.Site, name));
}
