using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace Meshwatt.IO;

/// <summary>A clock time as a case gives it, with its offset from UTC if it states one.</summary>
internal readonly partial record struct Stamp(LocalDateTime Clock, Offset? Offset)
{
    /// <summary>Reads a date, year first, with an optional time and offset. Null for anything else.</summary>
    public static Stamp? Parse(string text)
    {
        var match = YearFirst().Match(text);
        if (!match.Success)
        {
            return null;
        }

        int Part(int group) => match.Groups[group] is { Success: true } part ? int.Parse(part.ValueSpan, CultureInfo.InvariantCulture) : 0;
        var (year, month, day) = (Part(1), Part(2), Part(3));
        var seconds = (Part(4) * 3600) + (Part(5) * 60) + Part(6);
        var offset = (Part(8) * 3600) + (Part(9) * 60);
        if (
            year is < 1800 or > 2500
            || month is < 1 or > 12
            || day < 1
            || day > DateTime.DaysInMonth(year, month)
            || seconds > 86400
            || offset > 18 * 3600
        )
        {
            return null;
        }

        var sign = match.Groups[7];
        return new(
            new LocalDateTime(year, month, day, 0, 0).PlusSeconds(seconds),
            sign.Success ? NodaTime.Offset.FromSeconds(sign.ValueSpan is "-" ? -offset : offset) : null
        );
    }

    public override string ToString() => Invariant($"{Clock:uuuu-MM-dd HH:mm}");

    [GeneratedRegex(
        @"^([0-9]{4})[-/]([0-9]{1,2})[-/]([0-9]{1,2})(?:(?:T| +)([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9])(?:\.0+)?)? ?(?:(Z|UTC|[-+](?=[0-9]))(?:([0-9]{2}):?([0-5][0-9])?)?)?)?$"
    )]
    private static partial Regex YearFirst();
}
