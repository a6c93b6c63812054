namespace Meshwatt.Domain;

/// <summary>Consecutive steps over which storage ends where it began.</summary>
public sealed record Stretch
{
    internal Stretch(int first, int count, double weight, IReadOnlyList<int> members) =>
        (First, Count, Weight, Members) = (first, count, weight, members);

    /// <summary>Its first step of the horizon.</summary>
    public int First { get; internal init; }

    /// <summary>The number of steps.</summary>
    public int Count { get; internal init; }

    /// <summary>How many times it counts.</summary>
    public double Weight { get; internal init; }

    /// <summary>The first steps of the days that it stands for; only <see cref="First"/> for a real day or the whole horizon.</summary>
    public IReadOnlyList<int> Members { get; internal init; }

    /// <summary>
    /// Whether it is a medoid, which has its own day's shape and its members' mean total, and not their mean in every step.
    /// </summary>
    public bool KeepsShape { get; internal init; }

    internal double[] Values(Series series, int offset, int count) =>
        KeepsShape && !series.IsConstant ? Shaped(series)[offset..(offset + count)] : Mean(series, offset, count);

    /// <summary>
    /// Moves its own day toward the members' highest or lowest value in each step until it has their total, so that no value is invented.
    /// </summary>
    private double[] Shaped(Series series)
    {
        double[] own = [.. Enumerable.Range(First, Count).Select(step => series[step])];
        var missing = Mean(series, 0, Count).Sum() - own.Sum();
        double Extreme(int i) => missing > 0 ? Members.Max(first => series[first + i]) : Members.Min(first => series[first + i]);
        double[] room = [.. own.Select((value, i) => Extreme(i) - value)];
        var total = room.Sum();
        var share = total == 0 ? 0 : Math.Clamp(missing / total, 0, 1);
        return [.. own.Zip(room, (value, toward) => value + (share * toward))];
    }

    private double[] Mean(Series series, int offset, int count)
    {
        var values = new double[count];
        for (var i = 0; i < count; i++)
        {
            var sum = 0.0;
            for (var member = 0; member < Members.Count; member++)
            {
                sum += series[Members[member] + offset + i];
            }

            values[i] = series.IsConstant ? series.Min : sum / Members.Count;
        }

        return values;
    }
}
