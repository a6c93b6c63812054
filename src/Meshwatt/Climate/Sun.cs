using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.Climate;

/// <summary>The direction of the sun as a unit vector, and its strength above the air in W/m².</summary>
internal readonly record struct Sun(double East, double North, double Up, double Strength)
{
    private const double SolarConstant = 1367;

    /// <summary>Less light than this, in W/m², may be twilight or a sensor's error.</summary>
    private const double Daylight = 5;

    /// <summary>The angle from straight overhead, in radians.</summary>
    public double Zenith => Math.Acos(Math.Clamp(Up, -1, 1));

    /// <summary>The diffuse part of sunshine on level ground, by the correlation of Erbs and others (1982).</summary>
    public double DiffuseIn(double global) =>
        global
        * (global / (Strength * Up)) switch
        {
            <= 0.22 and var k => 1 - (0.09 * k),
            <= 0.8 and var k => 0.9511 + (k * (-0.1604 + (k * (4.388 + (k * (-16.638 + (k * 12.336))))))),
            _ => 0.165,
        };

    /// <summary>
    /// The sun of a row. Where the row is a mean and holds sunrise or sunset, that is the sun in the middle of its lit part.
    /// </summary>
    public static Sun Of(WeatherYear year, LocalDateTime slot)
    {
        var (hourAngle, declination, distance) = Orbit(year, slot);
        var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(year.Latitude));
        var (sinDeclination, cosDeclination) = Math.SinCos(declination);
        var sunset = Math.Acos(Math.Clamp(-sinLatitude * sinDeclination / (cosLatitude * cosDeclination), -1, 1));
        var half = year.IsSampled || sunset == Math.PI ? 0 : year.StepHours * Math.PI / 24;
        var (from, to) = (Math.Max(hourAngle - half, -sunset), Math.Min(hourAngle + half, sunset));
        var (sinHour, cosHour) = Math.SinCos(from < to ? (from + to) / 2 : hourAngle);
        return new(
            -cosDeclination * sinHour,
            (cosLatitude * sinDeclination) - (sinLatitude * cosDeclination * cosHour),
            (sinLatitude * sinDeclination) + (cosLatitude * cosDeclination * cosHour),
            SolarConstant / (distance * distance)
        );
    }

    /// <summary>
    /// The hours by which the middle of the rows' daylight follows solar noon, which is near 0 if their clock and longitude are right.
    /// Cloud hardly moves it, since it counts lit rows and not their energy. Null where the rows show no day and night.
    /// </summary>
    public static double? Lag(WeatherYear year)
    {
        double[] angles =
        [
            .. year.Rows.Where(row => row.Global > Daylight || row.Diffuse > Daylight).Select(row => Orbit(year, row.Slot).HourAngle),
        ];
        var (sin, cos) = (angles.Sum(Math.Sin), angles.Sum(Math.Cos));
        return double.Hypot(sin, cos) > 0.1 * angles.Length ? Math.Atan2(sin, cos) * 12 / Math.PI : null;
    }

    /// <summary>
    /// The Astronomical Almanac's short formulas, for the middle of a row. Angles are in radians, the distance in astronomical units.
    /// </summary>
    private static (double HourAngle, double Declination, double Distance) Orbit(WeatherYear year, LocalDateTime slot)
    {
        var hours = ((year.DelayMinutes + (year.StepMinutes / 2.0)) / 60) - year.UtcOffset;
        var days = slot.InUtc().ToInstant().ToJulianDate() - 2451545 + (hours / 24);
        var anomaly = double.DegreesToRadians(357.528 + (0.9856003 * days));
        var longitude = double.DegreesToRadians(
            280.460 + (0.9856474 * days) + (1.915 * Math.Sin(anomaly)) + (0.020 * Math.Sin(2 * anomaly))
        );
        var obliquity = double.DegreesToRadians(23.439 - (0.0000004 * days));
        var rightAscension = Math.Atan2(Math.Cos(obliquity) * Math.Sin(longitude), Math.Cos(longitude));
        var siderealTime = double.DegreesToRadians(280.46062 + (360.98564737 * days) + year.Longitude);
        return (
            Math.IEEERemainder(siderealTime - rightAscension, Math.Tau),
            Math.Asin(Math.Sin(obliquity) * Math.Sin(longitude)),
            1.00014 - (0.01671 * Math.Cos(anomaly))
        );
    }
}
