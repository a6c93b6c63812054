using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>The cost by category, beside the baseline's.</summary>
internal static class CostSection
{
    public static Section? Of(StudyResult result)
    {
        if (result.Cost is not { } cost)
        {
            return null;
        }

        var before = result.Baseline?.Cost;
        List<Block> blocks =
        [
            new Table(
                [new("Category"), new("Plan", true), new("Baseline", true), new("Change", true)],
                [
                    .. Categories(result)
                        .Select(category => Row(Name(category, result.Stages.Count > 0), cost[category], before?[category])),
                    Row("Total", cost.Total, before?.Total),
                ]
            )
            {
                EndsWithTotal = true,
            },
        ];
        if (result.Baseline is { } baseline)
        {
            blocks.Add(new Paragraph($"{(before is null ? "No savings are given" : "Baseline")}: {baseline.Description.TrimEnd('.')}."));
        }

        if (result.Site.Finance.Years is { } years)
        {
            blocks.Add(
                new Paragraph(
                    $"Each is the level amount with the same present value as {Count(years, "year")} of payments, after escalation and tax. It is not this year's bill."
                )
            );
        }

        return new($"Cost, {result.Site.Currency} a year", blocks);
    }

    /// <summary>Those in which the plan or the baseline pays or earns anything.</summary>
    public static IEnumerable<CostCategory> Categories(StudyResult result) =>
        Enum.GetValues<CostCategory>()
            .Where(category => Math.Abs(result.Cost?[category] ?? 0) >= 0.5 || Math.Abs(result.Baseline?.Cost?[category] ?? 0) >= 0.5);

    /// <summary>The difference of the rounded totals, so that the printed figures agree.</summary>
    public static double? Saving(StudyResult result) =>
        result is { Cost: { } plan, Baseline.Cost: { } baseline } ? Math.Round(baseline.Total) - Math.Round(plan.Total) : null;

    public static string Name(CostCategory category, bool isPresent) =>
        category == CostCategory.Capital && isPresent ? "Capital" : Name(category);

    public static string Name(CostCategory category) =>
        category switch
        {
            CostCategory.Capital => "Capital, annualised",
            CostCategory.Om => "Upkeep",
            CostCategory.Energy => "Energy charges",
            CostCategory.Demand => "Demand charges",
            CostCategory.Fixed => "Fixed charges",
            CostCategory.Co2 => "CO2",
            CostCategory.Pollution => "SO2 and NOx",
            CostCategory.LostLoad => "Lost load",
            _ => category.ToString(),
        };

    private static string[] Row(string name, double plan, double? baseline) =>
        baseline is { } before ? [name, Whole(plan), Whole(before), Change(before, plan)] : [name, Whole(plan), "", ""];
}
