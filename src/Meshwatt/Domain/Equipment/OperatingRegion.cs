namespace Meshwatt.Domain;

/// <summary>The power and heat that one running unit can give together: a polygon that need not be convex, or a line.</summary>
/// <param name="Corners">In order round it, either way.</param>
internal sealed record OperatingRegion(IReadOnlyList<(double Kw, double HeatKw)> Corners)
{
    public double MostKw => Corners.Max(corner => corner.Kw);

    /// <summary>Whether two sides that are not neighbours meet.</summary>
    public bool CrossesItself
    {
        get
        {
            var (ring, n) = (Corners, Corners.Count);
            bool AreApart(int i, int j) => j > i + 1 && (j + 1) % n != i;
            bool SidesMeet(int i, int j) => Meet(ring[i], ring[(i + 1) % n], ring[j], ring[(j + 1) % n]);
            var sides = Enumerable.Range(0, n);
            return !IsLine && sides.Any(i => sides.Any(j => AreApart(i, j) && SidesMeet(i, j)));
        }
    }

    private bool IsLine => Corners.All(a => Corners.All(b => Turn(Corners[0], a, b) == 0));

    /// <summary>Convex polygons that make it up: its ears are cut off, and neighbours joined again wherever they stay convex.</summary>
    public IReadOnlyList<IReadOnlyList<(double Kw, double HeatKw)>> ConvexParts()
    {
        List<(double Kw, double HeatKw)> ring = [.. Corners];
        var twiceSignedArea = ring.Select((corner, i) => (corner.Kw * At(ring, i + 1).HeatKw) - (At(ring, i + 1).Kw * corner.HeatKw)).Sum();
        if (twiceSignedArea < 0)
        {
            ring.Reverse();
        }

        var parts = new List<List<(double Kw, double HeatKw)>>();
        while (!IsLine && !IsConvex(ring))
        {
            var ear = Enumerable.Range(0, ring.Count).First(i => IsEar(ring, i));
            if (Turn(At(ring, ear - 1), ring[ear], At(ring, ear + 1)) > 0)
            {
                parts.Add([At(ring, ear - 1), ring[ear], At(ring, ear + 1)]);
            }

            ring.RemoveAt(ear);
        }

        parts.Add(ring);
        while (true)
        {
            var pairs = parts.SelectMany((a, i) => parts.Skip(i + 1).Select(b => (a, b, Both: Joined(a, b))));
            var (first, second, both) = pairs.FirstOrDefault(pair => pair.Both is not null);
            if (both is null)
            {
                return parts;
            }

            parts = [.. parts.Where(part => part != first && part != second), both];
        }
    }

    private static (double Kw, double HeatKw) At(List<(double Kw, double HeatKw)> ring, int index) =>
        ring[(index + ring.Count) % ring.Count];

    /// <summary>1 for a turn to the left, −1 to the right, and 0 for none.</summary>
    private static int Turn((double X, double Y) a, (double X, double Y) b, (double X, double Y) c)
    {
        var (left, right) = ((b.X - a.X) * (c.Y - a.Y), (b.Y - a.Y) * (c.X - a.X));
        return Math.Abs(left - right) <= 1e-12 * (Math.Abs(left) + Math.Abs(right)) ? 0 : Math.Sign(left - right);
    }

    private static bool Meet((double X, double Y) a, (double X, double Y) b, (double X, double Y) c, (double X, double Y) d) =>
        Turn(a, b, c) * Turn(a, b, d) <= 0
        && Turn(c, d, a) * Turn(c, d, b) <= 0
        && Math.Max(a.X, b.X) >= Math.Min(c.X, d.X)
        && Math.Max(c.X, d.X) >= Math.Min(a.X, b.X)
        && Math.Max(a.Y, b.Y) >= Math.Min(c.Y, d.Y)
        && Math.Max(c.Y, d.Y) >= Math.Min(a.Y, b.Y);

    private static bool IsConvex(List<(double Kw, double HeatKw)> ring) =>
        Enumerable.Range(0, ring.Count).All(i => Turn(At(ring, i - 1), ring[i], At(ring, i + 1)) >= 0);

    private static bool IsEar(List<(double Kw, double HeatKw)> ring, int i)
    {
        var (a, b, c) = (At(ring, i - 1), ring[i], At(ring, i + 1));
        return Turn(a, b, c) == 0
            || (
                Turn(a, b, c) > 0
                && !ring.Except([a, b, c]).Any(other => Turn(a, b, other) >= 0 && Turn(b, c, other) >= 0 && Turn(c, a, other) >= 0)
            );
    }

    /// <summary>Two polygons as one, where they share a side and are convex together.</summary>
    private static List<(double Kw, double HeatKw)>? Joined(List<(double Kw, double HeatKw)> a, List<(double Kw, double HeatKw)> b)
    {
        for (var i = 0; i < a.Count; i++)
        {
            if (b.IndexOf(a[i]) is >= 0 and var j && At(b, j - 1) == At(a, i + 1))
            {
                List<(double Kw, double HeatKw)> both =
                [
                    .. a.Take(i + 1),
                    .. Enumerable.Range(j + 1, b.Count - 2).Select(k => At(b, k)),
                    .. a.Skip(i + 1),
                ];
                return IsConvex(both) ? both : null;
            }
        }

        return null;
    }
}
