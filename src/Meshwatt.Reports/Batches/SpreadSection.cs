using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Batches;

/// <summary>How cost and purchases are spread over a sweep's samples.</summary>
internal static class SpreadSection
{
    private static readonly (string Name, int Percent)[] Ranks = [("Least", 0), ("10%", 10), ("Median", 50), ("90%", 90), ("Most", 100)];

    public static Section? Of(BatchResult batch)
    {
        var plans = batch.Planned.Select(run => run.Plan!).ToList();
        if (!batch.IsDrawn || plans.Count < 2)
        {
            return null;
        }

        string[] Row(string name, Func<SavedPlan, double> figure, string bought = "")
        {
            var sorted = plans.Select(figure).Order().ToList();
            return [name, .. Ranks.Select(rank => Whole(sorted[Math.Max(0, ((rank.Percent * sorted.Count) - 1) / 100)])), bought];
        }

        return new(
            "Spread over the samples",
            [
                new Table(
                    [new("Figure"), .. Ranks.Select(rank => new Column(rank.Name, true)), new("Bought in", true)],
                    [
                        Row($"Cost, {batch.Currency} {batch.CostBasis}", plan => plan.Cost),
                        Row($"Investment, {batch.Currency}", plan => plan.Investment),
                        .. BatchSections
                            .Technologies(batch)
                            .Select(each =>
                                Row(
                                    $"{each.Name}, {each.Unit}",
                                    plan => plan.Bought(each.Name),
                                    Invariant($"{plans.Count(plan => plan.Buys(each.Name))} of {plans.Count}")
                                )
                            ),
                    ]
                ).WithoutEmptyColumns(),
                new Paragraph(
                    "Each row is ranked by itself, over the samples that have a plan. Each sample has its own design, so this is not the risk of any one design; plan --across-scenarios gives that."
                ),
            ]
        );
    }
}
