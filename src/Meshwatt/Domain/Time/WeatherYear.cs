using NodaTime;

namespace Meshwatt.Domain;

/// <summary>Weather as its source gives it: evenly spaced rows without gaps, on a clock that never changes.</summary>
internal sealed record WeatherYear
{
    /// <summary>What it is, such as "EPW weather file".</summary>
    public required string Kind { get; init; }

    /// <summary>The station's name; empty where it has none.</summary>
    public string Place { get; init; } = "";

    /// <summary>Degrees north.</summary>
    public required double Latitude { get; init; }

    /// <summary>Degrees east.</summary>
    public required double Longitude { get; init; }

    /// <summary>The hours by which the rows' clock is ahead of UTC.</summary>
    public required double UtcOffset { get; init; }

    /// <summary>The hours by which the place's standard time is ahead of UTC; null where the source does not say.</summary>
    public double? LocalOffset { get; init; }

    public int StepMinutes { get; init; } = 60;

    /// <summary>How long after its slot a row's interval begins. A row that samples an instant stands for the interval around it.</summary>
    public double DelayMinutes { get; init; }

    /// <summary>Whether a row's sunshine is that of an instant, and not the mean of its interval.</summary>
    public bool IsSampled { get; init; }

    /// <summary>The height of the wind speeds above the ground; null where the source has none.</summary>
    public double? WindHeightM { get; init; } = 10;

    public bool IsSynthetic { get; init; }

    public IReadOnlyList<WeatherRow> Rows { get; init; } = [];

    public double StepHours => StepMinutes / 60.0;

    public double Hours => Rows.Count * StepHours;

    /// <summary>The sunshine on level ground in all rows, in kWh/m².</summary>
    public double SunKwhPerM2 => Rows.Sum(row => row.Global) * StepHours / 1000;

    /// <summary>Gives <c>UTC-8</c> or <c>UTC+5.5</c>.</summary>
    public static string Clock(double offset) => Invariant($"UTC{offset:+0.##;-0.##;''}");
}

/// <summary>The weather of one interval.</summary>
/// <param name="Slot">
/// Its date and time, a whole number of steps after midnight. In a typical year each month has a year of its own.
/// </param>
/// <param name="Global">All sunshine on level ground, in W/m².</param>
/// <param name="Beam">Direct sunshine on a plane that faces the sun, in W/m².</param>
/// <param name="Diffuse">The sky's light on level ground, in W/m².</param>
/// <param name="AirC">The outdoor temperature.</param>
/// <param name="Wind">The wind speed, in m/s.</param>
internal readonly record struct WeatherRow(LocalDateTime Slot, double Global, double Beam, double Diffuse, double AirC, double Wind)
{
    /// <summary>Names a date and time of any year.</summary>
    public static int MomentOf(LocalDateTime slot) => (((slot.Month * 32) + slot.Day) * 1440) + (slot.Hour * 60) + slot.Minute;
}
