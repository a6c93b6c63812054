namespace Meshwatt.Modeling.Demand;

/// <summary>
/// The share of office work that is lost at a temperature, by Seppänen, Fisk and Lei (2006), in straight segments.
/// The loss is convex only below 31.2 °C, so the first and last segments run on beyond the corners.
/// </summary>
internal static class Productivity
{
    private const double First = 10,
        Last = 31,
        Width = 0.5;

    public static double Loss(double celsius)
    {
        var corner = Corner(celsius);
        return OnCurve(corner) + (Slope(corner) * (celsius - corner));
    }

    /// <summary>The segments between two temperatures, from the colder on: the degrees in each, and the loss per degree.</summary>
    public static List<(double Width, double Slope)> Segments(double low, double high)
    {
        var segments = new List<(double, double)>();
        for (var from = low; from < high; )
        {
            var corner = Corner(from);
            var to = corner + Width >= Last ? high : Math.Min(high, corner + Width);
            segments.Add((to - from, Slope(corner)));
            from = to;
        }

        return segments;
    }

    private static double Corner(double celsius) => Math.Clamp(Math.Floor(celsius / Width) * Width, First, Last - Width);

    private static double Slope(double corner) => (OnCurve(corner + Width) - OnCurve(corner)) / Width;

    private static double OnCurve(double t) => 1 - ((0.1647524 * t) - (0.0058274 * t * t) + (0.0000623 * t * t * t) - 0.4685328);
}
