using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt;

/// <summary>Equipment with published costs in US dollars, from which a technology can start: <c>{catalogue: pv}</c>.</summary>
public sealed class CatalogueEntry
{
    /// <param name="keys">As a case would write them.</param>
    internal CatalogueEntry(string name, string source, int year, string keys)
    {
        var pairs = keys.Split(", ").Select(pair => pair.Split(": ")).Select(pair => KeyValuePair.Create(pair[0], pair[1]));
        (Name, Source, Year) = (name, source, year);
        Keys = new OrderedDictionary<string, string>(pairs).AsReadOnly<string, string>();
    }

    /// <summary>Its name in a case.</summary>
    public string Name { get; }

    /// <summary>Its type of technology.</summary>
    public string Type => Keys["type"];

    /// <summary>Where its costs come from.</summary>
    public string Source { get; }

    /// <summary>When that source gave them.</summary>
    public int Year { get; }

    /// <summary>The keys that it sets, with their values as a case would write them.</summary>
    public IReadOnlyDictionary<string, string> Keys { get; }

    internal IEnumerable<KeyValuePair<string, string>> Besides(YamlMap own) => Keys.Where(key => own[key.Key] is null);
}
