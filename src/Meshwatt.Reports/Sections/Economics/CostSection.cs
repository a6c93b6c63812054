using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Economics;

/// <summary>The cost by category, beside the baseline's.</summary>
internal static class CostSection
{
    /// <summary>What a plan's costs are for.</summary>
    public static string Basis(PlanResult result) => result.Stages.Count > 0 ? "at present value" : "a year";

    public static Section Of(PlanResult result)
    {
        var cost = result.Cost;
        var before = result.Baseline.Cost;
        var isPresent = result.Stages.Count > 0;
        var rows = CostCategories
            .Shown(result)
            .Select(category => Row(CostCategories.Name(category, isPresent), cost[category], before?[category]))
            .Append(Row("Total", cost.Total, before?.Total));
        Column[] columns = [new("Category"), new("Plan", true), new("Baseline", true), new("Change", true)];
        var lead = before is null ? "No savings are given" : "Baseline";
        List<Block> blocks =
        [
            new Table(columns, [.. rows]) { EndsWithTotal = true },
            new Paragraph($"{lead}: {result.Baseline.Description.TrimEnd('.')}."),
        ];

        if (result.Site.Finance.Years is { } years)
        {
            blocks.Add(
                new Paragraph(
                    $"Each is the level amount with the same present value as {Count(years, "year")} of payments, "
                        + "after escalation and tax. It is not this year's bill."
                )
            );
        }

        return new($"Cost, {result.Site.Currency} a year", blocks);
    }

    /// <summary>The difference of the rounded totals, so that the printed figures agree.</summary>
    public static double? Saving(PlanResult result) =>
        result is { Cost: { } plan, Baseline.Cost: { } baseline } ? Math.Round(baseline.Total) - Math.Round(plan.Total) : null;

    private static string[] Row(string name, double plan, double? baseline) =>
        baseline is { } before ? [name, Whole(plan), Whole(before), Change(before, plan)] : [name, Whole(plan), "", ""];
}
