using System.Text.RegularExpressions;
using Meshwatt.IO.Tables;
using NodaTime;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>
/// What the lines above a table state of it: its clock, the end of a row that is stamped, its fill value and its columns.
/// </summary>
internal sealed partial class Preamble(string file, string text)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>Only these leave no doubt about summer time.</summary>
    private const string ZoneName = @"(?<zone>UTC\b(?! ?[-+] ?[0-9])|[a-z]+(?:/[a-z_-]+)+)";

    private readonly string[] lines = [.. text.Split('\n').Select(line => line.Trim('#', ' ', '"'))];

    public Preamble(Table table)
        : this(table.File, $"{table.Title}\n{table.Remarks}") { }

    public bool IsNinja => text.Contains("Renewables.ninja", StringComparison.OrdinalIgnoreCase);

    public bool IsOpenMeteo => OpenMeteoOffset is not null;

    /// <summary>The number that stands for a missing value.</summary>
    public double? FillValue => Numerals.Plain(Fill().Match(text).Groups[1].Value);

    /// <summary>Which end of its interval a row's time is.</summary>
    public StampMarks? Marks =>
        IsNinja || IsOpenMeteo ? StampMarks.Start
        : lines
            .Where(line => !line.Any(char.IsAsciiDigit) || Headings.Has(line, "TIMES TIMESTAMP TIMESTAMPS"))
            .Select(line => Headings.Marks(Edge().Match(line).Groups["edge"].Value))
            .OfType<StampMarks>()
            .Distinct()
            .ToArray()
            is [var only]
            ? only
        : null;

    public bool StatesSolarTime => Headings.Has(text, "LST");

    /// <summary>
    /// The hours by which NASA POWER's clock is ahead of UTC. Its local solar time is that of the nearest 15° of longitude.
    /// Older downloads state their clock only in their names.
    /// </summary>
    public double? NasaOffset =>
        !StatesSolarTime && Headings.Has($"{text} {Path.GetFileName(file)}", "UTC") ? 0
        : Degrees("longitude") is >= -180 and <= 180 and var longitude ? Math.Round(longitude / 15) + 0.0
        : null;

    private bool IsNasa =>
        text.Contains("NASA/POWER", StringComparison.OrdinalIgnoreCase)
        || text.Contains("-END HEADER-", StringComparison.OrdinalIgnoreCase);

    /// <summary>The hours of Open-Meteo's one offset for the whole file, whatever its zone's clocks do.</summary>
    private double? OpenMeteoOffset =>
        lines
            .Zip(lines.Skip(1), (names, values) => (Names: names.Split(' '), Values: values.Split(' ')))
            .Select(pair => pair.Values.ElementAtOrDefault(Array.FindIndex(pair.Names, name => Headings.Is(name, "UTCOFFSETSECONDS"))))
            .Select(seconds => Numerals.Plain(seconds ?? "") / Clock.Hour)
            .FirstOrDefault(hours => hours is >= -14 and <= 14);

    /// <summary>The zone that a column's heading names, or that is stated for the column by name.</summary>
    public DateTimeZone? ZoneOfColumn(string heading) =>
        ZoneIn(Regex.Matches(text, $@"(?<!\w){Regex.Escape(heading)} in {ZoneName}", AnyCase).Where(_ => heading.Length > 0))
        ?? ZoneIn(Place().Matches(heading));

    /// <summary>The zone that is stated for the table's times.</summary>
    public DateTimeZone? Zone() =>
        (OpenMeteoOffset ?? (IsNasa ? NasaOffset : null)) is { } hours
            ? DateTimeZone.ForOffset(Offset.FromSeconds((int)Math.Round(hours * Clock.Hour)))
            : ZoneIn(ZoneOfTimes().Matches(text));

    /// <summary>The number after a word, as in <c>Location: Latitude 36.0</c>.</summary>
    public double? Degrees(string name) =>
        Numerals.Plain(Regex.Match(text, $@"\b{name}[ :,]*(-?[0-9]+(?:[.,][0-9]+)?)", AnyCase).Groups[1].Value.Replace(',', '.'));

    /// <summary>What stands in the last brackets of the line that explains a column; null if there is no such line.</summary>
    public string? UnitOf(string heading) =>
        heading.Length == 0
            ? null
            : lines
                .Where(line =>
                    line.StartsWith(heading + "  ", StringComparison.OrdinalIgnoreCase)
                    || (IsNasa && line.StartsWith(heading + " ", StringComparison.OrdinalIgnoreCase))
                )
                .Select(line => LastBrackets().Match(line))
                .FirstOrDefault(match => match.Success)
                ?.Groups[1]
                .Value;

    private static DateTimeZone? ZoneIn(IEnumerable<Match> matches) =>
        matches
            .Select(match =>
                DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id =>
                    id.Equals(match.Groups["zone"].Value, StringComparison.OrdinalIgnoreCase)
                )
            )
            .OfType<string>()
            .Distinct()
            .ToArray()
            is [var id]
            ? DateTimeZoneProviders.Tzdb[id]
            : null;

    [GeneratedRegex(
        @"(?:(?<!\w)(?:times?|time ?stamps?|dates)(?: are| is)?(?: given| shown)? in " + @"|\btime[ _]?(?:zone|standard)[ :=]+)" + ZoneName,
        AnyCase
    )]
    private static partial Regex ZoneOfTimes();

    [GeneratedRegex("(?<zone>[a-z]+(?:/[a-z_-]+)+)", AnyCase)]
    private static partial Regex Place();

    [GeneratedRegex(
        @"\b(?:hour|interval|period)[ -](?<edge>beginning|starting|ending)\b(?![ :]+[0-9])"
            + @"|\btime(?:s|stamps?)?\b.*\b(?<edge>start|beginning|end)s? of (?:the |each |their |its )?(?:hour|interval|period)",
        AnyCase
    )]
    private static partial Regex Edge();

    [GeneratedRegex(@"\b(?:missing|fill[ _]?value|no[ _]?data)[^\n0-9]*?(-9{2,}|9{4,})(?:[.,]0+)?(?![0-9]|[.,][0-9])", AnyCase)]
    private static partial Regex Fill();

    [GeneratedRegex(@"\(([^()]*)\)[ ,]*$")]
    private static partial Regex LastBrackets();
}
