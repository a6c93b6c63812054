using System.Text.Encodings.Web;
using System.Text.Json;
using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Profiles;
using Meshwatt.IO.Meters;
using Meshwatt.IO.Urdb;
using Meshwatt.IO.WeatherFiles;
using NodaTime;

namespace Meshwatt;

/// <summary>What a <see cref="CaseDraft"/> comes to.</summary>
/// <param name="Text">The case, with comments, for the caller to save.</param>
/// <param name="Site">What is read from that text.</param>
/// <param name="Guesses">What was made up for want of a file, a sentence each.</param>
public sealed record DraftedCase(string Text, Site Site, IReadOnlyList<string> Guesses);

/// <summary>A first case for one building, from whichever of its meter, tariff and weather files there are.</summary>
/// <param name="Path">Where the case will be, which its paths are relative to.</param>
public sealed record CaseDraft(string Path)
{
    /// <summary>One zone for each offset and pattern of clock changes that files commonly show.</summary>
    private static readonly string[] Zones =
    [
        "America/New_York",
        "America/Chicago",
        "America/Denver",
        "America/Los_Angeles",
        "America/Anchorage",
        "America/Halifax",
        "America/Santiago",
        "Europe/London",
        "Europe/Brussels",
        "Europe/Helsinki",
        "Australia/Sydney",
        "Australia/Adelaide",
        "Pacific/Auckland",
    ];

    private static readonly JsonSerializerOptions Quoting = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>The file of the site's electricity. Without one the load is synthetic.</summary>
    public string? Meter { get; init; }

    /// <summary>Each <c>KEY=VALUE</c> that is to stand beside the meter's file.</summary>
    public IReadOnlyList<string> MeterKeys { get; init; } = [];

    /// <summary>A URDB file. Without one the tariff is made up.</summary>
    public string? Tariff { get; init; }

    /// <summary>The label, or a date in force, of one of the tariff file's rates.</summary>
    public string? Rate { get; init; }

    /// <summary>A weather file. Without one there is no PV.</summary>
    public string? Weather { get; init; }

    /// <summary>The site's time zone; by default the one that the files show, if any.</summary>
    public DateTimeZone? Zone { get; init; }

    private string Folder => System.IO.Path.GetDirectoryName(Path) ?? "";

    /// <summary>Reads the files and composes the case. Nothing is saved.</summary>
    /// <exception cref="CaseException">A file cannot be used, so that the case would not run.</exception>
    public DraftedCase Write()
    {
        var guesses = new List<string>();
        var keys = Meter is null ? null : InputFile.Keys(Meter, MeterKeys);
        var meter = keys is null
            ? null
            : InputFile.Reporting(Meter!, () => new SeriesFacts(new(""), keys with { Zone = keys.Zone ?? Zone }, Purpose.Electricity));
        var zone = Zone ?? ZoneOf(meter);
        if (Zone is null && zone is not null)
        {
            guesses.Add($"time.zone is {zone.Id}, whose clock fits the files; change it if the site is elsewhere.");
        }

        string[] time = [.. Time(meter, zone, guesses)];
        string[] head =
        [
            "",
            .. Weather is null ? [] : (string[])[$"weather: {Named(Weather)}", ""],
            "finance:",
            "  discount_rate: 5%",
            "",
            .. Prices(guesses),
        ];
        string[] load = [.. Load(meter, guesses)];
        string Text(double? peak) =>
            string.Join(
                '\n',
                (string[])
                    [
                        "# One building. Plan it with `meshwatt plan` and this file's name; `meshwatt check` says what was understood.",
                        "format: 1",
                        $"name: {Quote(System.IO.Path.GetFileNameWithoutExtension(Path))}",
                        "currency: USD",
                        "",
                        .. time,
                        .. head,
                        "# Costs are the catalogue's, in USD. Put quotes beside them, as in {catalogue: battery, cost_per_kwh: 350}.",
                        "technologies:",
                        Weather is null
                            ? "  # PV needs a weather file: add `weather: FILE` above, `pv: {catalogue: pv}` here, and pv to the candidates."
                            : "  pv: {catalogue: pv}",
                        "  battery: {catalogue: battery}",
                        "",
                        "nodes:",
                        "  site:",
                        "    loads:",
                        .. load,
                        "    candidates:                                 # the limits only follow from the peak load: set what the site has room for",
                        .. Weather is null ? [] : (string[])[Invariant($"      pv: {{max_kw: {Math.Ceiling(2 * (peak ?? 1))}}}")],
                        Invariant($"      battery: {{max_kwh: {Math.Ceiling(8 * (peak ?? 1))}}}"),
                        "",
                    ]
            );
        var site = CaseReader.Parse(Text(null), Path, Folder, []);
        if (site.MeterStep is { } own && site.Tariffs["utility"].BillsDemand)
        {
            time =
            [
                .. time,
                Invariant(
                    $"  step_minutes: {own.Minutes, -2}                              # the meter's; longer steps are quicker, and hide peaks"
                ),
            ];
            site = own.Site;
        }

        var text = Text(site.Nodes["site"].Loads[Carrier.Electricity].Max);
        return new(text, CaseReader.Parse(text, Path, Folder, []), guesses);
    }

    private static string Quote(string text) =>
        text.Length > 0
        && text.All(letter => char.IsLetterOrDigit(letter) || letter is '.' or '/' or '_' or '-')
        && text is not ("null" or "-")
            ? text
            : JsonSerializer.Serialize(text, Quoting);

    private static IEnumerable<string> Time(SeriesFacts? meter, DateTimeZone? zone, List<string> guesses)
    {
        yield return "time:";
        if (meter is { Readings.Stamps: { } stamps, Rows: var rows })
        {
            var (from, to) = (rows.Rules.ClockAt(rows.Start), rows.Rules.ClockAt(rows.End));
            var isYear = rows.End - rows.Start >= Alignment.NearlyYear;
            var latest = Clock.Of(Clock.Local(to).Date.With(DateAdjusters.StartOfMonth).PlusYears(-1).AtMidnight());
            if (latest > from && stamps.HasYear)
            {
                yield return $"  start: {Clock.Show(latest)[..10]}                             # the meter's last twelve whole months";
            }
            else if (!isYear)
            {
                var hours = (zone is null ? to - from : rows.End - rows.Start) / Clock.Hour;
                var span = Clock.Span(hours < 72 ? hours * Clock.Hour : hours / 24 * Clock.Day);
                guesses.Add($"The meter covers only {span}, which the plan counts as if all the year were like them.");
                yield return Invariant($"  hours: {hours}                                   # all that the meter covers");
            }
        }

        yield return zone is null
            ? "  # zone: America/Chicago                       # without the site's zone, clocks never change"
            : $"  zone: {zone.Id}";
        yield return "  days: all                                     # or a CSV file of days and their weights";
    }

    /// <summary>The zone that has the meter's clock changes, and its offset or else the weather's; null where they do not tell.</summary>
    private DateTimeZone? ZoneOf(SeriesFacts? meter)
    {
        if (meter is not { Readings.Stamps: { } stamps, Rows: var rows } || (meter.ClockChanges == 0 && stamps.SiteClock is null))
        {
            return null;
        }

        var offset =
            stamps.Offsets is not null ? rows.Rules.Standard
            : Weather is null ? null
            : InputFile.Reporting(Weather, () => WeatherFile.Read(Weather).Year.LocalOffset * Clock.Hour);
        long[] Changes(ClockRules rules) =>
            [
                .. rules
                    .Changes.Select(change => change.From)
                    .Where(clock => clock > rows.Start - (stamps.SiteClock is null ? 0 : 300 * Clock.Day) && clock < rows.End),
            ];
        return
            Zones
                .Select(id => DateTimeZoneProviders.Tzdb[id])
                .Where(zone =>
                    ClockRules.Of(zone, rows.Start, rows.End) is var rules
                    && (offset is null || rules.Standard == offset)
                    && Changes(rules).SequenceEqual(Changes(rows.Rules))
                )
                .ToList()
                is [var only]
            ? only
            : null;
    }

    private IEnumerable<string> Prices(List<string> guesses)
    {
        yield return "tariffs:";
        if (Tariff is null)
        {
            guesses.Add("The tariff is made up; replace it with the site's.");
            yield return "  utility: {energy: 0.15, demand: [{rate: 12}]}   # made up: per kWh, and per kW of each month's highest import";
        }
        else if (Rate is not null)
        {
            yield return $"  utility: {{urdb: {{file: {Named(Tariff)}, {(Stamp.Parse(Rate) is null ? "label" : "date")}: {Quote(Rate)}}}}}";
        }
        else if (
            InputFile.Reporting(Tariff, () =>
                UrdbFile.Read(Tariff, file =>
                    file.Rates.Count > 1 && file.Rates.DistinctBy(rate => rate.Title).Count() == 1
                        ? file.Rates.Max(rate => rate.Start)
                        : null
                )
            ) is
            { } newest
        )
        {
            guesses.Add(Invariant($"The tariff file has several versions of one rate, and the newest, from {newest:uuuu-MM-dd}, is used."));
            yield return Invariant($"  utility: {{urdb: {{file: {Named(Tariff)}, date: {newest:uuuu-MM-dd}}}}}");
        }
        else
        {
            yield return $"  utility: {{urdb: {Named(Tariff)}}}";
        }

        yield return "";
        yield return "grid: {tariff: utility}";
        yield return "";
    }

    private IEnumerable<string> Load(SeriesFacts? meter, List<string> guesses)
    {
        if (meter is null)
        {
            guesses.Add("The load is synthetic; replace it with the site's meter file.");
            return
            [
                Weather is null
                    ? "      electricity: {synthetic: true, sum: [[40, 40, 40, 40, 40, 45, 60, 85, 110, 120, 125, 125, 125, 125, 125, 120, 110, 90, 70, 55, 50, 45, 40, 40]]}"
                    : "      electricity: {building: office, annual_kwh: 500000}",
            ];
        }

        var keys = MeterKeys
            .Select(setting => setting.Split('=', 2, StringSplitOptions.TrimEntries))
            .Select(parts =>
                parts[0].Split('.', 2) is [var map, var name]
                    ? $"        {map}: {{{Quote(name)}: {parts[1]}}}"
                    : $"        {parts[0]}: {parts[1]}"
            );
        return
        [
            "      # If the site has PV, or you add a cooling load, list that equipment under `existing` and add `metered: true` below.",
            "      electricity:",
            $"        file: {Named(Meter!)}",
            .. keys,
        ];
    }

    /// <summary>A path from the case's folder; one that was given in full, and lies elsewhere, stays so.</summary>
    private string Named(string file)
    {
        var relative = System.IO.Path.GetRelativePath(System.IO.Path.GetFullPath(Folder.Length > 0 ? Folder : "."), file);
        return Quote(
            (System.IO.Path.IsPathRooted(file) && relative.StartsWith("..", StringComparison.Ordinal) ? file : relative).Replace('\\', '/')
        );
    }
}
