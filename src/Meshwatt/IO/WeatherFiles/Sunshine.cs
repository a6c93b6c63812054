using Meshwatt.Climate;
using Meshwatt.Domain;

namespace Meshwatt.IO.WeatherFiles;

/// <summary>
/// Holds a file's irradiance against the sun at its place. Each of these faults would change every solar yield without a sign.
/// </summary>
internal static class Sunshine
{
    /// <summary>Light in W/m² that no twilight gives, and that every day with a high sun does.</summary>
    private const double Lit = 20;

    /// <param name="file">What messages call it.</param>
    /// <param name="year">With all three kinds of irradiance.</param>
    /// <returns>A warning, if there is one.</returns>
    public static string? Check(string file, WeatherYear year)
    {
        var lit = year.Rows.Where(row => row.Global > Lit).ToList();
        if (lit.Count == 0)
        {
            return !year.Rows.Any(row => Sun.Of(year, row.Slot).Up > 0.3)
                ? null
                : Invariant($"its sunshine is never above {year.Rows.Max(row => row.Global):0.##} W/m², ")
                    + "so panels yield next to nothing; if it is in another unit, convert the columns to W/m²";
        }

        int AtNight(WeatherYear place) => lit.Count(row => Sun.Of(place, row.Slot).Up < -0.05);
        if (AtNight(year) is var dark && dark > 0.02 * lit.Count && 10 * AtNight(year with { Latitude = -year.Latitude }) < dark)
        {
            throw new BadInputException(
                file,
                1,
                Invariant($"its days are as long as in the other hemisphere, and not as at latitude {year.Latitude:0.##}; ")
                    + "mend the latitude's sign (south is negative)"
            );
        }

        var share =
            year.Rows.Sum(row => row.Diffuse + (row.Beam * Math.Max(Sun.Of(year, row.Slot).Up, 0))) / year.Rows.Sum(row => row.Global);
        var doubt =
            Invariant($"its direct and diffuse irradiance add up to {100 * share:0}% of its global, and yields follow those two; ")
            + "mend the columns, or empty the one that is wrong";
        return share is > 0.85 and < 1.15 ? null
            : share is > 0.5 and < 2 ? doubt
            : throw new BadInputException(file, 1, doubt);
    }
}
