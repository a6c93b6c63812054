namespace Meshwatt.Domain;

/// <summary>Straight lines through points, level before the first and after the last.</summary>
public sealed record Curve
{
    internal Curve(IReadOnlyList<(double X, double Y)> points) => Points = points;

    /// <summary>In rising order of X.</summary>
    public IReadOnlyList<(double X, double Y)> Points { get; internal init; }

    public double At(double x)
    {
        var (x0, y0) = Points[0];
        foreach (var (x1, y1) in Points)
        {
            if (x < x1)
            {
                return x <= x0 ? y0 : y0 + ((y1 - y0) * (x - x0) / (x1 - x0));
            }

            (x0, y0) = (x1, y1);
        }

        return y0;
    }
}
