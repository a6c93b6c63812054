using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>How a shared design fares in each scenario.</summary>
internal static class FutureSection
{
    public static Section? Of(StudyResult result) => result.Futures.Count == 0 ? null : new($"In each scenario, {result.Site.Currency} a year",
    [
        new Table(
            [new("Scenario"), new("Weight", true), new("This design", true), new("Its own best", true), new("Regret", true)],
            [.. result.Futures.Select(future => new[]
            {
                future.Name, Percent(future.Weight), Whole(future.Run.Cost!.Total), future.Foresight is { } own ? Whole(own) : "", future.Regret is { } regret ? Whole(regret) : "",
            })]).WithoutEmptyColumns(),
        new Paragraph("Every other cost and total is the weighted mean over these scenarios."),
    ]);
}
