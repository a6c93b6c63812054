using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases;

/// <summary>What a case was read from, so that its study can be repeated. Nothing is worked out until a report asks.</summary>
/// <param name="FileName">The case file.</param>
/// <param name="Written">Its keys, with any overrides and scenario.</param>
/// <param name="Records">Every record that was read from them.</param>
/// <param name="Read">Holds the files; null for a case that was given as text.</param>
internal sealed record CaseInputs(string FileName, YamlMap Written, IReadOnlyList<RecordRead> Records, Snapshot? Read) : ICaseSource
{
    private const string ByDefault = "by default ";

    /// <summary>A longer value, such as a series, is known by its hash.</summary>
    private const int LongestStated = 60;

    /// <summary>The file with this run's changes; null for a case that was given as text.</summary>
    public CaseFile? Source { get; init; }

    public CaseChanges? Changes => Source is null ? null : new([.. Source.Overrides], Source.Scenario, [.. Source.Finally]);

    private string Folder => Source?.InMemory?.Folder is { Length: > 0 } given ? given : Path.GetDirectoryName(Path.GetFullPath(FileName))!;

    /// <summary>Null for a site that was made in code.</summary>
    public static CaseInputs? Of(Site site) => site.Inputs as CaseInputs;

    public IReadOnlyDictionary<string, string> Stated() => Stated(Written);

    /// <summary>The values that a tree states, by path, without the scenarios that it only defines.</summary>
    public static IReadOnlyDictionary<string, string> Stated(YamlMap tree)
    {
        var values = new OrderedDictionary<string, string>();
        string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..12];
        string Short(string text) =>
            text.Length <= LongestStated ? text : $"{string.Concat(text.EnumerateRunes().Take(LongestStated / 3))}… #{Hash(text)}";
        Flatten(new(tree.Without("$schema").Without(Scenario.Section)), _ => "", value => values.TryAdd(value.Path, Short(value.Text)));
        return values;
    }

    /// <summary>
    /// The files read so far, the case first. Their paths start from the case's folder, so they say nothing of the machine.
    /// </summary>
    public IReadOnlyList<FileHash> Files() =>
        [
            .. (Read?.Files ?? [])
                .Select(file => new FileHash(
                    Relative(file.Key),
                    file.Value.Length,
                    Convert.ToHexStringLower(SHA256.HashData(file.Value.Span))
                ))
                .Distinct(),
        ];

    public string Relative(string path) => Path.GetRelativePath(Folder, path).Replace('\\', '/');

    /// <summary>The values that are written, in their order, and then those that are not.</summary>
    public IReadOnlyList<CaseValue> Values()
    {
        var values = new OrderedDictionary<string, CaseValue>();
        void Add(CaseValue value) => values.TryAdd(value.Path, value);
        Flatten(
            new(Written.Without("$schema")),
            spot =>
                spot.Place.Line > 0 ? Invariant($"line {spot.Place.Line}")
                : spot.Place.File == FileName ? "network file"
                : "--set",
            Add
        );
        foreach (var (spot, shape) in Records)
        {
            // What a catalogue entry or a network file filled in looks written to the reader.
            foreach (var entry in spot.Children.Where(entry => entry.Node is YamlScalar))
            {
                Flatten(entry, _ => shape.TechnologyType is null ? "network file" : "catalogue", Add);
            }
        }

        // A rate file sets what its tariff leaves out.
        foreach (var (spot, shape) in Records.Where(record => record.Spot.Node["urdb"] is null))
        {
            AddDefaults(string.Join('.', spot.Path), shape, spot.Node, Add);
        }

        return [.. values.Values];
    }

    private static void Flatten(Spot spot, Func<Spot, string> source, Action<CaseValue> add)
    {
        if (Inline(spot.Node) is not { } text)
        {
            spot.Children.ToList().ForEach(child => Flatten(child, source, add));
        }
        else if (!spot.Node.IsNull)
        {
            add(new(string.Join('.', spot.Parent?.Path ?? []), spot.Key, text, source(spot)));
        }
    }

    /// <summary>Null for what has keys inside it.</summary>
    private static string? Inline(YamlNode node) =>
        node switch
        {
            YamlScalar scalar => scalar.Text,
            YamlList list => list.Items.Select(Inline).ToList() is var items && !items.Contains(null)
                ? $"[{string.Join(", ", items)}]"
                : null,
            _ => node is YamlMap { Entries.Count: 0 } ? "{}" : null,
        };

    private static void AddDefaults(string part, RecordShape shape, YamlNode? given, Action<CaseValue> add)
    {
        var defaults = shape.Defaults();
        foreach (var key in shape.Keys.Where(key => given?[key.Name] is null or { IsNull: true }))
        {
            if (key.Shape is RecordShape inner && key.Property.GetValue(defaults) is not null)
            {
                AddDefaults(CaseValue.Join(part, key.Name), inner, null, add);
            }
            else if ((InWords(key.Attribute.Help) ?? Spell(key.Default(defaults))) is { } text)
            {
                add(new(part, key.Name, text, CaseValue.Default));
            }
        }
    }

    private static string? Spell(JsonNode? value) =>
        value switch
        {
            JsonArray items => $"[{string.Join(", ", items.Select(Spell))}]",
            JsonValue one when one.TryGetValue(out bool isOn) => isOn ? "true" : "false",
            JsonValue one => Invariant($"{one.GetValue<object>()}"),
            _ => null,
        };

    /// <summary>A default that follows from other keys is stated in its key's help.</summary>
    private static string? InWords(string help) =>
        help.IndexOf(ByDefault, StringComparison.OrdinalIgnoreCase) is >= 0 and var start
            ? help[(start + ByDefault.Length)..].Split(". ")[0].TrimEnd('.').Replace("`", "", StringComparison.Ordinal)
            : null;
}

internal sealed record RecordRead(Spot Spot, RecordShape Shape);
