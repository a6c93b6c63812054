using System.Globalization;
using System.Text.RegularExpressions;
using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters;

/// <summary>
/// Australia's meter data file: a 200 record names a channel, and each 300 record below it holds a day in market time, which is UTC+10 all
/// year.
/// </summary>
internal sealed partial class Nem12 : ISeriesFile
{
    private const int MarketOffset = 10 * 3600;

    private readonly string file;
    private readonly OrderedDictionary<string, Channel> channels = new(StringComparer.OrdinalIgnoreCase);

    public Nem12(Cells records)
    {
        file = records.File;
        var (channel, day, minutes) = ((Channel?)null, (Day?)null, 0);
        for (var record = 0; record < records.Count; record++)
        {
            var line = records.Line(record);
            switch (records.Texts(record))
            {
                case ["200", var nmi, _, _, [_, ..] suffix, _, _, var unit, var length, ..]
                    when Numerals.Plain(length) is 1 or 5 or 10 or 15 or 30 or 60:
                    (channel, day, minutes) = (
                        ChannelOf(nmi, suffix, Unit.Named(unit)?.Name ?? unit, line),
                        null,
                        (int)Numerals.Plain(length)!.Value
                    );
                    break;
                case ["300", var date, .. var cells] when channel is not null:
                    channel.Days.Add(day = DayOf(date, cells, minutes, line));
                    break;
                case ["400", var from, var to, ['N' or 'n', ..], ..]
                    when day is not null
                        && (Numerals.Plain(from), Numerals.Plain(to)) is (>= 1 and var first, { } last)
                        && first <= last
                        && last <= day.Values.Length:
                    day.Values.AsSpan(((int)first - 1)..(int)last).Fill(double.NaN);
                    break;
                case ["250", ..]:
                    throw new BadInputException(
                        file,
                        line,
                        "this is NEM13, which has a register's readings months apart; ask for the interval data, as NEM12"
                    );
                case ["100" or "400" or "500" or "900", ..]:
                case [not ("200" or "300"), ..] when channel is null:
                    break;
                default:
                    throw new BadInputException(file, line, "this is no NEM12 record that can be read; download the file again");
            }
        }

        // A register that was added or removed may have no days in the period.
        channels.Values.Where(each => each.Days.Count == 0).ToList().ForEach(each => channels.Remove(each.Name));
        if (channels.Count == 0)
        {
            throw new BadInputException(file, 1, "this NEM12 file has no readings; download the file again");
        }
    }

    public IReadOnlyList<(string Key, string Heading)> Columns => [.. channels.Keys.Select((name, i) => (Invariant($"{i + 1}"), name))];

    /// <summary>Distributors' portals often leave out the 100 record that names the format, and the 900 that ends it.</summary>
    public static bool Recognises(string beginning) =>
        beginning.Replace("\"", "", StringComparison.Ordinal) is var text && HasRecordNumber(text) && Opening().IsMatch(text);

    public Readings Read(ReadingKeys keys, Purpose purpose)
    {
        var side = TwoWay.SideCalled(keys.Column);
        if (keys.Column is { } column && side is null)
        {
            return
                Columns
                    .Where(each => each.Key == column || $" {each.Heading}".EndsWith($" {column}", StringComparison.OrdinalIgnoreCase))
                    .ToArray()
                    is [var only]
                ? ReadingsOf(channels[only.Heading])
                : throw new BadInputException(
                    $"{file} has no one channel {Wording.Quote(column)}; use import, export, net, or one of: {Wording.List(channels.Keys)}"
                );
        }

        Readings[] Of(char kind)
        {
            Channel[] same = [.. channels.Values.Where(channel => channel.Kind == kind)];
            var each = Array.ConvertAll(same, ReadingsOf);
            return side is not null && same.DistinctBy(channel => channel.Nmi).Count() == 1 && Total(each) is { } total ? [total] : each;
        }

        return (Of('E'), Of('B')) is ({ Length: <= 1 } import, { Length: <= 1 } export) && import.Length + export.Length > 0
            ? TwoWay.Join(import.FirstOrDefault(), export.FirstOrDefault(), side, purpose)
            : throw new ChoiceException(file, "column", [.. channels.Keys]);
    }

    [GeneratedRegex(
        @"(?:^|[\r\n]) *(?:100 *[,;\t|] *NEM1[23]\b|200 *[,;\t|][^\r\n]*[\s,;|]+"
            + @"300 *[,;\t|] *[12][0-9]{7} *[,;\t|](?:[^\r\n,;\t|]*[,;\t|]){24})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking
    )]
    private static partial Regex Opening();

    /// <summary>Spares most files <see cref="Opening"/>, whose automaton takes a twentieth of a second to build.</summary>
    private static bool HasRecordNumber(string text)
    {
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            if (line.TrimStart(' ') is ['1' or '2', '0', '0', .. var rest] && rest.TrimStart(' ') is [',' or ';' or '\t' or '|', ..])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The sum of a site's channels, such as its general and its controlled load; null if their times or units differ.</summary>
    private static Readings? Total(Readings[] parts)
    {
        var first = parts[0];
        if (!Array.TrueForAll(parts, part => part.UnitText == first.UnitText && part.Stamps!.Clocks.SequenceEqual(first.Stamps!.Clocks)))
        {
            return null;
        }

        return first with
        {
            Heading = string.Join(" + ", parts.Select(part => part.Heading)),
            Values = LargeArray.Of(first.Values.Length, row => parts.Sum(part => part.Values[row])),
            Doubts = [.. parts.SelectMany(part => part.Doubts).Distinct()],
        };
    }

    private Channel ChannelOf(string nmi, string suffix, string unit, int line)
    {
        var name = $"{nmi} {suffix}";
        channels.TryAdd(name, new(name, nmi, char.ToUpperInvariant(suffix[0]), unit));
        return channels[name].Unit == unit
            ? channels[name]
            : throw new BadInputException(
                file,
                line,
                $"{Wording.Quote(name)} changes its unit from {channels[name].Unit} to {unit}; download the two periods separately"
            );
    }

    /// <summary>
    /// The values are followed by a letter for their quality, of which N means that there are none, two reasons, and when they
    /// were written.
    /// </summary>
    private Day DayOf(string date, string[] cells, int minutes, int line)
    {
        static double? Number(string cell) => cell.Length == 0 ? double.NaN : Numerals.Plain(cell.Replace(',', '.'));
        var count = 1440 / minutes;
        if (
            !DateTime.TryParseExact(date, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            || Clock.Midnight(day.Year, day.Month, day.Day) is not { } midnight
            || cells.ElementAtOrDefault(count)?.ToUpperInvariant() is not [>= 'A' and <= 'Z' and var quality, ..]
            || cells[..count].Any(cell => Number(cell) is null)
        )
        {
            throw new BadInputException(
                file,
                line,
                Invariant($"this record needs a date, {count} numbers for its intervals of {minutes} minutes, ")
                    + "and their quality; download the file again"
            );
        }

        double[] values = [.. cells[..count].Select(cell => quality == 'N' ? double.NaN : Number(cell)!.Value)];
        return new(line, midnight, values, Numerals.Plain(cells.ElementAtOrDefault(count + 3) ?? "") ?? 0);
    }

    /// <summary>Downloads that were joined may both hold a day. Versions that differ, with nothing to order them, all stay.</summary>
    private static IEnumerable<Day> Latest(IEnumerable<Day> versions)
    {
        var latest = versions.GroupBy(day => day.Updated).MaxBy(same => same.Key)!;
        return latest.All(day => day.Values.SequenceEqual(latest.First().Values)) ? latest.Take(1) : latest;
    }

    /// <summary>A day that was sent again replaces the earlier version, as an actual reading does an estimate.</summary>
    private Readings ReadingsOf(Channel channel)
    {
        var days = channel.Days.GroupBy(day => day.Midnight).SelectMany(Latest).ToList();
        IEnumerable<T> Each<T>(Func<Day, int, T> value) => days.SelectMany(day => day.Values.Select((_, slot) => value(day, slot)));
        var stamps = new Stamps([.. Each((day, slot) => day.Midnight + (slot * day.Step))])
        {
            Offsets = [.. Each((_, _) => MarketOffset)],
            Lengths = [.. Each((day, _) => day.Step)],
            Marks = StampMarks.Start,
        };
        var replaced = channel.Days.Count - days.Count;
        return new(
            file,
            "NEM12 download",
            channel.Name,
            [.. Each((day, slot) => day.Values[slot])],
            [.. Each((day, _) => day.Line)],
            stamps
        )
        {
            UnitText = channel.Unit,
            IsMeter = true,
            Doubts = replaced == 0 ? [] : [$"it has later versions of {Wording.Count(replaced, "day")}, which replace the earlier ones"],
        };
    }

    /// <param name="Updated">When it was written, as the number yyyyMMddHHmmss; 0 if that is not stated.</param>
    private sealed record Day(int Line, long Midnight, double[] Values, double Updated)
    {
        public long Step => Clock.Day / Values.Length;
    }

    /// <param name="Kind">E for what the site took, and B for what it sent back.</param>
    private sealed record Channel(string Name, string Nmi, char Kind, string Unit)
    {
        public List<Day> Days { get; } = [];
    }
}
