using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Urdb;

namespace Meshwatt.IO.Cases.Shapes;

/// <summary>A tariff's keys, over the URDB record that they may name.</summary>
internal sealed class TariffShape : Shape
{
    private const int MostListed = 40;

    private readonly RecordShape keys = RecordShape.Of(typeof(Tariff));

    public override string Expects => keys.Expects;

    public override IEnumerable<Shape> Parts => [keys];

    public override object? Read(Spot spot, Binding binding)
    {
        var written = (Tariff)keys.Read(spot, binding);
        if (written.Urdb is not { File.Length: > 0 } choice)
        {
            return written;
        }

        try
        {
            var given = spot.Children.Select(key => key.Key).ToHashSet();
            var (tariff, warnings) = UrdbFile.Read(binding.Files.Locate(choice.File), file =>
                UrdbTariff.Read(Choose(file, choice), written, given, binding.Timeline)
            );
            foreach (var warning in warnings)
            {
                binding.Problems.At(spot).Warning("urdb", $"in {Path.GetFileName(choice.File)}, {warning}");
            }

            // The record that was read is the one that is checked later, so it takes the file's values itself.
            foreach (var property in keys.Keys.Select(key => key.Property).Append(typeof(Tariff).GetProperty(nameof(Tariff.Source))!))
            {
                property.SetValue(written, property.GetValue(tariff));
            }

            return written;
        }
        catch (BadInputException error)
        {
            binding.Problems.Error(error.Diagnostic ?? spot.Find("urdb").Place.Says(error.Message));
            return null;
        }
    }

    public override JsonObject Schema(SchemaDefinitions definitions) => keys.Schema(definitions);

    protected override ValueFormat Describe() => keys.Format;

    private static UrdbRate Choose(UrdbFile file, UrdbChoice choice)
    {
        var rates = file
            .Rates.Where(rate => choice.Label is null || rate.Label.Equals(choice.Label.Trim(), StringComparison.OrdinalIgnoreCase))
            .ToList();
        if (choice.Name?.Trim() is { } name)
        {
            rates = rates.FindAll(rate => rate.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { Count: > 0 } exact
                ? exact
                : rates.FindAll(rate => rate.Title.Contains(name, StringComparison.OrdinalIgnoreCase));
        }

        var named = rates;
        if (choice.Date is { } date)
        {
            // A version may end on the day that the next begins, or never be closed.
            rates =
            [
                .. rates
                    .Where(rate => rate.IsInForceOn(date))
                    .GroupBy(rate => rate.Title)
                    .SelectMany(versions => versions.Where(rate => rate.Start == versions.Max(other => other.Start))),
            ];
        }

        var problem = rates.Count switch
        {
            1 => null,
            0 => $"no rate in {file.Path} fits this choice; change it to one of these",
            _ when rates.Count == file.Rates.Count =>
                $"{file.Path} holds {rates.Count} rates; choose one with urdb: {{file: {choice.File}, label: ...}}, or by name or date",
            _ => $"{rates.Count} rates in {file.Path} fit this choice; narrow it with label, name or date",
        };
        var listed =
            rates.Count > 0 ? rates
            : named.Count > 0 ? named
            : file.Rates;
        return problem is null ? rates[0] : throw new BadInputException($"{problem}: {List(listed)}");
    }

    private static string List(IReadOnlyList<UrdbRate> rates) =>
        rates.Count > 1 && rates.DistinctBy(rate => (rate.Title, rate.Label)).Count() == 1
            ? $"{rates[0].Title}, in force {string.Join("; ", rates.Select(rate => rate.Period))}"
            : string.Join("; ", rates.Take(MostListed).Select(rate => rate.Summary))
                + (rates.Count > MostListed ? "; … (meshwatt check FILE lists them all)" : "");
}

/// <summary>A file's name, or keys that also choose among its rates.</summary>
internal sealed class UrdbChoiceShape : Shape
{
    private readonly RecordShape keys = RecordShape.Of(typeof(UrdbChoice));

    public override string Expects => $"a JSON file, or {keys.Expects}";

    public override IEnumerable<Shape> Parts => [keys];

    public override object? Read(Spot spot, Binding binding)
    {
        var errors = binding.Problems.ErrorCount;
        var choice = spot.Node is YamlMap ? keys.Read(spot, binding) : new UrdbChoice { File = TextOf(spot) };
        return binding.Problems.ErrorCount > errors ? null : choice;
    }

    public override JsonObject Schema(SchemaDefinitions definitions) => AnyOf(OfType("string"), keys.Schema(definitions));

    protected override ValueFormat Describe() => new(keys.Name, () => keys.Format.Keys) { ShortKey = "file" };
}

/// <summary>A tier. Other tools end the last one at 1e38, which is read as no end.</summary>
internal sealed class TierShape : Shape
{
    private readonly RecordShape keys = RecordShape.Of(typeof(Tier));

    public override string Expects => keys.Expects;

    public override IEnumerable<Shape> Parts => [keys];

    public override object Read(Spot spot, Binding binding) =>
        keys.Read(
            spot.Node is YamlMap map && map["up_to"] is YamlScalar edge && Numerals.Plain(edge.Text) >= Tier.Endless
                ? spot.Holding(map.Without("up_to"))
                : spot,
            binding
        );

    public override JsonObject Schema(SchemaDefinitions definitions) => keys.Schema(definitions);

    protected override ValueFormat Describe() => keys.Format;
}
