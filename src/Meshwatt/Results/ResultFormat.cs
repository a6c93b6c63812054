using System.Globalization;
using System.Text.Json;
using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.Results;

/// <summary>How every output spells words, numbers and times, so that the JSON, the CSV files and the reports agree.</summary>
public static class ResultFormat
{
    /// <summary>The <c>format</c> of <c>result.json</c>. Fields are added within it, but never renamed or given a new meaning.</summary>
    public const int Revision = 1;

    /// <summary>The decimals kept of gaps, voltages and other ratios.</summary>
    public const int Fine = 9;

    /// <summary>The decimals kept of every other number.</summary>
    public const int Usual = 6;

    /// <summary>The version of Meshwatt.</summary>
    public static string Version { get; } = typeof(ResultFormat).Assembly.GetName().Version!.ToString(3);

    /// <summary>The name of an enum's member as outputs spell it.</summary>
    public static string Word(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>Rounds away solver noise. Adding zero turns −0 into 0.</summary>
    public static double Clean(double value, int decimals = Usual) => Math.Round(value, decimals) + 0.0;

    /// <summary>A step's start, also beyond the horizon. The offset tells apart the two hours that share a clock time in autumn.</summary>
    public static string Time(Timeline timeline, int step)
    {
        var time = timeline.InstantAt(step).InZone(timeline.Zone ?? DateTimeZone.Utc);
        return Invariant($"{time.LocalDateTime:uuuu-MM-dd HH:mm}")
            + (timeline.Zone is null ? "" : time.Offset.ToString("m", CultureInfo.InvariantCulture));
    }

    /// <summary>The decimals that give four figures, with all the digits before the point.</summary>
    public static int DecimalsOf(double value) =>
        Math.Abs(value) switch
        {
            >= 1000 => 0,
            >= 100 => 1,
            >= 10 => 2,
            >= 1 => 3,
            _ => 4,
        };
}
