using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Profiles;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Meters;

namespace Meshwatt.IO.Cases.Shapes;

/// <summary>A number, a list, a file or a sum, laid on the timeline.</summary>
internal sealed class SeriesShape(Allowed allow) : Shape
{
    private readonly NumberShape number = new(allow);
    private readonly RecordShape source = RecordShape.Of(typeof(SeriesSource));

    public override string Expects => allow == Allowed.Any ? "a series" : $"a series, each value {number.Range}";

    public override IEnumerable<Shape> Parts => [source, .. ModelledSeries.Shapes];

    /// <summary>The ways in which its values are stated outright.</summary>
    public IEnumerable<ValueAlternative> Given =>
        [
            new("constant", number.Format),
            new("list", new ListShape(typeof(double), number).Format, node =>
                node is YamlList list && !list.Items.Any(item => item is YamlMap)
            ),
            new("file", source.Format.Only(key => key.Name != "sum", shortKey: "file"), node =>
                node is YamlScalar { IsFileName: true } || node["file"] is not null
            ),
        ];

    public ValueAlternative Sum => new("sum", source.Format.Only(key => !IsAboutFile(key), "sum"), node => node["sum"] is not null);

    public override object? Read(Spot spot, Binding binding)
    {
        switch (spot.Node)
        {
            case YamlScalar { IsFileName: true, Text: var text }:
                return new SeriesSource { File = text }.Load(number, spot, binding);
            case YamlScalar { IsBlank: false }:
                return (Series)number.Number(spot);
            case YamlList list:
                return binding.Lists[(list, allow)] = binding.Lists.GetValueOrDefault((list, allow)) ?? FromList(spot, binding);
            case YamlMap when ModelledSeries.ShapeOf(spot) is { } model:
                return ModelledSeries.Read(model, number, spot, binding);
            case YamlMap:
                var errors = binding.Problems.ErrorCount;
                var keys = (SeriesSource)source.Read(spot, binding);
                return binding.Problems.ErrorCount > errors ? null : keys.Load(number, spot, binding);
            default:
                throw Mismatch(spot, "give a number, a list or a file");
        }
    }

    public override JsonObject Schema(SchemaDefinitions definitions) =>
        definitions.Refer("series", () =>
            AnyOf([OfType("number", "string"), ArrayOf(OfType("number", "string")), .. Parts.Select(part => part.Schema(definitions))])
        );

    protected override ValueFormat Describe() => OneOf([.. Given, Sum, .. ModelledSeries.Ways]);

    private static bool IsAboutFile(KeyFormat key) => RecordShape.Of(typeof(ReadingKeys)).Keys.Any(own => own.Name == key.Name);

    private Series? FromList(Spot spot, Binding binding)
    {
        var values = new List<double>();
        foreach (var item in spot.Children)
        {
            // One message is enough for a list that is in the wrong unit throughout.
            if (binding.Read(number, item) is not double value)
            {
                return null;
            }

            values.Add(value);
        }

        if (binding.Timeline is not { } timeline)
        {
            return null;
        }

        Func<int, int> indexOf = values.Count switch
        {
            var count when count * binding.Split == timeline.Steps => step => step / binding.Split,
            24 => step => timeline[step].Hour,
            12 => step => timeline[step].Month - 1,
            _ => throw new BadInputException(
                $"{spot.Label} has {values.Count} values; "
                    + $"give {timeline.Steps}, one for each step, or 24 by hour of the day, or 12 by month"
            ),
        };
        return Series.Of(timeline.Steps, step => values[indexOf(step)]);
    }
}
