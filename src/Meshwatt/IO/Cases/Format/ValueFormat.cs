using System.Globalization;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt;

/// <summary>How a value of a case is written, as a form needs to know it. <see cref="Kind"/> tells which members apply.</summary>
public sealed class ValueFormat
{
    private readonly Lazy<IReadOnlyList<KeyFormat>>? keys;

    internal ValueFormat(ValueKind kind, string expects) => (Kind, Expects) = (kind, expects);

    /// <param name="name">The record's.</param>
    /// <param name="keys">Asked for late, since a record may hold its own kind.</param>
    internal ValueFormat(string name, Func<IEnumerable<KeyFormat>> keys)
        : this(ValueKind.Keys, $"{name} keys") => (Name, this.keys) = (name, new(() => [.. keys()]));

    /// <summary>What sort of value it is.</summary>
    public ValueKind Kind { get; }

    /// <summary>What it must be in words, such as "a number above 0"; empty where anything will do.</summary>
    public string Expects { get; }

    /// <summary>Those of a number; null for any other kind.</summary>
    public NumberLimits? Limits { get; internal init; }

    /// <summary>The only words that it takes, or the types of a technology.</summary>
    public IReadOnlyList<string> Choices { get; internal init; } = [];

    /// <summary>Usual words, beside which it takes others.</summary>
    public IReadOnlyList<string> Suggestions { get; internal init; } = [];

    /// <summary>What a text must name, or each item of a list, or each name of a map.</summary>
    public Refers Refers { get; internal init; }

    /// <summary>What its set of <see cref="Keys"/> is called, such as <c>node</c>; empty for any other kind.</summary>
    public string Name { get; } = "";

    /// <summary>In the order of the reference. They may lead back to this format, as the parts of a sum do.</summary>
    public IReadOnlyList<KeyFormat> Keys => keys?.Value ?? [];

    /// <summary>The key that a single value in place of the keys stands for, as <c>weather: a.epw</c> does for <c>file</c>.</summary>
    public string? ShortKey { get; internal init; }

    /// <summary>Each item of a list, or each value of a map.</summary>
    public ValueFormat? Item { get; internal init; }

    /// <summary>Whether a list of names may stand for a map whose entries have no keys.</summary>
    public bool TakesList { get; internal init; }

    /// <summary>Whether the names of a map are paths into the case, as <c>--set</c> takes them.</summary>
    public bool HoldsPaths { get; internal init; }

    /// <summary>The ways in which it may be given, the plainest first.</summary>
    public IReadOnlyList<ValueAlternative> Alternatives { get; internal init; } = [];

    /// <summary>Gives a technology's keys from those that are written.</summary>
    internal Func<YamlNode?, ValueFormat>? KeysFor { get; init; }

    /// <summary>
    /// The way in which a value is given, which is the first if nothing is written; null where there are no alternatives.
    /// </summary>
    public ValueAlternative? AlternativeOf(YamlNode? written) =>
        Alternatives.FirstOrDefault(way => written is { IsBlank: false } && way.Fits?.Invoke(written) == true)
        ?? Alternatives.ElementAtOrDefault(0);

    /// <summary>The format of a value as it is written: its alternative, a technology's keys, or else this one.</summary>
    public ValueFormat For(YamlNode? written) => AlternativeOf(written)?.Value.For(written) ?? KeysFor?.Invoke(written) ?? this;

    /// <summary>The format under a key, a name or an index; null for a key that it has not. Call <see cref="For"/> first.</summary>
    public ValueFormat? Inside(string step) =>
        Kind switch
        {
            ValueKind.Keys => Keys.FirstOrDefault(key => key.Name == step)?.Value,
            ValueKind.List or ValueKind.Map => Item,
            ValueKind.Technology or ValueKind.Alternatives => null,

            // A single value may be given by year.
            _ => this,
        };

    /// <summary>The places within a value of this format that use the name of a node, a tariff or the like, inner ones first.</summary>
    /// <param name="written">The value.</param>
    /// <param name="kind">What the name is of.</param>
    /// <param name="name">The name.</param>
    public IReadOnlyList<NameUse> UsesIn(YamlNode? written, Refers kind, string name) =>
        kind == Refers.Nothing ? [] : [.. Uses(written, [], kind, name)];

    /// <summary>Its keys, or some of them, under another name or with a short form.</summary>
    internal ValueFormat Only(Func<KeyFormat, bool> keeps, string? name = null, string? shortKey = null) =>
        new(name ?? Name, () => Keys.Where(keeps)) { ShortKey = shortKey };

    private IEnumerable<NameUse> Uses(YamlNode? written, string[] path, Refers kind, string name)
    {
        var format = For(written);
        var (refersToIt, isMap) = (format.Refers == kind, format.Kind == ValueKind.Map);
        var listedName = format.TakesList ? new ValueFormat(ValueKind.Text, "") { Refers = format.Refers } : null;
        IEnumerable<NameUse> Under(string step, YamlNode value, ValueFormat? inner) =>
            inner?.Uses(value, [.. path, step], kind, name) ?? [];
        IEnumerable<NameUse> InItem(string index, YamlNode item) => Under(index, item, listedName ?? format.Inside(index));

        return written switch
        {
            YamlScalar scalar when refersToIt && !isMap && scalar.Text == name => [new(path, IsKey: false)],
            YamlList list => list.Items.SelectMany((item, i) => InItem(i.ToString(CultureInfo.InvariantCulture), item)),
            YamlMap map => map
                .Entries.SelectMany(entry => Under(entry.Key, entry.Value, format.Inside(entry.Key)))
                .Concat(refersToIt && isMap && map[name] is not null ? [new([.. path, name], IsKey: true)] : []),
            _ => [],
        };
    }
}

/// <summary>A place that uses a name.</summary>
/// <param name="Path">The keys and list indexes that lead to it.</param>
/// <param name="IsKey">Whether the name is the last of those keys, and not the value there.</param>
public sealed record NameUse(IReadOnlyList<string> Path, bool IsKey);
