using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Profiles;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Workbench.Editing.Yaml;
using NodaTime;

namespace Meshwatt.Workbench.Editing.Forms;

/// <summary>The forms of a case, from the records and shapes that read it. A new key or technology needs nothing here, and a new shape is typed as YAML until it has a line.</summary>
internal static class CaseForms
{
    private static readonly ConcurrentDictionary<RecordShape, KeysForm> Records = [];

    private static readonly KeysForm Scenario = new("scenario", () =>
        [
            new(
                "set",
                "What differs from the case: each a path of keys, such as `fuels.gas.price`, and its value.",
                new MapForm(new Entry(Notation.Yaml)) { HoldsPaths = true }
            ),
            new("weight", "How likely it is beside the others, for one design across all of them.", new Entry(Notation.Text), "1"),
        ]
    );

    public static KeysForm Site { get; } =
        new("site", () =>
            [
                .. Of(typeof(Site)).Keys,
                new(
                    IO.Cases.Scenario.Section,
                    "Variants of the case, such as dear gas, to compare or to plan for together.",
                    new MapForm(Scenario)
                ),
            ]
        );

    public static KeysForm Of(Type record) => Of(RecordShape.Of(record));

    private static KeysForm Of(RecordShape record) => Records.GetOrAdd(record, _ => new(record.Name, () =>
            {
                var defaults = record.Defaults();
                return
                [
                    .. record.Keys.Select(key => new FormKey(
                        key.Name,
                        key.Attribute.Help,
                        Of(key.Shape, key),
                        Typed(key.Default(defaults)),
                        key.Attribute.Required
                    )),
                ];
            }));

    private static string? Typed(JsonNode? value) => value is JsonArray items ? string.Join(", ", items) : value?.ToString();

    private static Form Of(Shape shape, RecordKey key)
    {
        var (part, refers) = (shape.Parts.FirstOrDefault()!, key.Attribute.To);
        return shape switch
        {
            RecordShape record => Of(record),
            NumberShape => new Entry(
                Notation.Text,
                key.Attribute.Allow switch
                {
                    Allowed.Share or Allowed.PositiveShare => "Type it as 0.5 or 50%.",
                    Allowed.Rate or Allowed.Growth => "Type it as 0.05 or 5%.",
                    _ => "",
                }
            ),
            TextShape when key.Name == "building" => new Entry(Notation.Text)
            {
                Choices = [.. Climate.BuildingType.All.Select(type => type.Name)],
            },
            TextShape => new Entry(Notation.Text)
            {
                Refers = key.Property.PropertyType.GenericTypeArguments.Length == 2 ? Refers.Nothing : refers,
                IsFile = key.Name == "file",
            },
            SwitchShape => new Entry(Notation.Text) { Choices = ["true", "false"] },
            ChoiceShape => new Entry(Notation.Text)
            {
                Choices = [.. shape.Schema(new())["enum"]!.AsArray().Select(word => word!.ToString())],
            },
            DateShape => new Entry(Notation.Text, "Type it as 2017-01-31."),
            ZoneShape => new Entry(Notation.Text)
            {
                Suggestions = [.. DateTimeZoneProviders.Tzdb.Ids.Where(id => id.Contains('/', StringComparison.Ordinal) || id == "UTC")],
            },
            HourSpansShape => new Entry(
                TimeNotations.Hours,
                "Such as 4pm-9pm, or 8:30-12, 18-23; 22-6 runs over midnight. By default all day."
            ),
            ListShape when key.Name == "months" => new Entry(TimeNotations.Months, "Such as Jun-Sep, or 1, 2, 12."),
            DayKindsShape => new Entry(TimeNotations.Days, "A range such as Mon-Sat works too.")
            {
                Suggestions = ["weekdays", "weekends", "all"],
            },
            PeakSoFarShape => new Entry(Notation.OneOrWords),
            VoltageBandShape => new Entry(Notation.Words),
            SeriesShape => new WaysForm(Series()),
            TariffShape or TierShape or CandidateShape => Of(part, key),
            WeatherShape or UrdbChoiceShape => Of((RecordShape)part) with { Short = "file" },
            TechnologyShape => new VaryingForm(Technology),
            ListShape when Of(part, key) is var item => item is Entry
                ? new Entry(refers == Refers.Nothing ? Notation.Words : Notation.Names, "Separate them by commas.") { Refers = refers }
                : new ListForm(item),
            MapShape => new MapForm(Of(part, key), refers),
            NamesOrMapShape => new MapForm(Of(part, key), refers) { TakesList = true },
            _ => Several(shape, key) is { } ways ? new WaysForm(ways) : new Entry(Notation.Yaml, $"Type {shape.Expects}."),
        };
    }

    private static Way[]? Several(Shape shape, RecordKey key) =>
        (shape, shape.Parts.Select(part => Of(part, key)).ToArray()) switch
        {
            (PricesShape, [_, var rules]) =>
            [
                .. Series().Take(3),
                new(
                    "Rules by time of use",
                    rules,
                    node => node is YamlList list && list.Items.Any(item => item is YamlMap),
                    old => Values.List(old.Node is YamlScalar rate && !IsFile(rate) ? Values.Map(("rate", rate)) : Values.Map())
                ),
                .. Series().Skip(3),
            ],
            (LoadsShape, [var byCarrier, var building]) =>
            [
                new("Each load by itself", byCarrier),
                Building(building, LoadsShape.IsBuilding),
            ],
            (CriticalShape, _) =>
            [
                .. Series().Take(4),
                new(
                    "By carrier",
                    new MapForm(new WaysForm(Series()), Refers.Carrier),
                    node => node is YamlMap,
                    old => old.Node is { IsBlank: false } share ? Values.Map((Carrier.Electricity, share)) : Values.Map()
                ),
            ],
            (DayChoiceShape, [var medoids]) =>
            [
                new("Named", new Entry(Notation.Text) { Suggestions = ["all", "typical"] }),
                new("Sampled from each month", medoids, node => node is YamlMap, _ => Values.Map()),
            ],
            (ExistingShape, [var keys]) =>
            [
                new("Its size", new Entry(Notation.Text, "In kW, or kWh for storage.")),
                new("In detail", keys, node => node is YamlMap, Sized),
            ],
            (OneOrListShape, [var one]) =>
            [
                new("One", one, Start: old => KeyPath.Child(old.Node, "0")),
                new(
                    "Several",
                    new ListForm(one),
                    node => node is YamlList,
                    old => old.Node is YamlMap only ? Values.List(only) : Values.List()
                ),
            ],
            _ => null,
        };

    private static Way[] Series()
    {
        var source = Of(typeof(SeriesSource));
        string[] reading = [.. Of(typeof(IO.Meters.ReadingKeys)).Keys.Select(key => key.Name)];
        return
        [
            new("A constant", new Entry(Notation.Text)),
            new(
                "A list",
                new Entry(Notation.Words, "24 values by hour, 12 by month, or one for each step. A row or a column may be pasted."),
                node => node is YamlList list && !list.Items.Any(item => item is YamlMap),
                _ => Values.List()
            ),
            new(
                "A file",
                new KeysForm(source.Name, () => [.. source.Keys.Where(key => key.Name != "sum")]) { Short = "file" },
                node => IsFile(node) || node["file"] is not null,
                _ => Values.Map(("file", Values.Null))
            ),
            new(
                "A sum",
                new KeysForm("sum", () => [.. source.Keys.Where(key => !reading.Contains(key.Name))]),
                node => node["sum"] is not null,
                Summed
            ),
            Building(Of(typeof(BuildingSeries)), node => node["building"] is not null),
            new(
                "By outdoor temperature",
                Of(typeof(OutdoorSeries)),
                node => ModelledSeries.ShapeOf(new(node))?.Type == typeof(OutdoorSeries),
                _ => Values.Map(("rated", Values.Null))
            ),
        ];
    }

    private static Way Building(Form keys, Func<YamlNode, bool> isOne) =>
        new("A typical building", keys, node => isOne(node), _ => Values.Map(("building", Values.Text("office"))));

    private static bool IsFile(YamlNode node) => node is YamlScalar { IsFileName: true };

    /// <summary>A sum whose first part is what was there, if that is a series.</summary>
    private static YamlMap Summed(Slot old) =>
        Values.Map(("sum", old.Node is { IsBlank: false } part && old.Shown is not ListForm ? Values.List(part) : Values.List()));

    /// <summary>A bare size as keys. That of storage is in kWh.</summary>
    private static YamlMap Sized(Slot old) =>
        old.Node is not YamlScalar { IsBlank: false } size
            ? Values.Map()
            : Values.Map(
                (
                    Technology(old.Draft.Text.Root["technologies"]?[old.Path.Last]).Keys.Any(key => key.Name == "unit_kwh") ? "kwh" : "kw",
                    size
                )
            );

    /// <summary>The keys of its type, whose defaults are those of its catalogue entry.</summary>
    private static KeysForm Technology(YamlNode? node)
    {
        var entry = Catalogue.Entries.FirstOrDefault(entry =>
            entry.Name.Equals(Values.TextOf(node?[Catalogue.Key]), StringComparison.OrdinalIgnoreCase)
        );
        var named = Values.TextOf(node?["type"]) ?? entry?.Keys["type"];
        var type = TechnologyShape.Types.FirstOrDefault(type => type.Name.Equals(named, StringComparison.OrdinalIgnoreCase));
        return new("technology", () =>
            [
                new(
                    "type",
                    type?.TechnologyType!.Help ?? "What kind of equipment it is.",
                    new Entry(Notation.Text) { Choices = [.. TechnologyShape.Types.Select(known => known.Name)] },
                    entry?.Keys["type"],
                    entry is null
                ),
                new(
                    Catalogue.Key,
                    entry is null
                        ? "Published figures to start from."
                        : $"The defaults shown are from {entry.Source}, {entry.Year}, in US dollars.",
                    new Entry(Notation.Text)
                    {
                        Choices =
                        [
                            .. Catalogue
                                .Entries.Where(known => node?["type"] is null || known.Keys["type"] == type?.Name)
                                .Select(known => known.Name),
                        ],
                    }
                ),
                .. (type is null ? [] : Of(type).Keys).Select(key =>
                    entry?.Keys.GetValueOrDefault(key.Name) is { } value ? key with { Default = value, IsRequired = true } : key
                ),
            ]
        );
    }
}
