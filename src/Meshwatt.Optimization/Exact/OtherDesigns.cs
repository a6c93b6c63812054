namespace Meshwatt.Optimization.Exact;

/// <summary>
/// Splits off the designs that differ from one in some integer. The relaxation's best design may fail an exact check, or cost more once it passes,
/// and no cut then moves the search on to the next best.
/// </summary>
internal static class OtherDesigns
{
    /// <summary>Parts that do not overlap, and that together hold every design in a range but the given one.</summary>
    /// <param name="integers">The range of each integer decision, and its value in the design.</param>
    /// <param name="purchases">The switches among them.</param>
    public static IEnumerable<Restriction[]> Than(
        IEnumerable<(Restriction Range, double Value)> integers,
        IReadOnlyList<Purchase> purchases
    )
    {
        var held = new List<Restriction>();
        foreach (var ((column, lower, upper), value) in integers)
        {
            var unbought = purchases
                .Where(purchase => purchase.Switch == column)
                .Select(purchase => Restriction.AtMost(purchase.Amount, 0))
                .ToList();
            if (value + 1 <= upper)
            {
                yield return [.. held, Restriction.AtLeast(column, value + 1)];
            }

            if (value - 1 >= lower)
            {
                yield return [.. held, Restriction.AtMost(column, value - 1), .. unbought];
            }

            held.Add(Restriction.Exactly(column, value));
            held.AddRange(value == 0 ? unbought : []);
        }
    }
}
