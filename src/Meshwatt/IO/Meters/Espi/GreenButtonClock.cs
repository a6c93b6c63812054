using System.Globalization;

namespace Meshwatt.IO.Meters.Espi;

/// <summary>The site's clock, from the LocalTimeParameters of a Green Button feed.</summary>
internal static class GreenButtonClock
{
    /// <summary>Null where the feed gives no usable offset.</summary>
    public static ClockRules? Of(IReadOnlyDictionary<string, string> fields, long from, long to)
    {
        int? Seconds(string name) =>
            Numerals.Plain(fields.GetValueOrDefault(name, "")) is >= -14 * 3600 and <= 14 * 3600 and var seconds ? (int)seconds : null;
        uint Rule(string name) =>
            uint.TryParse(fields.GetValueOrDefault(name), NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var rule)
                ? rule
                : uint.MaxValue;
        if (Seconds("tzOffset") is not { } winter)
        {
            return null;
        }

        var summer = winter + (Seconds("dstOffset") ?? 0);
        var changes = new List<(long Instant, int Offset)>();
        for (var year = Clock.Local(from).Year - 1; year <= Clock.Local(to).Year + 1 && summer != winter; year++)
        {
            if ((ClockOf(Rule("dstStartRule"), year), ClockOf(Rule("dstEndRule"), year)) is ({ } start, { } end))
            {
                changes.AddRange([(start - winter, summer), (end - summer, winter)]);
            }
        }

        changes.Sort();
        return new(winter, changes);
    }

    /// <summary>
    /// From the lowest bit up, a rule holds seconds (12 bits), hour (5), weekday (3), day (5), operator (3) and month (4).
    /// </summary>
    private static long? ClockOf(uint rule, int year)
    {
        int Bits(int from, int count) => (int)(rule >> from) & ((1 << count) - 1);
        var (weekday, day, kind, month) = (Bits(17, 3), Bits(20, 5), Bits(25, 3), Bits(28, 4));
        if (month is < 1 or > 12)
        {
            return null;
        }

        // Operator 0 is that day of the month, 1 the weekday on or after it, 2 to 6 the first to fifth such weekday, and 7 the last.
        var earliest = Clock.Midnight(
            year,
            month,
            kind switch
            {
                0 or 1 => day,
                7 => DateTime.DaysInMonth(year, month) - 6,
                _ => 1 + (7 * (kind - 2)),
            }
        );
        return earliest is not { } midnight
            ? null
            : midnight
                + (kind == 0 ? 0 : (weekday - (int)Clock.Local(midnight).DayOfWeek + 7) % 7 * Clock.Day)
                + (Bits(12, 5) * Clock.Hour)
                + Bits(0, 12);
    }
}
