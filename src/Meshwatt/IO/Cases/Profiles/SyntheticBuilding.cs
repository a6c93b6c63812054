using System.Runtime.CompilerServices;
using Meshwatt.Climate;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Shapes;

namespace Meshwatt.IO.Cases.Profiles;

internal enum BuildingLoad
{
    Power,
    Meter,
    Heat,
    Cooling,
}

/// <summary>
/// One type of building on a case's timeline. Totals are those of a whole year, so a week in July keeps its place in the year's shape.
/// </summary>
internal sealed class SyntheticBuilding
{
    private const double UsualLatitude = 40;

    /// <summary>A month's heat or cooling is scaled at most this many times as much as the year's.</summary>
    private const double MostStretch = 2;

    /// <summary>The nodes of one case share their types and their weather.</summary>
    private static readonly ConditionalWeakTable<Binding, Setting> Settings = [];

    private readonly Setting setting;
    private readonly BuildingType type;
    private readonly BuildingProfile horizon;
    private readonly BuildingProfile year;

    private SyntheticBuilding(BuildingType type, Setting setting)
    {
        (this.type, this.setting) = (type, setting);
        horizon = new(type, setting.Horizon, setting.Weather, setting.Horizon.IsHoliday);
        year = setting.Year == setting.Horizon ? horizon : new(type, setting.Year, setting.YearWeather, setting.Horizon.IsHoliday);
    }

    /// <summary>Null where the case's time or weather has a mistake.</summary>
    public static SyntheticBuilding? Of(string name, Spot spot, Binding binding)
    {
        var type = BuildingType.Called(name)
            ?? throw new BadInputException(
                $"there is no building {Wording.Quote(name)}; {Wording.Choose(name, [.. BuildingType.All.Select(known => known.Name)])}"
            );
        if (binding.Timeline is not { } timeline || (binding.Weather is null && WeatherShape.IsIn(spot)))
        {
            return null;
        }

        var setting = Settings.GetValue(binding, _ => new(timeline, binding.Weather ?? UsualWeather(spot, binding)));
        if (setting.YearWeather.FirstUncovered is not null)
        {
            throw new BadInputException(
                "a building's totals are those of a year, but the weather covers only a part of one; use a whole year of weather"
            );
        }

        return setting.Buildings.TryGetValue(type.Name, out var building) ? building : setting.Buildings[type.Name] = new(type, setting);
    }

    /// <summary>How a load is scaled in each month, to reach the year's total or the twelve months'.</summary>
    public Scaling[] Factors(BuildingLoad load, double? annualKwh, IReadOnlyList<double>? monthlyKwh)
    {
        var (months, steady) = (Monthly(load), Monthly(BuildingLoad.Power));
        var total = annualKwh ?? monthlyKwh!.Sum();
        var usual =
            total == 0 ? 0
            : months.Sum() > 0 ? total / months.Sum()
            : throw new BadInputException(
                $"in this weather the {type.Name} model has none of this load, so there is nothing to scale; "
                    + "remove the load, or give a series of your own"
            );

        // A month in which the model hardly heats or cools would get its whole total in a few hours.
        var most = load is BuildingLoad.Heat or BuildingLoad.Cooling ? MostStretch * usual : double.MaxValue;
        return
        [
            .. months.Select(
                (kwh, month) =>
                    monthlyKwh?[month] switch
                    {
                        null => new Scaling(usual, 0),
                        { } wanted when wanted < most * kwh => new(wanted / kwh, 0),
                        { } wanted => new(most, (wanted - (most * kwh)) / steady[month]),
                    }
            ),
        ];
    }

    public Series Scaled(BuildingLoad load, Scaling[] months) =>
        new([.. Values(horizon, load).Select((kw, step) => months[setting.Horizon[step].Month - 1].Of(kw, horizon.Power[step]))])
        {
            IsSynthetic = true,
        };

    public void Say(string how, Binding binding)
    {
        var key = $"Building {type.Name}";
        var at = binding.Assumptions.FindIndex(assumption => assumption.Key == key);
        if (at < 0)
        {
            binding.Assumptions.Add(new(key, $"synthetic, from a weekly schedule and the weather: {how}"));
        }
        else if (!binding.Assumptions[at].Text.Contains(how, StringComparison.Ordinal))
        {
            binding.Assumptions[at] = new(key, $"{binding.Assumptions[at].Text}; {how}");
        }
    }

    private static double[] Values(BuildingProfile profile, BuildingLoad load) =>
        load switch
        {
            BuildingLoad.Power => profile.Power,
            BuildingLoad.Meter => profile.Meter,
            BuildingLoad.Heat => profile.Heat,
            _ => profile.Cooling,
        };

    private static Weather UsualWeather(Spot spot, Binding binding)
    {
        binding.Problems.Warning(
            spot.Place.Says(
                Invariant($"the case has no weather, so its buildings follow a made-up temperate year at {UsualLatitude}° N; ")
                    + "add weather: site.epw, or weather: {latitude: ..., winter_c: ..., summer_c: ...}"
            )
        );
        return new WeatherSource { Latitude = UsualLatitude }.Load(spot, binding)!;
    }

    private double[] Monthly(BuildingLoad load)
    {
        var months = new double[12];
        foreach (var (step, kw) in Values(year, load).Index())
        {
            months[setting.Year[step].Month - 1] += kw * setting.Year.StepHours;
        }

        return months;
    }

    /// <summary>A multiple of the model's load, plus one of its electricity for what that cannot hold.</summary>
    internal readonly record struct Scaling(double Own, double Steady)
    {
        public double Of(double own, double power) => (Own * own) + (Steady * power);
    }

    private sealed class Setting
    {
        public Setting(Timeline horizon, Weather weather)
        {
            (Horizon, Weather) = (horizon, weather);
            var number = horizon[0].Year;
            Year = horizon.Hours is 8760 or 8784
                ? horizon
                : new(new(number, 1, 1, 0, 0), DateTime.IsLeapYear(number) ? 8784 : 8760, 60, horizon.Zone);
            YearWeather = Year == horizon ? weather : new(weather.Year, Year, weather.StandardOffset);
        }

        public Timeline Horizon { get; }

        public Weather Weather { get; }

        public Timeline Year { get; }

        public Weather YearWeather { get; }

        public Dictionary<string, SyntheticBuilding> Buildings { get; } = [];
    }
}
