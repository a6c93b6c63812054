using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Meters;
using NodaTime;

namespace Meshwatt.IO.Cases.Shapes;

internal sealed class DateShape(bool withTime) : Shape
{
    public override string Expects => withTime ? "a date such as `2017-01-31`, or `2017-01-31 06:00`" : "a date such as `2017-01-31`";

    public override object Read(Spot spot, Binding binding) =>
        Stamp.Parse(TextOf(spot)) switch
        {
            { Offset: not null } => throw Mismatch(spot, "give the site's clock time without an offset, and its zone as time.zone"),
            { Clock: { Second: 0 } clock } when withTime => clock,
            { Clock: { TickOfDay: 0 } clock } => clock.Date,
            _ => throw Mismatch(spot, "write the year, the month and a day that it has, in that order"),
        };

    public override JsonObject Schema(SchemaDefinitions definitions) =>
        new() { ["type"] = "string", ["pattern"] = "^[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}" + (withTime ? "" : "$") };

    protected override ValueFormat Describe() => new(ValueKind.Date, Expects);
}

internal sealed class ZoneShape : Shape
{
    public override string Expects => "a time zone";

    public override object Read(Spot spot, Binding binding)
    {
        var (text, zones) = (TextOf(spot), DateTimeZoneProviders.Tzdb);
        if (zones.GetZoneOrNull(text) is { } zone)
        {
            return zone;
        }

        var near = zones.Ids.FirstOrDefault(id => id.EndsWith("/" + text.Replace(' ', '_'), StringComparison.OrdinalIgnoreCase))
            ?? (text.Length > 4 ? Wording.Nearest(text, zones.Ids) : null);
        var remedy = near is null ? "use an IANA name such as America/Chicago or Europe/Berlin" : $"did you mean '{near}'?";
        throw new BadInputException($"there is no time zone {Wording.Quote(text)}; {remedy}");
    }

    public override JsonObject Schema(SchemaDefinitions definitions) => OfType("string");

    protected override ValueFormat Describe() =>
        new(ValueKind.Text, Expects)
        {
            Suggestions = [.. DateTimeZoneProviders.Tzdb.Ids.Where(id => id.Contains('/', StringComparison.Ordinal) || id == "UTC")],
        };
}

internal sealed class DayChoiceShape : Shape
{
    private static readonly string[] Choices = ["all", "typical"];

    private readonly RecordShape medoids = RecordShape.Of(typeof(DayChoice.Medoids));

    public override string Expects => $"`all`, `typical`, a CSV file, or {medoids.Expects}";

    public override IEnumerable<Shape> Parts => [medoids];

    public override object Read(Spot spot, Binding binding)
    {
        if (spot.Node is YamlMap)
        {
            return medoids.Read(spot, binding);
        }

        var text = TextOf(spot);
        return text.ToUpperInvariant() switch
        {
            "ALL" => new DayChoice.All(),
            "TYPICAL" => new DayChoice.Typical(),
            _ when Path.HasExtension(text) => DayWeights.Read(binding.Files.Locate(text), binding.Timeline, binding.Problems.Error),
            _ => throw Mismatch(
                spot,
                Wording.Nearest(text, Choices) is { } near ? $"did you mean '{near}'?" : "the length of the horizon goes in hours"
            ),
        };
    }

    public override JsonObject Schema(SchemaDefinitions definitions) =>
        AnyOf(OneOfWords(Choices), new JsonObject { ["type"] = "string", ["pattern"] = @"\." }, medoids.Schema(definitions));

    protected override ValueFormat Describe() =>
        OneOf(
            new("named", new(ValueKind.Text, "`all`, `typical` or a CSV file") { Suggestions = [.. Choices] }),
            new("sampled", medoids.Format, node => node is YamlMap)
        );
}

internal sealed class DayKindsShape : Shape
{
    private readonly ChoiceShape word = new(typeof(DayKinds));

    public override string Expects => "`weekdays`, `weekends`, `all`, or a list from `mon` to `sun` and `holiday`";

    public override object Read(Spot spot, Binding binding) =>
        spot.Node switch
        {
            YamlScalar => word.Read(spot, binding),
            YamlList { Items.Count: > 0 } => spot.Children.Aggregate(default(DayKinds), (days, item) =>
                days | (DayKinds)word.Read(item, binding)
            ),
            _ => throw Mismatch(spot),
        };

    public override JsonObject Schema(SchemaDefinitions definitions) =>
        definitions.Refer("days", () => AnyOf(word.Schema(definitions), ArrayOf(word.Schema(definitions))));

    protected override ValueFormat Describe() => new(ValueKind.Days, Expects) { Suggestions = ["weekdays", "weekends", "all"] };
}

internal sealed class HourSpansShape : Shape
{
    private readonly NumberShape hour = new(Allowed.NotNegative);

    public override string Expects => "a span such as `[12, 18]`, or a list of spans";

    public override object Read(Spot spot, Binding binding) =>
        spot.Node is YamlList { Items: [YamlList, ..] } ? spot.Children.Select(Span).ToArray() : [Span(spot)];

    public override JsonObject Schema(SchemaDefinitions definitions)
    {
        static JsonObject Span() =>
            new()
            {
                ["type"] = "array",
                ["items"] = new JsonObject
                {
                    ["type"] = "number",
                    ["minimum"] = 0,
                    ["maximum"] = 24,
                },
                ["minItems"] = 2,
                ["maxItems"] = 2,
            };
        return definitions.Refer("hours", () => AnyOf(Span(), ArrayOf(Span())));
    }

    protected override ValueFormat Describe() => new(ValueKind.Hours, Expects);

    private HourSpan Span(Spot spot)
    {
        if (
            spot.Node is not YamlList { Items: [YamlScalar first, YamlScalar last] }
            || Numerals.Plain(first.Text) is null
            || Numerals.Plain(last.Text) is null
        )
        {
            throw new BadInputException(
                "a span of hours is two numbers, its start and its end; "
                    + "write 08:30 to 18:00 as [8.5, 18], and several spans as [[8, 12], [18, 23]]"
            );
        }

        var (from, to) = (hour.Number(spot.Children.First()), hour.Number(spot.Children.Last()));
        if (from > 24 || to > 24)
        {
            throw new BadInputException("hours run from 0 to 24; write a span over midnight as [22, 6]");
        }

        if (from == to || (from, to) == (24, 0))
        {
            throw new BadInputException(
                "this span of hours ends where it starts; write one hour as [17, 18], or leave out hours for the whole day"
            );
        }

        return new(from, to);
    }
}
