using Meshwatt.Results;

namespace Meshwatt.Studies.Batches;

/// <summary>An order for the points of a sweep in which each follows a near one, so that it starts from a design like its own.</summary>
internal static class Tour
{
    /// <summary>
    /// From the first point on, always to the nearest that is left.
    /// Each key's range counts as 1, and so does a change of any value that is no number.
    /// </summary>
    /// <param name="points">Each sets the same keys in the same order.</param>
    public static int[] Through(IReadOnlyList<IReadOnlyList<Setting>> points)
    {
        var distances = points[0].Select((_, key) => DistanceAlong([.. points.Select(point => point[key])])).ToList();
        var (tour, left) = (new int[points.Count], Enumerable.Range(1, points.Count - 1).ToList());
        for (var stop = 1; stop < tour.Length; stop++)
        {
            var from = tour[stop - 1];
            tour[stop] = left.MinBy(to => Math.Round(distances.Sum(distance => distance(from, to)), 9));
            left.Remove(tour[stop]);
        }

        return tour;
    }

    private static Func<int, int, double> DistanceAlong(Setting[] values)
    {
        var numbers = Array.ConvertAll(values, value => value.Number);
        return Array.TrueForAll(numbers, number => number is not null) && numbers.Max() - numbers.Min() is > 0 and var range
            ? (from, to) => Math.Abs(numbers[from]!.Value - numbers[to]!.Value) / range
            : (from, to) => values[from].Text == values[to].Text ? 0 : 1;
    }
}
