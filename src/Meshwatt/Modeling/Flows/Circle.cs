using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Flows;

/// <summary>
/// Keeps p² + q² within a radius, by a regular polygon inside the circle whose sides are added as they are crossed.
/// It has corners on both axes, and gives up at most 0.12% between them.
/// </summary>
internal sealed class Circle : Rule
{
    /// <summary>The polygon lies outside this share of the radius.</summary>
    public const double Inside = 0.998;

    private const int Sides = 64;
    private const double Sector = 2 * Math.PI / Sides;

    private readonly Family family;
    private readonly Linear p;
    private readonly Linear q;
    private readonly Linear radius;
    private readonly double[] margins;

    private Circle(Family family, Linear p, Linear q, Linear radius, int steps)
    {
        (this.family, this.p, this.q, this.radius) = (family, p, q, radius);
        margins = new double[steps];
    }

    public override IEnumerable<Linear> Data => [p, q, radius, margins];

    public static Circle Require(Block block, Family family, Linear p, Linear q, Linear radius)
    {
        var circle = new Circle(family, p, q, radius, block.Steps);
        block.Require(circle, radius);
        return circle;
    }

    /// <summary>Keeps a step further inside than the point is, by a share of the radius.</summary>
    public void Tighten(Point point, int step, double share) => margins[step] = Math.Max(margins[step], 1 - (Reach(point, step).Distance / point[radius, step])) + share;

    public override void Separate(Point point, double accuracy, List<Row> rows)
    {
        for (var step = 0; step < margins.Length; step++)
        {
            var (x, y, most) = (point[p, step], point[q, step], (1 - margins[step]) * point[radius, step]);
            if (Math.Sqrt((x * x) + (y * y)) > Inside * most && Reach(point, step) is var (distance, angle) && distance > most + Tolerance.Zero)
            {
                var apothem = (1 - margins[step]) * Math.Cos(Sector / 2);
                rows.Add(point.Block.RowOf(family, step, double.NegativeInfinity, 0, (p, Math.Cos(angle)), (q, Math.Sin(angle)), (radius, -apothem)));
            }
        }
    }

    /// <summary>The radius of the polygon that passes through the point, and the direction in which its side there faces.</summary>
    private (double Distance, double Angle) Reach(Point point, int step)
    {
        var (x, y) = (point[p, step], point[q, step]);
        var angle = (Math.Floor(Math.Atan2(y, x) / Sector) + 0.5) * Sector;
        return (((x * Math.Cos(angle)) + (y * Math.Sin(angle))) / Math.Cos(Sector / 2), angle);
    }
}
