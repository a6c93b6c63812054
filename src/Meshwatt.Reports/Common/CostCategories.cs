using Meshwatt.Results;

namespace Meshwatt.Reports.Common;

/// <summary>What tables and charts call the categories of cost, and which they show.</summary>
internal static class CostCategories
{
    /// <summary>Those in which the plan or the baseline pays or earns anything.</summary>
    public static IEnumerable<CostCategory> Shown(StudyResult result) =>
        Enum.GetValues<CostCategory>()
            .Where(category =>
                Math.Abs(result.Cost?[category] ?? 0) >= 0.5 || Math.Abs((result as PlanResult)?.Baseline.Cost?[category] ?? 0) >= 0.5
            );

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
}
