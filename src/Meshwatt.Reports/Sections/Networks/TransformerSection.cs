using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Networks;

/// <summary>Each transformer's loading, the highest first.</summary>
internal static class TransformerSection
{
    /// <param name="result">A result.</param>
    /// <param name="most">How many to list, unless more than that overload.</param>
    public static Section? Of(StudyResult result, int most)
    {
        var all = TransformerLoading
            .Of(result.Site, result.Year?.Ac ?? result.AcFlow)
            .Where(each => each.Kva is not null)
            .OrderByDescending(each => each.Flow.MaxLoading)
            .ToList();
        if (all.Count == 0)
        {
            return null;
        }

        var over = all.Where(each => each.IsOverloaded).Select(each => each.Unit.Name).ToList();
        var shown = all.Take(Math.Max(most, over.Count)).ToList();
        var ignored = result is IOperationResult { Site.Network.Ratings: Ratings.Ignored }
            ? "The plan ignores the ratings of existing branches. "
            : "";
        var verb = over.Count == 1 ? "overloads" : "overload";
        var verdict =
            over.Count == 0
                ? "No transformer overloads."
                : $"{Whole(over.Count)} of {Count(all.Count, "transformer")} {verb}: {List(over, most: 12)}.";
        var heading = shown.Count < all.Count ? $"Transformer (worst {Whole(shown.Count)} of {Whole(all.Count)})" : "Transformer";
        var table = new Table(
            [
                new(heading),
                new("kVA", true),
                new("Peak kVA", true),
                new("Loading", true),
                new("Allowed", true),
                new("At"),
                new("Peak reverse kVA", true),
                new("Hours over", true),
            ],
            [.. shown.Select(Row)]
        );
        return new("Transformers", [new Paragraph(ignored + verdict), table.WithoutEmptyColumns()]);
    }

    private static string[] Row(TransformerLoading each) =>
        [
            each.Unit.Name,
            Amount(each.Kva!.Value),
            Fixed(each.Flow.MaxKva, 1),
            $"{Fixed(100 * each.Loading!.Value, 1)}%",
            each.Unit.MaxLoading == 1 ? "" : Percent(each.Unit.MaxLoading),
            each.Flow.MaxAt,
            each.Flow.MaxReverseKva > 0 ? Fixed(each.Flow.MaxReverseKva, 1) : "",
            each.IsOverloaded ? Amount(each.Flow.OverloadedHours) : "",
        ];
}
