using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Meshwatt.Domain;

namespace Meshwatt.IO.Cases.Shapes;

internal sealed class TextShape(Refers refers) : Shape
{
    public override string Expects => refers == Refers.Nothing ? "text" : $"the name of a {refers.ToString().ToLowerInvariant()}";

    public override object Read(Spot spot, Binding binding)
    {
        var text = TextOf(spot);
        binding.Require(refers, text);
        return text;
    }

    // An editor takes the name 1 for a number, and may take the name no for false.
    public override JsonObject Schema(SchemaDefinitions definitions) => OfType("string", "number", "boolean");

    protected override ValueFormat Describe() => new(ValueKind.Text, Expects) { Refers = refers };
}

internal sealed class SwitchShape : Shape
{
    public override string Expects => "true or false";

    public override object Read(Spot spot, Binding binding) =>
        TextOf(spot).ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "ON" => true,
            "FALSE" or "NO" or "OFF" => false,
            _ => throw Mismatch(spot),
        };

    public override JsonObject Schema(SchemaDefinitions definitions) => OfType("boolean");

    protected override ValueFormat Describe() => new(ValueKind.Choice, Expects) { Choices = ["true", "false"] };
}

/// <summary>A member of an enum, in lower case with hyphens unless it gives its own name.</summary>
internal sealed class ChoiceShape(Type type) : Shape
{
    public override string Expects => Format.Expects;

    private string[] Choices => [.. Enum.GetNames(type).Select(Word)];

    public static ValueFormat Among(IReadOnlyList<string> words) =>
        new(ValueKind.Choice, string.Join(" or ", words.Select(word => $"`{word}`"))) { Choices = words };

    public static string Spell(string member) => JsonNamingPolicy.KebabCaseLower.ConvertName(member);

    public override object Read(Spot spot, Binding binding)
    {
        var text = TextOf(spot);
        return Enum.GetNames(type).FirstOrDefault(member => Word(member).Equals(text, StringComparison.OrdinalIgnoreCase)) is { } name
            ? Enum.Parse(type, name)
            : throw new BadInputException($"{spot.Label} cannot be {Wording.Quote(text)}; {Wording.Choose(text, Choices)}");
    }

    public override JsonObject Schema(SchemaDefinitions definitions) => OneOfWords(Choices);

    protected override ValueFormat Describe() => Among(Choices);

    private string Word(string member) =>
        type.GetField(member)!.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name ?? Spell(member);
}
