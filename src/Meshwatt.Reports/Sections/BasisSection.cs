using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Reports.Sections;

/// <summary>The inputs behind a result, for a reader who does not have the case.</summary>
internal static class BasisSection
{
    public static Section Of(StudyResult result) =>
        new(
            "Basis",
            [
                new Facts(
                    result is not PlanResult plan
                        ? [CaseFacts.Time(result.Site.Timeline)]
                        : [.. CaseFacts.Basics(result.Site, Replay(plan)), .. CaseFacts.Prices(result.Site)]
                ),
            ]
        );

    /// <summary>What became of the run through the year that follows sampled days.</summary>
    private static string Replay(PlanResult result) =>
        !result.IsSampled ? "in the end every day was planned"
        : result.LacksYear ? "the design was not run through the other days"
        : "the design was then run through every day";
}
