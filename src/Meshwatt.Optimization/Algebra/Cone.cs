namespace Meshwatt.Optimization;

/// <summary>In every step, First × Second ≥ X² + Y², and neither factor is negative: a rotated second-order cone.</summary>
public sealed record Cone(NamedGroup Group, Linear First, Linear Second, Linear X, Linear Y)
{
    /// <summary>Whether it is a limit that most solutions stay inside, so that it may be left out until one does not.</summary>
    public bool IsSeldomTight { get; init; }

    /// <summary>Whether its first factor must lie on it, as a loss must, and not merely inside.</summary>
    public bool IsEpigraph { get; init; }

    internal bool IsViolatedBy(Point point)
    {
        bool IsViolatedIn(int step) =>
            double.Hypot(point[X, step], point[Y, step]) > Math.Sqrt(point[First, step] * point[Second, step]) + Tolerance.Zero;
        return Enumerable.Range(0, point.Block.Steps).Any(IsViolatedIn);
    }
}
