using System.Globalization;

namespace Meshwatt.Importers.TimeSeries;

/// <summary>Australia's meter data file: a 200 record names a channel, and each 300 record below it holds a day in market time, which is UTC+10 all year.</summary>
internal sealed class Nem12 : ISeriesFile
{
    private const int MarketOffset = 10 * 3600;

    private readonly string file;
    private readonly OrderedDictionary<string, Channel> channels = new(StringComparer.OrdinalIgnoreCase);

    public Nem12(string file, string text)
    {
        this.file = file;
        var (channel, minutes, line) = ((Channel?)null, 0, 0);
        foreach (var written in text.AsSpan().EnumerateLines())
        {
            line++;
            switch (Array.ConvertAll(written.ToString().Split(','), cell => cell.Trim(' ', '"')))
            {
                case ["200", var nmi, _, _, [_, ..] suffix, _, _, var unit, var length, ..] when Unit.Named(unit) is { } known && Numerals.Plain(length) is 1 or 5 or 10 or 15 or 30 or 60:
                    var name = $"{nmi} {suffix}";
                    channels.TryAdd(name, new(name, char.ToUpperInvariant(suffix[0]), known.Name));
                    (channel, minutes) = (channels[name], (int)Numerals.Plain(length)!.Value);
                    if (channel.Unit != known.Name)
                    {
                        throw new BadInputException(file, line, $"{Wording.Quote(name)} changes its unit from {channel.Unit} to {known.Name}; download the two periods separately");
                    }

                    break;
                case ["300", var date, .. var cells] when channel is not null:
                    channel.Rows.AddRange(Day(date, cells, minutes, line));
                    break;
                case ["400", var from, var to, ['N', ..], ..] when channel?.Rows.Count >= 1440 / Math.Max(minutes, 1) && (Numerals.Plain(from), Numerals.Plain(to)) is ( >= 1 and var first, { } last) && last * minutes <= 1440:
                    for (var slot = (int)first; slot <= last; slot++)
                    {
                        var row = channel.Rows.Count - (1440 / minutes) + slot - 1;
                        channel.Rows[row] = channel.Rows[row] with { Value = double.NaN };
                    }

                    break;
                case ["100" or "400" or "500" or "900" or "", ..]:
                    break;
                default:
                    throw new BadInputException(file, line, "this is no NEM12 record that can be read; download the file again, and do not save it from a spreadsheet");
            }
        }

        if (channels.Count == 0 || channels.Values.Any(each => each.Rows.Count == 0))
        {
            throw new BadInputException(file, line, "a channel of this NEM12 file has no readings; download the file again");
        }
    }

    public IReadOnlyList<(string Key, string Heading)> Columns => [.. channels.Keys.Select((name, i) => (Invariant($"{i + 1}"), name))];

    public static bool Recognises(string beginning) => beginning.Replace("\"", "", StringComparison.Ordinal).TrimStart().StartsWith("100,NEM12", StringComparison.OrdinalIgnoreCase);

    public Readings Read(ReadingKeys keys, Purpose purpose)
    {
        var side = TwoWay.SideCalled(keys.Column);
        if (keys.Column is { } column && side is null)
        {
            return Columns.Where(each => each.Key == column || $" {each.Heading}".EndsWith($" {column}", StringComparison.OrdinalIgnoreCase)).ToArray() is [var only] ? ReadingsOf(channels[only.Heading])
                : throw new BadInputException($"{file} has no one channel {Wording.Quote(column)}; use import, export, net, or one of: {Wording.List(channels.Keys)}");
        }

        Readings[] Of(char kind) => [.. channels.Values.Where(channel => channel.Kind == kind).Select(ReadingsOf)];
        return (Of('E'), Of('B')) is ({ Length: <= 1 } import, { Length: <= 1 } export) && import.Length + export.Length > 0
            ? TwoWay.Join(import.FirstOrDefault(), export.FirstOrDefault(), side, purpose)
            : throw new ChoiceException(file, "column", [.. channels.Keys]);
    }

    /// <summary>The values are followed by a letter for their quality, of which N means that there are none.</summary>
    private IEnumerable<Row> Day(string date, string[] cells, int minutes, int line)
    {
        var count = 1440 / minutes;
        if (!DateTime.TryParseExact(date, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) || Clock.Midnight(day.Year, day.Month, day.Day) is not { } midnight
            || cells.ElementAtOrDefault(count) is not [>= 'A' and <= 'Z' and var quality, ..] || cells[..count].Any(cell => cell.Length > 0 && Numerals.Plain(cell) is null))
        {
            throw new BadInputException(file, line, Invariant($"this record needs a date, {count} numbers for its intervals of {minutes} minutes, and their quality; download the file again"));
        }

        return cells[..count].Select((cell, slot) => new Row(line, midnight + (60L * minutes * slot), 60L * minutes, quality == 'N' ? double.NaN : Numerals.Plain(cell) ?? double.NaN));
    }

    private Readings ReadingsOf(Channel channel)
    {
        var rows = channel.Rows;
        var stamps = new Stamps([.. rows.Select(row => row.Start)]) { Offsets = [.. rows.Select(_ => MarketOffset)], Lengths = [.. rows.Select(row => row.Length)], Marks = StampMarks.Start };
        return new(file, "NEM12 download", channel.Name, [.. rows.Select(row => row.Value)], [.. rows.Select(row => row.Line)], stamps) { UnitText = channel.Unit, IsMeter = true };
    }

    private readonly record struct Row(int Line, long Start, long Length, double Value);

    /// <param name="Kind">E for what the site took, and B for what it sent back.</param>
    private sealed record Channel(string Name, char Kind, string Unit)
    {
        public List<Row> Rows { get; } = [];
    }
}
