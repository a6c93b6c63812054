namespace Meshwatt.Optimization.Mip.Core;

/// <summary>
/// Excludes one assignment of the integers by branching. The relaxation's integer optimum may fail an exact check, or cost more once it
/// passes, and no cut then moves the search on to the next best.
/// </summary>
internal static class NoGoodBranching
{
    /// <summary>Nodes that do not overlap, and that together hold every assignment in a range but the given one.</summary>
    /// <param name="integers">The range of each integer, and its value in the assignment.</param>
    /// <param name="indicators">The indicator constraints among them.</param>
    public static IEnumerable<BoundChange[]> Excluding(
        IEnumerable<(BoundChange Range, double Value)> integers,
        IReadOnlyList<IndicatorConstraint> indicators
    )
    {
        var held = new List<BoundChange>();
        foreach (var ((column, lower, upper), value) in integers)
        {
            var unbought = indicators
                .Where(indicator => indicator.Binary == column)
                .Select(indicator => BoundChange.AtMost(indicator.Amount, 0))
                .ToList();
            if (value + 1 <= upper)
            {
                yield return [.. held, BoundChange.AtLeast(column, value + 1)];
            }

            if (value - 1 >= lower)
            {
                yield return [.. held, BoundChange.AtMost(column, value - 1), .. unbought];
            }

            held.Add(BoundChange.Exactly(column, value));
            held.AddRange(value == 0 ? unbought : []);
        }
    }
}
