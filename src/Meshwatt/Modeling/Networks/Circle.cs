using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Networks;

/// <summary>
/// Keeps p² + q² within a radius, by a regular polygon round the circle whose sides are added as they are crossed.
/// It cuts off no true flow, and allows less than a millionth more.
/// </summary>
internal sealed class Circle : LazyConstraint, IRewritable
{
    private const int Sides = 4096;
    private const double Sector = 2 * Math.PI / Sides;

    /// <summary>A back-off has this many sides to the left and to the right of the one that faces the point.</summary>
    private const int BackOffReach = 3;

    private readonly NamedGroup family;
    private readonly Linear p;
    private readonly Linear q;
    private readonly Linear radius;
    private readonly Linear squaredVoltage;

    private Circle(NamedGroup family, Linear p, Linear q, Linear radius, Linear squaredVoltage) =>
        (this.family, this.p, this.q, this.radius, this.squaredVoltage) = (family, p, q, radius, squaredVoltage);

    public override IEnumerable<Linear> Inputs => [p, q, radius, squaredVoltage];

    /// <summary>Whether bounds keep the reactive power finite without it.</summary>
    private bool IsBoxed { get; init; }

    /// <param name="block">The block.</param>
    /// <param name="family">Names the constraints.</param>
    /// <param name="p">The active power.</param>
    /// <param name="q">The reactive power.</param>
    /// <param name="radius">The rating.</param>
    /// <param name="squaredVoltage">For a constant rating of current, which is in kVA at 1 pu and grows with the voltage.</param>
    public static Circle Require(Block block, NamedGroup family, Linear p, Linear q, Linear radius, Linear? squaredVoltage = null)
    {
        var isBoxed = q.Terms.All(term => term.Columns.All(column => column < 0 || double.IsFinite(block.Model.Columns[column].Upper)));
        var circle = new Circle(family, p, q, radius, squaredVoltage ?? 1) { IsBoxed = isBoxed };
        block.Require(circle, radius);
        return circle;
    }

    /// <summary>Where nothing but the active power is left to choose, the circle is a range for it.</summary>
    public void RequireIn(Block block, Func<Linear, Linear> rewrite)
    {
        var (kw, kvar, kva, voltage) = (rewrite(p), rewrite(q), rewrite(radius), rewrite(squaredVoltage));
        var squaredRoom = kvar.IsConstant && kva.IsConstant && voltage.IsConstant ? (kva * kva * voltage) - (kvar * kvar) : -1;
        double[] most = [.. Enumerable.Range(0, block.Steps).Select(step => Math.Sqrt(squaredRoom.Constant(step)))];
        if (Array.Exists(most, double.IsNaN))
        {
            Require(block, family, kw, kvar, kva, voltage);
            return;
        }

        block.Require(family, kw <= most);
        block.Require(family, -kw <= most);
    }

    /// <summary>As a share of the radius.</summary>
    public double Loading(Point point, int step) => double.Hypot(point[p, step], point[q, step]) / point[RadiusNear(point, step), step];

    /// <summary>Constraints that keep a step further inside than the point is, by a share of the radius.</summary>
    public IEnumerable<Row> BackOff(Point point, int step, double share)
    {
        var (x, y, most) = (point[p, step], point[q, step], RadiusNear(point, step));
        var shrunk = Loading(point, step) - share;

        // The sides reach as far round as the point could slide along the first before it met the circle.
        var apart = Math.Sqrt(2 * Math.Min(share, 1)) / BackOffReach;
        return Enumerable
            .Range(-BackOffReach, (2 * BackOffReach) + 1)
            .Select(side => Side(point, step, Math.Atan2(y, x) + (side * apart), shrunk * most));
    }

    public override IEnumerable<Cone> Cones()
    {
        var corner = radius / Math.Cos(Sector / 2);
        var (first, second) = squaredVoltage.IsConstant ? (corner, corner * squaredVoltage) : (corner * corner, squaredVoltage);
        return [new(family, first, second, p, q) { IsSeldomTight = radius.IsConstant && IsBoxed }];
    }

    public override void Separate(Point point, double accuracy, List<Row> rows)
    {
        for (var step = 0; step < point.Block.Steps; step++)
        {
            var (x, y, rating) = (point[p, step], point[q, step], point[radius, step]);
            if ((x * x) + (y * y) <= rating * rating * point[squaredVoltage, step])
            {
                continue;
            }

            var (angle, most) = (Math.Round(Math.Atan2(y, x) / Sector) * Sector, RadiusNear(point, step));
            if ((x * Math.Cos(angle)) + (y * Math.Sin(angle)) > point[most, step] + Tolerance.Zero)
            {
                rows.Add(Side(point, step, angle, most));
            }
        }
    }

    private Row Side(Point point, int step, double angle, Linear distance) =>
        point.Block.RowOf(
            family,
            step,
            double.NegativeInfinity,
            0,
            (p, Math.Round(Math.Cos(angle), 12)),
            (q, Math.Round(Math.Sin(angle), 12)),
            (distance, -1)
        );

    /// <summary>
    /// The radius, with the voltage as the tangent to the square root at the nearest 0.001 pu, which lies on or above it.
    /// </summary>
    private Linear RadiusNear(Point point, int step)
    {
        if (squaredVoltage.IsConstant)
        {
            return radius;
        }

        var voltage = Math.Round(Math.Sqrt(point[squaredVoltage, step]), 3);
        return radius * ((voltage / 2) + (squaredVoltage / (2 * voltage)));
    }
}
