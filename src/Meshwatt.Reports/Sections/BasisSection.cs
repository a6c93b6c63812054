using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Reports.Sections;

/// <summary>The inputs behind a result, for a reader who does not have the case.</summary>
internal static class BasisSection
{
    public static Section Of(StudyResult result) =>
        new("Basis", [new Facts(result.Cost is null ? [CaseFacts.Time(result.Site.Timeline)] : [.. CaseFacts.Basics(result.Site), .. CaseFacts.Prices(result.Site)])]);
}
