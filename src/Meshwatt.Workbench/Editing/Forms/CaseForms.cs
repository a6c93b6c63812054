using System.Runtime.CompilerServices;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Forms;

/// <summary>
/// The forms of a case, from its <see cref="CaseFormat"/>. A new key or technology needs nothing here,
/// and a new kind of value is typed as YAML until it has a line.
/// </summary>
internal static class CaseForms
{
    private const string Series = "24 values by hour, 12 by month, or one for each step. A row or a column may be pasted.";
    private const string Hours = "Such as 4pm-9pm, or 8:30-12, 18-23; 22-6 runs over midnight. By default all day.";

    private static readonly ConditionalWeakTable<ValueFormat, Form> Known = [];
    private static readonly ValueFormat Loads = CaseFormat.Root.Inside("nodes")!.Item!.Inside("loads")!;

    public static KeysForm Site { get; } = (KeysForm)Of(CaseFormat.Root);

    /// <summary>The keys that say how to read a series.</summary>
    public static KeysForm SeriesSettings { get; } = (KeysForm)Of(CaseFormat.SeriesSettings);

    public static ValueFormat Technology { get; } = CaseFormat.Root.Inside("technologies")!.Item!;

    /// <summary>Whether a node's loads are all given by one typical building.</summary>
    public static bool IsBuilding(YamlNode? loads) => Loads.AlternativeOf(loads)!.Name == "building";

    /// <summary>Whether a technology's type has a key.</summary>
    public static bool Takes(YamlNode? technology, string key) => Technology.For(technology).Inside(key) is not null;

    private static Form Of(ValueFormat format) => Known.GetValue(format, Make);

    private static Form Make(ValueFormat format) =>
        format.Kind switch
        {
            ValueKind.Keys => new KeysForm(format.Name, () => [.. format.Keys.Select(KeyOf)]) { Short = format.ShortKey },
            ValueKind.Technology => new VaryingForm(node => Make(format.For(node))),
            ValueKind.Alternatives => new WaysForm(format, [.. format.Alternatives.Select(WayOf)]),
            ValueKind.Map => new MapForm(Of(format.Item!), format.Refers) { TakesList = format.TakesList, HoldsPaths = format.HoldsPaths },
            ValueKind.List when Of(format.Item!) is not Entry => new ListForm(Of(format.Item!)),
            _ => EntryOf(format) with { Refers = format.Refers, Suggestions = format.Suggestions },
        };

    private static Entry EntryOf(ValueFormat format) =>
        format switch
        {
            { Limits: { TakesPercent: true, Min: 0, Max: 1 } } => new(Notation.Text, "Type it as 0.5 or 50%."),
            { Limits: { TakesPercent: true, Min: < 0 } } => new(Notation.Text, "Type it as 0.05 or 5%."),
            { Kind: ValueKind.Number or ValueKind.Text } => new(Notation.Text),
            { Kind: ValueKind.File } => new(Notation.Text) { IsFile = true },
            { Kind: ValueKind.Choice } => new(Notation.Text) { Choices = format.Choices },
            { Kind: ValueKind.Date } => new(Notation.Text, "Type it as 2017-01-31."),
            { Kind: ValueKind.Hours } => new(TimeNotations.Hours, Hours),
            { Kind: ValueKind.Days } => new(TimeNotations.Days, "A range such as Mon-Sat works too."),
            { Kind: ValueKind.Months } => new(TimeNotations.Months, "Such as Jun-Sep, or 1, 2, 12."),
            { Kind: ValueKind.Numbers } => new(Notation.OneOrWords),
            { Kind: ValueKind.Band } => new(Notation.Words),
            { Kind: ValueKind.List } => new(format.Refers == Refers.Nothing ? Notation.Words : Notation.Names, "Separate them by commas."),
            _ => new(Notation.Yaml, format.Expects.Length > 0 ? $"Type {format.Expects}." : ""),
        };

    /// <summary>What the catalogue gives is shown with the required keys.</summary>
    private static FormKey KeyOf(KeyFormat key) =>
        new(key.Name, key.Help, Of(key.Value), key.Default, key.IsRequired || key.IsFromCatalogue);

    private static Way WayOf(ValueAlternative alternative)
    {
        var form = Of(alternative.Value);
        return alternative.Name switch
        {
            "constant" => new("A constant", new Entry(Notation.Text)),
            "list" => new("A list", new Entry(Notation.Words, Series), _ => Values.List()),
            "file" => new("A file", form, _ => Values.Map(("file", Values.Null))),
            "sum" => new("A sum", form, Summed),
            "building" => new("A typical building", form, _ => Values.Map(("building", Values.Text("office")))),
            "outdoor" => new("By outdoor temperature", form, _ => Values.Map(("rated", Values.Null))),
            "rules" => new("Rules by time of use", form, Ruled),
            "each-load" => new("Each load by itself", form),
            "by-carrier" => new("By carrier", form, ForElectricity),
            "sampled" => new("Sampled from each month", form, _ => Values.Map()),
            "size" => new("Its size", new Entry(Notation.Text, "In kW, or kWh for storage.")),
            "detail" => new("In detail", form, Sized),
            "one" => new("One", form, old => KeyPath.Child(old.Node, "0")),
            "several" => new("Several", form, old => old.Node is YamlMap only ? Values.List(only) : Values.List()),
            var other => new(Labels.Capital(other), form),
        };
    }

    /// <summary>A sum whose first part is what was there, if that is a series.</summary>
    private static YamlMap Summed(Slot old) =>
        Values.Map(("sum", old.Node is { IsBlank: false } part && old.Shown is not ListForm ? Values.List(part) : Values.List()));

    /// <summary>One rule, with the price that was there if that is a constant.</summary>
    private static YamlList Ruled(Slot old) =>
        Values.List(old.Node is YamlScalar { IsFileName: false } rate ? Values.Map(("rate", rate)) : Values.Map());

    private static YamlMap ForElectricity(Slot old) =>
        old.Node is { IsBlank: false } share ? Values.Map((Carrier.Electricity, share)) : Values.Map();

    /// <summary>A bare size as keys. That of storage is in kWh.</summary>
    private static YamlMap Sized(Slot old)
    {
        var isStorage = Takes(old.Draft.Text.Root["technologies"]?[old.Path.Last], "unit_kwh");
        return old.Node is YamlScalar { IsBlank: false } size ? Values.Map((isStorage ? "kwh" : "kw", size)) : Values.Map();
    }
}
