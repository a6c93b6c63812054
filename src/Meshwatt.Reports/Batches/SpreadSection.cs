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
            double Percentile(int percent) => sorted[Math.Max(0, ((percent * sorted.Count) - 1) / 100)];
            return [name, .. Ranks.Select(rank => Whole(Percentile(rank.Percent))), bought];
        }

        string[] TechnologyRow((string Name, string Unit) technology)
        {
            var buyers = plans.Count(plan => plan.Buys(technology.Name));
            return Row(
                $"{technology.Name}, {technology.Unit}",
                plan => plan.Bought(technology.Name),
                Invariant($"{buyers} of {plans.Count}")
            );
        }

        Column[] columns = [new("Figure"), .. Ranks.Select(rank => new Column(rank.Name, true)), new("Bought in", true)];
        string[][] rows =
        [
            Row($"Cost, {batch.Currency} {batch.CostBasis}", plan => plan.Cost),
            Row($"Investment, {batch.Currency}", plan => plan.Investment),
            .. BatchSections.Technologies(batch).Select(TechnologyRow),
        ];
        return new(
            "Spread over the samples",
            [
                new Table(columns, rows).WithoutEmptyColumns(),
                new Paragraph(
                    "Each row is ranked by itself, over the samples that have a plan. Each sample has its own design, "
                        + "so this is not the risk of any one design; plan --across-scenarios gives that."
                ),
            ]
        );
    }
}
