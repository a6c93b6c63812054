using Meshwatt.Domain;

namespace Meshwatt.Modeling.Commitment;

/// <summary>Where a running unit can work, per kW of its size: in any one of several convex parts, each given by its corners.</summary>
internal sealed record Envelope(IReadOnlyList<IReadOnlyList<Corner>> Parts)
{
    public double MostLoad => Parts.Max(part => part.Max(corner => corner.Load));

    public double LeastLoad => Parts.Min(part => part.Min(corner => corner.Load));

    public Envelope Hull =>
        new([
            [.. Parts.SelectMany(part => part).Distinct()],
        ]);

    public static Envelope Of(OperatingRegion region, double unitKw) =>
        new([
            .. region
                .ConvexParts()
                .Select(part => part.Select(corner => new Corner(corner.Kw / unitKw, corner.HeatKw / unitKw, 0)).ToList()),
        ]);

    /// <summary>
    /// A fuel curve. Where fuel costs something, the optimiser keeps to the lower edge of a part by itself, so only a falling slope starts
    /// another.
    /// </summary>
    public static Envelope Of(Curve fuel, bool isFuelDear)
    {
        List<List<Corner>> parts =
        [
            [],
        ];
        foreach (var corner in fuel.Points.Select(point => new Corner(point.X, 0, point.Y)))
        {
            if (parts[^1] is [.., var before, var last] && (!isFuelDear || Slope(last, corner) < Slope(before, last) - 1e-9))
            {
                parts.Add([last]);
            }

            parts[^1].Add(corner);
        }

        return new(parts);

        static double Slope(Corner from, Corner to) => (to.Fuel - from.Fuel) / (to.Load - from.Load);
    }
}

internal readonly record struct Corner(double Load, double Heat, double Fuel);
