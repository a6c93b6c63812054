using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.Climate;

/// <summary>A building's loads in each step, for each kW of its lights and equipment at their busiest.</summary>
internal sealed class BuildingProfile
{
    /// <summary>The COP at which a meter counts cooling, as in the reference buildings' data.</summary>
    public const double ChillerCop = 4.545;

    /// <summary>Sunshine counts toward cooling as this many °C for each W/m².</summary>
    private const double SunDegrees = 0.005;

    public BuildingProfile(BuildingType type, Timeline timeline, Weather weather, Func<LocalDate, bool> isHoliday)
    {
        var sun = weather.Lay(row => row.Global);
        (Power, Meter, Heat, Cooling) = (
            new double[timeline.Steps],
            new double[timeline.Steps],
            new double[timeline.Steps],
            new double[timeline.Steps]
        );
        for (var step = 0; step < timeline.Steps; step++)
        {
            var (clock, air) = (timeline[step], weather.OutdoorC[step]);
            var day = type.Days[isHoliday(clock.Date) ? 2 : Math.Max(clock.DayOfWeek - IsoDayOfWeek.Friday, 0)];
            var isHighSummer = weather.Year.Latitude < 0 ? clock.Month is 1 or 2 : clock.Month is 7 or 8;
            var season = isHighSummer ? type.Vacation : 1;
            var use = season * (day[clock.Hour] - '0') / 9;
            var rise = season * Math.Max(day[clock.Hour] - day[(clock.Hour + 23) % 24], 0) / 9;
            var plugs = double.Lerp(type.Idle, 1, use);
            Heat[step] = type.Heat.At(type.Heat.BalanceC - air, use, rise, plugs);
            Cooling[step] = type.Cooling.At(air + (SunDegrees * sun[step]) - type.Cooling.BalanceC, use, rise, plugs);
            Power[step] = plugs + type.WinterPower.At(type.WinterPower.BalanceC - air, use, rise, plugs);
            Meter[step] = Power[step] + (Cooling[step] / ChillerCop);
        }
    }

    /// <summary>Electricity without that of cooling.</summary>
    public double[] Power { get; }

    /// <summary>Electricity with that of cooling.</summary>
    public double[] Meter { get; }

    public double[] Heat { get; }

    public double[] Cooling { get; }
}
