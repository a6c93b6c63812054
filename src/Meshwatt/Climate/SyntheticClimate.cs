using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.Climate;

/// <summary>Makes a year of weather from a few figures, the same on every run and machine.</summary>
/// <param name="Latitude">Degrees north.</param>
/// <param name="Longitude">Degrees east.</param>
/// <param name="UtcOffset">The hours by which standard time is ahead of UTC.</param>
internal sealed record SyntheticClimate(double Latitude, double Longitude, double UtcOffset)
{
    private const int Days = 365;
    private const double DarkestDay = 0.12;

    /// <summary>The mean temperature of the coldest month.</summary>
    public double WinterC { get; init; } = Math.Round(MeanC(Latitude) - (0.27 * Math.Abs(Latitude)));

    /// <summary>The mean temperature of the warmest month.</summary>
    public double SummerC { get; init; } = Math.Round(MeanC(Latitude) + (0.27 * Math.Abs(Latitude)));

    public double DailySwingC { get; init; } = 9;

    public double WindSpeed { get; init; } = 3.5;

    /// <summary>The year's sunshine on level ground; by default 70% of a cloudless year's.</summary>
    public double? SunKwhPerM2 { get; init; }

    /// <summary>The weather. Where the sunshine asked for is beyond what the latitude allows, it has the nearest that is not.</summary>
    public WeatherYear Generate()
    {
        var year = new WeatherYear
        {
            Kind = "synthetic weather",
            Latitude = Latitude,
            Longitude = Longitude,
            UtcOffset = UtcOffset,
            LocalOffset = UtcOffset,
            IsSynthetic = true,
        };
        LocalDateTime[] slots = [.. Enumerable.Range(0, Days * 24).Select(hour => new LocalDateTime(2017, 1, 1, 0, 0).PlusHours(hour))];
        Sun[] suns = [.. slots.Select(slot => Sun.Of(year, slot))];
        var clearness = Clearness([.. suns.Chunk(24).Select(day => day.Sum(ClearSky) / 1000)]);
        var (air, wind) = (Temperatures(slots), Winds());
        return year with
        {
            Rows =
            [
                .. slots.Select((slot, hour) => Row(slot, suns[hour], clearness[hour / 24] * ClearSky(suns[hour]), air[hour], wind[hour])),
            ],
        };
    }

    private static double MeanC(double latitude) => 27 - (0.0085 * latitude * latitude);

    /// <summary>Haurwitz's sunshine on level ground under a clear sky, in W/m².</summary>
    private static double ClearSky(Sun sun) => sun.Up > 0 ? 1098 * sun.Up * Math.Exp(-0.057 / sun.Up) : 0;

    private static WeatherRow Row(LocalDateTime slot, Sun sun, double global, double air, double wind)
    {
        if (global <= 0)
        {
            return new(slot, 0, 0, 0, air, wind);
        }

        var diffuse = sun.DiffuseIn(global);
        return new(slot, global, (global - diffuse) / sun.Up, diffuse, air, wind);
    }

    /// <summary>Values of mean 0 and variance 1, each of which keeps a share of the one before.</summary>
    private static double[] Autoregressive(int count, double autocorrelation, ulong seed)
    {
        double Uniform() => ((seed = unchecked((seed * 6364136223846793005) + 1442695040888963407)) >> 11) / (double)(1UL << 53);
        var values = new double[count];
        for (var i = 1; i < count; i++)
        {
            values[i] =
                (autocorrelation * values[i - 1])
                + (Math.Sqrt(1 - (autocorrelation * autocorrelation)) * 2 * (Uniform() + Uniform() + Uniform() - 1.5));
        }

        return values;
    }

    /// <summary>Spells of days, with a mean of 0 in each month so that the months keep their climate.</summary>
    private static double[] DailyAnomalies(double autocorrelation, ulong seed) =>
        [
            .. Autoregressive(Days, autocorrelation, seed)
                .Index()
                .GroupBy(day => new LocalDate(2017, 1, 1).PlusDays(day.Index).Month, day => day.Item)
                .SelectMany(month => month.Select(value => value - month.Average())),
        ];

    /// <summary>From −1 in the depth of winter to 1 at the height of summer.</summary>
    private double Season(double day) => (Latitude < 0 ? 1 : -1) * Math.Cos(Math.Tau * (day - 22) / Days);

    /// <summary>Each day's share of a clear sky's sunshine: most days near one end or the other, and summer's clearer.</summary>
    private double[] Clearness(double[] clearDays)
    {
        var spells = DailyAnomalies(0.3, 1);
        var target = SunKwhPerM2 ?? 0.7 * clearDays.Sum();
        double[] Shares(double bias) =>
            [
                .. spells.Select(
                    (spell, day) => DarkestDay + ((1.05 - DarkestDay) / (1 + Math.Exp(-bias - (1.7 * spell) - (0.4 * Season(day)))))
                ),
            ];
        var (low, high) = (-20.0, 20.0);
        while (high - low > 1e-9)
        {
            var middle = (low + high) / 2;
            (low, high) = Shares(middle).Zip(clearDays, (share, kwh) => share * kwh).Sum() < target ? (middle, high) : (low, middle);
        }

        return Shares(low);
    }

    private double[] Temperatures(LocalDateTime[] slots)
    {
        var spells = DailyAnomalies(0.65, 2);
        var (mean, range) = ((SummerC + WinterC) / 2, SummerC - WinterC);
        var warmestHour = 14.5 + UtcOffset - (Longitude / 15);
        return
        [
            .. slots.Select(
                (slot, hour) =>
                {
                    var spell = double.Lerp(spells[hour / 24], spells[((hour / 24) + 1) % Days], slot.Hour / 24.0);

                    // A month's mean falls 2% short of the season's peak. Warm and cold spells are stronger inland, and in winter.
                    var season = Season(hour / 24.0);
                    return mean
                        + (1.02 * range / 2 * season)
                        + (spell * (1.2 + (range * (0.12 - (0.04 * season)))))
                        + (DailySwingC / 2 * Math.Cos(Math.Tau * (slot.Hour + 0.5 - warmestHour) / 24));
                }
            ),
        ];
    }

    /// <summary>Speeds with Rayleigh's distribution.</summary>
    private double[] Winds()
    {
        double[] speeds = [.. Autoregressive(Days * 24, 0.93, 3).Zip(Autoregressive(Days * 24, 0.93, 4), double.Hypot)];
        var scale = WindSpeed / speeds.Average();
        return [.. speeds.Select(speed => speed * scale)];
    }
}
