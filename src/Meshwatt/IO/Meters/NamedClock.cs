using System.Text.RegularExpressions;
using NodaTime;

namespace Meshwatt.IO.Meters;

/// <summary>
/// A clock that a file names in words. Files say CET or UTC+1 whether or not they keep summer time, so it is mostly just compared
/// with the site's.
/// </summary>
/// <param name="Standard">Its standard time's seconds ahead of UTC.</param>
internal sealed partial record NamedClock(string Text, int Standard)
{
    /// <summary>Whether it is an offset from UTC in the heading of the times, and so plainly theirs.</summary>
    private bool IsOwnOffset { get; init; }

    /// <summary>The clock in the heading of the times, or else in a line above it that speaks of times; null if there is none.</summary>
    public static NamedClock? In(string heading, string title) =>
        Name().Match(heading) is { Success: true } own
            ? Of(own) with
            {
                IsOwnOffset = own.Groups["sign"].Success,
            }
            : title
                .Split('\n')
                .Where(line => Headings.Has(line, "TIME TIMES TIMESTAMPS TIMEZONE TZ"))
                .Select(line => Name().Match(line))
                .Where(match => match.Success)
                .Select(Of)
                .FirstOrDefault();

    /// <summary>
    /// Whether a heading names UTC itself, as <c>timestampUTC</c> does, and not a clock beside it such as UTC+1 or GMT/BST.
    /// </summary>
    public static bool IsUtc(string heading) => Utc().IsMatch(heading);

    /// <summary>What is left of a heading such as <c>Hour (UTC)</c>.</summary>
    public static string Without(string heading) => Name().Replace(Utc().Replace(heading, ""), "");

    /// <summary>Its offset as a zone, where that cannot be the site's clock between two times; else null.</summary>
    public DateTimeZone? ZoneApartFrom(DateTimeZone? site, long from, long to)
    {
        if (site is null || !IsOwnOffset || Math.Abs(Standard) > 14 * Clock.Hour)
        {
            return null;
        }

        var periods = site.GetZoneIntervals(Instant.FromUnixTimeSeconds(from - Clock.Day), Instant.FromUnixTimeSeconds(to + Clock.Day));
        var mayBeSites = periods.Any(period => period.WallOffset.Seconds == Standard || period.StandardOffset.Seconds == Standard);
        return mayBeSites ? null : DateTimeZone.ForOffset(Offset.FromSeconds(Standard));
    }

    /// <summary>What to say where it is not the site's clock.</summary>
    public string? Doubt(DateTimeZone? site, long siteStandard) =>
        (site is null ? Text != "UTC" : Standard == siteStandard)
            ? null
            : $"it names the clock {Text}, but its times are taken as {(site is null ? "the site's" : $"those of {site.Id}")}; "
                + "to convert them, "
                + (site is null ? "set time.zone and " : "")
                + $"add the file's zone beside it, as in zone: {(Standard == 0 ? "UTC" : "Europe/Berlin")}";

    private static NamedClock Of(Match match)
    {
        var name = match.Groups["name"].Value;
        var isSummer = name is "CEST" or "BST" or [_, 'D', 'T'];
        var shift = (Numerals.Plain(match.Groups["hours"].Value) * 3600 ?? 0) + (Numerals.Plain(match.Groups["minutes"].Value) * 60 ?? 0);
        return new(
            match.Value,
            WrittenTime.OffsetCalled(name)!.Value - (isSummer ? 3600 : 0) + (int)(match.Groups["sign"].Value == "-" ? -shift : shift)
        );
    }

    [GeneratedRegex(
        @"(?<![A-Za-z])(?:(?<name>UTC|GMT)(?: ?(?<sign>[-+])(?<hours>[0-9]{1,2})(?::?(?<minutes>[0-9]{2}))?)?"
            + @"|(?<name>[ECMP][SD]T|CES?T|BST))(?![A-Za-z])"
    )]
    private static partial Regex Name();

    [GeneratedRegex(@"(?:(?<![A-Za-z])(?i:utc|gmt)|(?<=[a-z])(?:UTC|GMT|Utc|Gmt))(?![a-z]|\)? ?[-+−] ?[0-9]| ?/ ?BST)")]
    private static partial Regex Utc();
}
