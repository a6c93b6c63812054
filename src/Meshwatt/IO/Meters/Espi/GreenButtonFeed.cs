using System.Xml;

namespace Meshwatt.IO.Meters.Espi;

/// <summary>The XML of a Green Button feed: ESPI resources in Atom entries, which links tie together.</summary>
internal sealed class GreenButtonFeed
{
    public const int MaxDepth = 64;

    private const string Block = "IntervalBlock";

    private readonly string file;
    private readonly ILookup<string, Resource> resources;

    public GreenButtonFeed(string file, string text)
    {
        this.file = file;

        // A DTD is skipped, so nothing is fetched, and the use of an entity is an error.
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreWhitespace = true,
        };
        using var reader = XmlReader.Create(new StringReader(text.TrimStart()), settings);
        try
        {
            resources = Read(reader).ToLookup(resource => resource.Name);
        }
        catch (XmlException error)
        {
            throw new BadInputException(
                file,
                Math.Max(1, error.LineNumber),
                text.Contains("<!ENTITY", StringComparison.Ordinal)
                    ? "this XML defines entities, which are never expanded; download the feed again, or write them out"
                    : "this XML is damaged or cut short here; download it again"
            );
        }
    }

    /// <summary>Those that hold readings.</summary>
    public IEnumerable<Resource> Blocks => resources[Block].Where(block => block.Rows.Count > 0);

    public bool HasTypes => resources.Contains("ReadingType");

    /// <summary>The MeterReading that a block belongs to; null where the links do not say.</summary>
    public Resource? MeterReadingOf(Resource block) => resources["MeterReading"].FirstOrDefault(reading => reading.Holds(block));

    public Resource? UsagePointOf(Resource part) => Found("UsagePoint", point => point.Holds(part));

    public Resource? TypeOf(Resource block, Resource? reading) =>
        Found("ReadingType", type => block.Names(type) || reading?.Names(type) == true);

    /// <summary>A usage point's LocalTimeParameters, or else the feed's first.</summary>
    public Resource? ClockOf(Resource? point) =>
        resources["LocalTimeParameters"].OrderByDescending(clock => point?.Names(clock) == true).FirstOrDefault();

    /// <summary>A feed with only one of a kind needs no link to it.</summary>
    private Resource? Found(string name, Func<Resource, bool> isLinked) =>
        resources[name].FirstOrDefault(isLinked) ?? (resources[name].Count() == 1 ? resources[name].First() : null);

    private List<Resource> Read(XmlReader reader)
    {
        var (path, found) = (new Stack<string>(), new List<Resource>());
        var (links, open, row) = (new List<(string?, string)>(), (Resource?)null, default(Row));
        while (reader.Read())
        {
            var line = ((IXmlLineInfo)reader).LineNumber;
            if (reader.NodeType == XmlNodeType.Element)
            {
                switch (reader.LocalName)
                {
                    case "entry":
                        (links, open) = ([], null);
                        break;
                    case "link" when reader.GetAttribute("href") is { } href:
                        links.Add((reader.GetAttribute("rel"), href.Trim().TrimEnd('/')));
                        break;
                    case "IntervalReading":
                        row = new(line, null, null, double.NaN, null);
                        break;
                    case "ReadingType" or "LocalTimeParameters" or "MeterReading" or "UsagePoint" or Block:
                        found.Add(open = new(reader.LocalName, links));
                        break;
                }

                if (!reader.IsEmptyElement)
                {
                    path.Push(
                        path.Count < MaxDepth
                            ? reader.LocalName
                            : throw new BadInputException(
                                file,
                                line,
                                $"elements are nested more than {MaxDepth} deep, which no Green Button feed is; download it again"
                            )
                    );
                }
            }
            else if (reader.NodeType == XmlNodeType.EndElement && path.Pop() == "IntervalReading")
            {
                if (open?.Name != Block)
                {
                    found.Add(open = new(Block, links));
                }

                open.Rows.Add(row);
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && path.Contains("IntervalReading"))
            {
                row = With(row, path.Peek(), reader.Value, line);
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && open is not null && path.Contains(open.Name))
            {
                open.Fields.TryAdd(path.Peek(), reader.Value.Trim());
            }
        }

        return found;
    }

    private Row With(Row row, string field, string text, int line)
    {
        double Number() =>
            Numerals.Plain(text)
            ?? throw new BadInputException(file, line, $"{Wording.Quote(text)} is not a number; mend it, or download the feed again");
        return field switch
        {
            "start" => row with { Start = (long)Number() },
            "duration" => row with { Length = (long)Number() },
            "value" => row with { Value = Number() },

            // A reading may have several marks, of which the worst counts.
            "quality" => row with
            {
                Quality = (Quality)Math.Max((int)(row.Quality ?? default), (int)GreenButtonType.QualityOf(Numerals.Plain(text))),
            },
            _ => row,
        };
    }

    /// <summary>An IntervalReading. Its times are in seconds, and null where it leaves them to its block and its type.</summary>
    internal readonly record struct Row(int Line, long? Start, long? Length, double Value, Quality? Quality);

    /// <param name="name">Its element.</param>
    /// <param name="links">Those of its entry.</param>
    internal sealed class Resource(string name, List<(string? Relation, string Href)> links)
    {
        public string Name => name;

        /// <summary>The text of its innermost elements, by their names.</summary>
        public Dictionary<string, string> Fields { get; } = [];

        public List<Row> Rows { get; } = [];

        public IEnumerable<string> Links(string relation) => links.Where(link => link.Relation == relation).Select(link => link.Href);

        /// <summary>Null where it is absent, and NaN where it is no number.</summary>
        public double? Number(string field) => Fields.TryGetValue(field, out var text) ? Numerals.Plain(text) ?? double.NaN : null;

        public bool Names(Resource other) => Links("related").Any(href => other.Links("self").Any(self => IsSame(href, self)));

        /// <summary>Whether a part lies under its address, or in a collection that it names.</summary>
        public bool Holds(Resource part) =>
            part.Links("up")
                .Concat(part.Links("self"))
                .Any(href =>
                    Links("self").Any(self => $"/{href}".Contains(Rooted(self) + "/", StringComparison.OrdinalIgnoreCase))
                    || Links("related").Any(related => IsSame(related, href))
                );

        /// <summary>One feed may write an address both in full and from its root.</summary>
        private static bool IsSame(string one, string other) =>
            Rooted(one).EndsWith(Rooted(other), StringComparison.OrdinalIgnoreCase)
            || Rooted(other).EndsWith(Rooted(one), StringComparison.OrdinalIgnoreCase);

        private static string Rooted(string href) => "/" + href.TrimStart('/');
    }
}
