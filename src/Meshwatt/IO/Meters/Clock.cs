using NodaTime;

namespace Meshwatt.IO.Meters;

/// <summary>Clock times as seconds since 1970-01-01 00:00, which are quick to compare and to add.</summary>
internal static class Clock
{
    public const long Hour = 3600;
    public const long Day = 24 * Hour;

    /// <summary>A spreadsheet's number for 1 January 1970.</summary>
    public const double SheetEpoch = 25_569;

    private const int EpochDay = 719162;

    /// <summary>Null for a date that does not exist, or lies outside the years that data can have.</summary>
    public static long? Midnight(int year, int month, int day) =>
        year is < 1800 or > 2500 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month)
            ? null
            : (new DateOnly(year, month, day).DayNumber - EpochDay) * Day;

    public static long Of(LocalDateTime time) => time.InUtc().ToInstant().ToUnixTimeSeconds();

    public static LocalDateTime Local(long clock) => Instant.FromUnixTimeSeconds(clock).InUtc().LocalDateTime;

    public static long TimeOfDay(long clock) => ((clock % Day) + Day) % Day;

    public static long ToMinute(long clock) => (long)Math.Round(clock / 60.0) * 60;

    public static string Show(long clock) => Invariant($"{Local(clock):uuuu-MM-dd HH:mm}");

    /// <summary>A length of time in words, such as "15 minutes".</summary>
    public static string Span(long seconds)
    {
        var (count, noun) = seconds switch
        {
            >= Day when seconds % Day == 0 || seconds > 3 * Day => ((double)seconds / Day, "day"),
            >= Hour => ((double)seconds / Hour, "hour"),
            >= 60 => (seconds / 60.0, "minute"),
            _ => (seconds, "second"),
        };
        return Invariant($"{count:0.##} {noun}{(count == 1 ? "" : "s")}");
    }
}
