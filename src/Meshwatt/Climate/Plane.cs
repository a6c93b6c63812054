using Meshwatt.Domain;

namespace Meshwatt.Climate;

/// <summary>A tilted surface under the sky of Perez and others (1990).</summary>
/// <param name="Tilt">Degrees from level.</param>
/// <param name="Azimuth">The compass bearing that it faces, in degrees.</param>
/// <param name="Albedo">The share of light that the ground reflects.</param>
internal sealed record Plane(double Tilt, double Azimuth, double Albedo)
{
    /// <summary>
    /// For each class of sky, up to a clearness: the terms of the circumsolar brightening, then of the horizon brightening.
    /// </summary>
    private static readonly (double Clearness, double[] Terms)[] Skies =
    [
        (1.065, [-0.008, 0.588, -0.062, -0.060, 0.072, -0.022]),
        (1.230, [0.130, 0.683, -0.151, -0.019, 0.066, -0.029]),
        (1.500, [0.330, 0.487, -0.221, 0.055, -0.064, -0.026]),
        (1.950, [0.568, 0.187, -0.295, 0.109, -0.152, -0.014]),
        (2.800, [0.873, -0.392, -0.362, 0.226, -0.462, 0.001]),
        (4.500, [1.132, -1.237, -0.412, 0.288, -0.823, 0.056]),
        (6.200, [1.060, -1.600, -0.359, 0.264, -1.127, 0.131]),
        (double.PositiveInfinity, [0.678, -0.327, -0.250, 0.156, -1.377, 0.251]),
    ];

    public Light LightIn(WeatherYear year, WeatherRow row)
    {
        if (row is { Global: 0, Beam: 0, Diffuse: 0 })
        {
            return default;
        }

        var sun = Sun.Of(year, row.Slot);
        var (sinTilt, cosTilt) = Math.SinCos(double.DegreesToRadians(Tilt));
        var (east, north) = Math.SinCos(double.DegreesToRadians(Azimuth));
        var facing = sun.Up <= 0 ? 0 : Math.Clamp((sinTilt * ((east * sun.East) + (north * sun.North))) + (cosTilt * sun.Up), 0, 1);
        var (circumsolar, horizon) = sun.Up > 0 && row.Diffuse > 0 ? Brightening(sun, row) : (0, 0);
        var sky =
            ((1 - circumsolar) * (1 + cosTilt) / 2)
            + (circumsolar * facing / Math.Max(sun.Up, Math.Cos(double.DegreesToRadians(85))))
            + (horizon * sinTilt);
        return new(row.Beam * facing, (row.Diffuse * Math.Max(sky, 0)) + (row.Global * Albedo * (1 - cosTilt) / 2), facing);
    }

    private static (double Circumsolar, double Horizon) Brightening(Sun sun, WeatherRow row)
    {
        var zenith = sun.Zenith;
        var slant = 1.041 * zenith * zenith * zenith;
        var clearness = (1 + (row.Beam / row.Diffuse) + slant) / (1 + slant);

        // The air mass of Kasten and Young (1989).
        var airMass = 1 / (sun.Up + (0.50572 * Math.Pow(96.07995 - double.RadiansToDegrees(zenith), -1.6364)));
        var brightness = row.Diffuse * airMass / sun.Strength;
        var f = Array.Find(Skies, sky => clearness <= sky.Clearness).Terms;
        return (Math.Max(0, f[0] + (f[1] * brightness) + (f[2] * zenith)), f[3] + (f[4] * brightness) + (f[5] * zenith));
    }
}

/// <summary>The light on a plane.</summary>
/// <param name="Direct">From the sun's disc, in W/m².</param>
/// <param name="Scattered">From the sky and the ground, in W/m².</param>
/// <param name="Facing">The cosine of the angle at which the direct light strikes.</param>
internal readonly record struct Light(double Direct, double Scattered, double Facing)
{
    private const double GlassIndex = 1.526;

    public double Total => Direct + Scattered;

    /// <summary>The light less the direct part that a glass cover reflects beyond what it would head on, by Fresnel's equations.</summary>
    public double BehindGlass => (Direct * Passes(Facing) / Passes(1)) + Scattered;

    private static double Passes(double outside)
    {
        var inside = Math.Sqrt(1 - ((1 - (outside * outside)) / (GlassIndex * GlassIndex)));
        var across = (outside - (GlassIndex * inside)) / (outside + (GlassIndex * inside));
        var along = (inside - (GlassIndex * outside)) / (inside + (GlassIndex * outside));
        return 1 - (((across * across) + (along * along)) / 2);
    }
}
