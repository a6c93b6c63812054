using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Mip.Heuristics;

/// <summary>
/// A search stops within its gap, where a solution may still pay a fixed cost for next to nothing. A last pass tries it without each such
/// purchase.
/// </summary>
internal static class SmallPurchases
{
    /// <summary>The small purchases of a solution, each as its indicator with the amounts behind it, the dearest first.</summary>
    public static List<IGrouping<int, int>> In(FlatModel flat, double[] values)
    {
        var thresholds = flat.Thresholds.SelectMany(each => new[] { each.IsAbove, each.IsBelow }).ToHashSet();
        bool IsSmallAmount(int amount) =>
            flat.Model.Columns[amount] is { Lower: 0, IsInteger: false }
            && values[amount] < SmallPurchaseTuning.ShareOfScale * flat.ScaleOf(amount);
        bool IsSmall(IGrouping<int, int> purchase) =>
            values[purchase.Key] > 0.5 && flat.Model.Columns[purchase.Key].Lower == 0 && purchase.All(IsSmallAmount);
        return
        [
            .. flat
                .Indicators.Where(indicator => !thresholds.Contains(indicator.Binary))
                .GroupBy(indicator => indicator.Binary, indicator => indicator.Amount)
                .Where(IsSmall)
                .OrderByDescending(indicator => flat.Model.Columns[indicator.Key].Cost)
                .Take(SmallPurchaseTuning.MostTries),
        ];
    }

    /// <summary>A solution without the small purchases that it costs nothing to drop.</summary>
    public static double[] Drop(Relaxation relaxation, double[] values, SolveOptions options)
    {
        var model = relaxation.Flat.Model;
        foreach (var purchase in In(relaxation.Flat, values).TakeWhile(_ => !options.Budget.IsSpent))
        {
            double[] start = [.. values.Select((value, column) => purchase.Contains(column) ? 0 : value)];
            if (Dive.Run(relaxation, start, [], options).Values is { } leaner && model.Cost(leaner) <= model.Cost(values))
            {
                values = leaner;
            }
        }

        return values;
    }
}
