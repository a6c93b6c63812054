namespace Meshwatt.Optimization.Benders.Core;

/// <summary>How far each shared column may move in one step. A column that keeps pressing one way gets more room, and one that swings gets less.</summary>
internal sealed class TrustRegion(Problem problem, double share)
{
    private const double Grow = 2;
    private const double AfterSwing = 0.6;
    private const double AfterBadStep = 0.5;
    private const double AfterIdleStep = 0.8;

    /// <summary>The parts of sums follow the other columns, so their box is only there to keep the master bounded.</summary>
    private const double PartRadius = 10;

    private readonly double[] radius =
    [
        .. problem.Details.Select(detail =>
            detail.Role switch
            {
                SharedRole.Auxiliary or SharedRole.Shortfall or SharedRole.IntegerTotal => double.PositiveInfinity,
                SharedRole.Allocation or SharedRole.Subtotal => PartRadius * detail.Scale,
                _ => share * detail.Scale,
            }
        ),
    ];

    private readonly int[] pressed = new int[problem.Details.Count];
    private int widened;

    public VariableBounds Around(double[] centre, VariableBounds bounds) =>
        bounds.With(centre.Select((value, column) => new BoundChange(column, value - radius[column], value + radius[column])));

    /// <summary>Widens the box, unless that has not helped for so long that it never will.</summary>
    public bool Widen()
    {
        for (var column = 0; column < radius.Length; column++)
        {
            radius[column] *= 2;
        }

        return ++widened < 60;
    }

    /// <param name="from">The centre.</param>
    /// <param name="to">The trial.</param>
    /// <param name="achieved">The saving, as a share of what the cuts promised.</param>
    public void Adapt(double[] from, double[] to, double achieved)
    {
        widened = 0;
        for (var column = 0; column < radius.Length; column++)
        {
            if (problem.Details[column].Role is SharedRole.Allocation or SharedRole.Subtotal)
            {
                continue;
            }

            var move = to[column] - from[column];
            var side = Math.Abs(move) >= 0.99 * radius[column] ? Math.Sign(move) : 0;
            if (achieved > 0)
            {
                radius[column] *=
                    side != 0 && side == pressed[column] ? Grow
                    : side * pressed[column] < 0 ? AfterSwing
                    : 1;
                pressed[column] = side;
            }
            else
            {
                radius[column] *= achieved < -1 ? AfterBadStep : AfterIdleStep;
            }
        }
    }
}
