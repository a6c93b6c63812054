namespace Meshwatt.Optimization.Decomposition;

/// <summary>How far each shared column may move in one step. A column that keeps pressing one way gets more room, and one that swings gets less.</summary>
internal sealed class Box(Problem problem, double share)
{
    private readonly double[] radius = [.. problem.Details.Select(detail => detail.Role is SharedRole.Choice or SharedRole.Count ? double.PositiveInfinity : share * detail.Scale)];
    private readonly int[] pressed = new int[problem.Details.Count];
    private int widened;

    public Region Around(double[] centre, Region region) =>
        region.With(centre.Select((value, column) => new Restriction(column, value - radius[column], value + radius[column])));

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
            var move = to[column] - from[column];
            var side = Math.Abs(move) >= 0.99 * radius[column] ? Math.Sign(move) : 0;
            if (achieved > 0)
            {
                radius[column] *= side != 0 && side == pressed[column] ? Tune.Grow : side * pressed[column] < 0 ? Tune.Swing : 1;
                pressed[column] = side;
            }
            else
            {
                radius[column] *= achieved < -1 ? Tune.Bad : Tune.Null;
            }
        }
    }
}

internal static class Tune
{
    public static double Get(string name, double value) => Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;

    public static readonly double Grow = Get("GROW", 2);
    public static readonly double Swing = Get("SWING", 0.6);
    public static readonly double Bad = Get("BAD", 0.5);
    public static readonly double Null = Get("NULL", 0.8);
    public static readonly bool Trace = Get("TRACE", 0) > 0;
}
