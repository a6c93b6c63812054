using System.Globalization;
using System.Xml;

namespace Meshwatt.Importers.TimeSeries;

/// <summary>A Green Button feed: ESPI resources in Atom entries, which links tie together.</summary>
internal sealed class GreenButton : ISeriesFile
{
    public const int MaxDepth = 64;

    private readonly string file;
    private readonly List<Entry> entries = [];
    private readonly List<Channel> channels;

    public GreenButton(string file, string text)
    {
        this.file = file;

        // A DTD is skipped, so nothing is fetched, and the use of an entity is an error.
        using var reader = XmlReader.Create(new StringReader(text.TrimStart()), new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, IgnoreComments = true, IgnoreWhitespace = true });
        try
        {
            ReadEntries(reader);
        }
        catch (XmlException error)
        {
            throw new BadInputException(file, Math.Max(1, error.LineNumber), text.Contains("<!ENTITY", StringComparison.Ordinal)
                ? "this XML defines entities, which are never expanded; download the feed again, or write them out"
                : "this XML is damaged or cut short here; download it again");
        }

        channels = [.. entries.Where(entry => entry.Rows.Count > 0).GroupBy(Owner).Select(blocks => ChannelOf(blocks.Key, [.. blocks.SelectMany(block => block.Rows)]))];
        if (channels.Count == 0)
        {
            throw new BadInputException(file, 1, "this looks like XML or HTML, but not a Green Button feed with IntervalReading elements; download the interval data, or save the values as CSV");
        }
    }

    public IReadOnlyList<(string Key, string Heading)> Columns => [.. channels.Select((channel, i) => (Invariant($"{i + 1}"), channel.Readings.Heading))];

    private string[] Names => [.. Columns.Select(column => $"{column.Key} ({column.Heading})")];

    public Readings Read(ReadingKeys keys, Purpose purpose)
    {
        var side = TwoWay.SideCalled(keys.Column);
        if (keys.Column is { } column && side is null)
        {
            return int.TryParse(column.Split(' ')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var position) && position >= 1 && position <= channels.Count
                ? channels[position - 1].Readings
                : throw new BadInputException($"{file} has no column {Wording.Quote(column)}; use import, export, net, or the number of one of: {Wording.List(Names)}");
        }

        List<Channel> Prefer(List<Channel> some, Predicate<Channel> test) => some.FindAll(test) is { Count: > 0 } kept ? kept : some;
        var fitting = Prefer(Prefer(channels, channel => channel.Readings.IsGas == (purpose == Purpose.Heat)), channel => Unit.Named(channel.Readings.UnitText!)?.Kind == UnitKind.Energy);
        return (fitting.FindAll(channel => !channel.IsExport), fitting.FindAll(channel => channel.IsExport)) is ({ Count: <= 1 } import, { Count: <= 1 } export)
            ? TwoWay.Join(import.FirstOrDefault()?.Readings, export.FirstOrDefault()?.Readings, side, purpose)
            : throw new ChoiceException(file, "column", Names);
    }

    private void ReadEntries(XmlReader reader)
    {
        var path = new Stack<string>();
        var (entry, row) = (new Entry(), default(Row));
        entries.Add(entry);
        while (reader.Read())
        {
            var line = ((IXmlLineInfo)reader).LineNumber;
            if (reader.NodeType == XmlNodeType.Element)
            {
                switch (reader.LocalName)
                {
                    case "entry":
                        entries.Add(entry = new());
                        break;
                    case "link" when reader.GetAttribute("href") is { } href:
                        entry.Links.Add((reader.GetAttribute("rel"), href.TrimEnd('/')));
                        break;
                    case "IntervalReading":
                        row = new(line, null, null, double.NaN);
                        break;
                    case "ReadingType" or "LocalTimeParameters" or "MeterReading":
                        entry.Resources.Add(reader.LocalName);
                        break;
                }

                if (!reader.IsEmptyElement)
                {
                    path.Push(path.Count < MaxDepth ? reader.LocalName : throw new BadInputException(file, line, $"elements are nested more than {MaxDepth} deep, which no Green Button feed is; download it again"));
                }
            }
            else if (reader.NodeType == XmlNodeType.EndElement && path.Pop() == "IntervalReading")
            {
                entry.Rows.Add(row is { Start: > 0 and < 10_000_000_000, Length: null or (>= 0 and < 1_000_000_000) } ? row
                    : throw new BadInputException(file, row.Line, "this reading has no timePeriod with a start and a duration in seconds; download the feed again"));
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && path.Contains("IntervalReading"))
            {
                double Number() => Numerals.Plain(reader.Value) ?? throw new BadInputException(file, line, $"{Wording.Quote(reader.Value)} is not a number; mend it, or download the feed again");
                row = path.Peek() switch { "start" => row with { Start = (long)Number() }, "duration" => row with { Length = (long)Number() }, "value" => row with { Value = Number() }, _ => row };
            }
            else if (reader.NodeType == XmlNodeType.Text && (path.Contains("ReadingType") || path.Contains("LocalTimeParameters")))
            {
                entry.Fields.TryAdd(path.Peek(), reader.Value.Trim());
            }
        }
    }

    /// <summary>The MeterReading that a block belongs to; null where the links do not say.</summary>
    private Entry? Owner(Entry block) => entries.Find(entry => entry.Resources.Contains("MeterReading") && block.Links.Exists(link => link.Relation is "up" or "self"
        && entry.Links.Exists(own => own.Relation == "self" ? link.Href.StartsWith(own.Href + "/", StringComparison.Ordinal) : own.Relation == "related" && own.Href == link.Href)));

    private Channel ChannelOf(Entry? owner, List<Row> rows)
    {
        var types = entries.FindAll(entry => entry.Resources.Contains("ReadingType"));
        var type = types.Find(entry => entry.Links.Exists(link => link.Relation == "self" && owner?.Links.Contains(("related", link.Href)) == true)) ?? (types is [var only] ? only : null)
            ?? throw new BadInputException(file, rows[0].Line, "no one ReadingType is linked to these readings, so their unit is not known; download one meter at a time, or as CSV");
        double Field(string name) => type.Fields.TryGetValue(name, out var text) ? Numerals.Plain(text) ?? double.NaN : 0;
        var unit = Field("uom") switch
        {
            31 => "J",
            38 => "W",
            72 => "Wh",
            132 => "Btu",
            133 => "Btu/h",
            169 => "therm",
            42 or 166 or 167 => "m3",
            119 => "ft3",
            128 => "gal",
            134 => "litres",
            61 => "kVA",
            63 => "kvar",
            71 => "kVAh",
            73 => "kvarh",
            _ => null,
        };
        if (unit is null || Field("powerOfTenMultiplier") is not (>= -12 and <= 12))
        {
            throw new BadInputException(file, rows[0].Line, "the ReadingType of these readings has no uom of energy, power or volume, or no valid powerOfTenMultiplier; download the usage alone, or as CSV");
        }

        var (isGas, isExport, factor) = (Field("commodity") is 7 or 8 || unit == "therm", Field("flowDirection") == 19, Math.Pow(10, Field("powerOfTenMultiplier")));
        long[] starts = [.. rows.Select(row => row.Start!.Value)];
        var stamps = new Stamps(starts)
        {
            Offsets = new int[rows.Count],
            Lengths = rows.TrueForAll(row => row.Length is not null) ? [.. rows.Select(row => row.Length!.Value)] : null,
            Marks = StampMarks.Start,
            SiteClock = entries.Find(entry => entry.Resources.Contains("LocalTimeParameters")) is { } clock ? GreenButtonClock.Of(clock.Fields, starts.Min(), starts.Max()) : null,
        };
        var heading = $"{(isGas ? "gas" : "electricity")} {(isExport ? "export" : Field("flowDirection") == 4 ? "net" : "import")} in {unit}";
        return new(new(file, "Green Button XML", heading, [.. rows.Select(row => row.Value * factor)], [.. rows.Select(row => row.Line)], stamps) { UnitText = unit, IsGas = isGas, IsMeter = true }, isExport);
    }

    private readonly record struct Row(int Line, long? Start, long? Length, double Value);

    private sealed record Channel(Readings Readings, bool IsExport);

    private sealed class Entry
    {
        public List<(string? Relation, string Href)> Links { get; } = [];

        public HashSet<string> Resources { get; } = [];

        public Dictionary<string, string> Fields { get; } = [];

        public List<Row> Rows { get; } = [];
    }
}
