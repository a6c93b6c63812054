using NodaTime;

namespace Meshwatt.IO.Meters;

/// <summary>Turns a file's clock times into instants, by what it shows at the times when clocks change.</summary>
/// <param name="Instants">One for each row, or <see cref="Padding"/>.</param>
/// <param name="Rules">The site's clock: the case's zone, or else what the file shows.</param>
/// <param name="IsEndStamped">Whether the clock changes prove that the stamps are ends.</param>
/// <param name="Doubt">What was assumed, if anything.</param>
internal sealed record FileClock(CompactList<long> Instants, ClockRules Rules, bool IsEndStamped, string? Doubt)
{
    /// <summary>In place of the instant of a row that pads an hour which the clocks skip.</summary>
    public const long Padding = long.MinValue;

    /// <summary>One zone for each common pattern of changes, for a file that shows them in a case without a zone.</summary>
    private static readonly string[] Patterns =
    [
        "America/New_York",
        "Europe/Brussels",
        "Europe/London",
        "Europe/Helsinki",
        "Australia/Sydney",
        "Pacific/Auckland",
        "America/Santiago",
    ];

    /// <param name="rows">In the order of time.</param>
    /// <param name="step">The usual time between them.</param>
    /// <param name="mayBeEnds">Whether the stamps are not known to be starts.</param>
    /// <param name="fileZone">The zone that the series names for its file.</param>
    /// <param name="siteZone">The case's zone.</param>
    public static FileClock Of(Readings rows, long step, bool mayBeEnds, DateTimeZone? fileZone, DateTimeZone? siteZone)
    {
        var stamps = rows.Stamps!;
        var clocks = stamps.Clocks;
        ClockRules RulesOf(DateTimeZone zone) => ClockRules.Of(zone, clocks[0], clocks[^1]);
        CompactList<long> Less(int offset) => offset == 0 ? clocks : [.. clocks.Select(clock => clock - offset)];
        var site = siteZone is null ? null : RulesOf(siteZone);
        if (stamps.Offsets is { } offsets)
        {
            var isUtc = site is null && stamps.SiteClock is null && offsets.All(offset => offset == 0);
            return new(
                [.. Enumerable.Range(0, clocks.Count).Select(stamps.TimeOf)],
                site ?? stamps.SiteClock ?? FromOffsets(clocks, offsets),
                false,
                isUtc ? "its timestamps are in UTC, which is taken as the site's clock; set time.zone to the site's zone, or to UTC" : null
            );
        }

        if (fileZone is null && stamps.FormatOffset is { } eastern)
        {
            // A building of the United States may stand in for one elsewhere, and then keeps its hours.
            return site?.Standard is { } standard && standard >= -10 * Clock.Hour && standard <= eastern
                ? new(
                    Less(eastern),
                    site,
                    false,
                    standard == eastern
                        ? null
                        : $"its format is stamped in Eastern Standard Time, so it was moved to {siteZone!.Id}; "
                            + $"if it is in local time, add zone: {siteZone.Id} beside the file"
                )
                : new(
                    Less(site?.Standard ?? 0),
                    site ?? ClockRules.Fixed(0),
                    false,
                    "its format is stamped in Eastern Standard Time wherever the building is, and its hours are kept as written; "
                        + "time.zone moves them to a zone of the United States"
                );
        }

        long[] shifts = mayBeEnds ? [0, step] : [0];
        if ((fileZone ?? siteZone) is not { } zone)
        {
            var isEven = Enumerable.Range(1, clocks.Count - 1).All(row => clocks[row] - clocks[row - 1] == step);
            var shown = (isEven ? [] : Patterns)
                .Select(id => RulesOf(DateTimeZoneProviders.Tzdb[id]))
                .SelectMany(rules =>
                    shifts.Select(shift => (Rules: rules, Shift: shift, Score: Evidence(rows, rules, step, shift, padding: null)))
                )
                .Where(fit => fit.Score > 0)
                .OrderBy(fit => -fit.Score)
                .ThenBy(fit => fit.Shift)
                .FirstOrDefault();
            return shown.Rules is null
                ? new(Less(0), ClockRules.Fixed(0), false, null)
                : new(Local(clocks, shown.Rules, shown.Shift), shown.Rules, shown.Shift > 0, null);
        }

        var own = RulesOf(zone);
        var unplaced = site is null ? $"its clock, {zone.Id}, is taken as the site's; set time.zone to the site's zone" : null;
        var (best, padding, score) = shifts
            .Select(shift => (Shift: shift, Padding: new List<int>()))
            .Select(fit => (fit.Shift, fit.Padding, Score: Evidence(rows, own, step, fit.Shift, fit.Padding)))
            .Where(fit => fit.Shift == 0 || fit.Score > 0)
            .MaxBy(fit => fit.Score);
        if (score < 0 || (stamps.IsStandardTime && score == 0))
        {
            return new(
                Less(own.Standard),
                site ?? own,
                false,
                stamps.IsStandardTime
                    ? unplaced
                    : $"its timestamps do not follow the clock changes of {zone.Id}, so they are taken as standard time all year"
            );
        }

        var instants = Local(clocks, own, best);
        padding.ForEach(row => instants[row] = Padding);
        return new(instants, site ?? own, best > 0, unplaced);
    }

    private static ClockRules FromOffsets(CompactList<long> clocks, CompactList<int> offsets) =>
        new(
            offsets[0],
            [
                .. Enumerable
                    .Range(1, clocks.Count - 1)
                    .Where(row => offsets[row] != offsets[row - 1])
                    .Select(row => (clocks[row] - offsets[row], offsets[row])),
            ]
        );

    /// <summary>Above 0 where the rows skip and repeat the hours that the clocks do, and below where they run through them.</summary>
    /// <param name="shift">A step, for ends that are written as their start plus a step, so that spring has 02:00 and no 03:00.</param>
    /// <param name="padding">Takes the rows of zeros that some utilities write for the skipped hour; null to count them as
    /// readings.</param>
    private static int Evidence(Readings rows, ClockRules rules, long step, long shift, List<int>? padding)
    {
        var (clocks, score) = (rows.Stamps!.Clocks, 0);
        bool IsCovered((long From, long To, bool IsRepeated) change) =>
            clocks[0] < change.From + shift + (change.IsRepeated ? 1 : 0) && clocks[^1] >= change.To + shift;
        foreach (var (from, to, isRepeated) in rules.Changes.Where(change => step <= Clock.Hour && IsCovered(change)))
        {
            var (first, next) = (clocks.LowerBound(from + shift), clocks.LowerBound(to + shift));
            var times =
                Enumerable.Range(first, next - first).DistinctBy(row => clocks[row]).Count() * (clocks.LowerBound(clocks[next] + 1) - next);
            var isPadded =
                padding is not null
                && !isRepeated
                && next > first
                && rows.Values[first..next].All(value => value == 0)
                && rows.Values[first - 1] != 0
                && rows.Values[next] != 0;
            padding?.AddRange(Enumerable.Range(first, isPadded ? next - first : 0));
            if (isRepeated)
            {
                score +=
                    times == 0 ? 0
                    : next - first == 2 * times ? 2
                    : next - first == times ? -1
                    : 0;
            }
            else if (next > first)
            {
                score += isPadded ? 2 : -2;
            }
            else if (clocks[next] - clocks[first - 1] == to - from + step)
            {
                score += 2;
            }
        }

        return score;
    }

    /// <summary>
    /// The rows of the hour that comes twice are told apart by their order, whether the two hours follow one another or are interleaved.
    /// </summary>
    private static CompactList<long> Local(CompactList<long> clocks, ClockRules rules, long shift)
    {
        var instants = new CompactList<long>();
        for (int row = 0, next; row < clocks.Count; row = next)
        {
            for (next = row + 1; next < clocks.Count && clocks[next] == clocks[row]; )
            {
                next++;
            }

            for (var same = row; same < next; same++)
            {
                instants.Add(rules.InstantOf(clocks[row] - shift, isSecond: 2 * (same - row) >= next - row) + shift);
            }
        }

        return instants;
    }
}
