using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>Finds the series and the weather that were generated, wherever they are.</summary>
public static class SyntheticInputs
{
    /// <summary>Each output of a result asks, and a site never changes.</summary>
    private static readonly ConditionalWeakTable<Site, IReadOnlyList<string>> Known = [];

    /// <summary>Their paths in the case file.</summary>
    public static IReadOnlyList<string> Of(Site site) => Known.GetValue(site, _ => [.. Find(site, "").Select(path => path[1..])]);

    private static IEnumerable<string> Find(object? part, string path) =>
        part switch
        {
            null or string or ValueType => [],
            Series series => series.IsSynthetic ? [path] : [],
            Weather weather => weather.Year.IsSynthetic ? [path] : [],
            Prices prices => Find(prices.PerKwh, path),
            IDictionary map => map.Keys.Cast<object>().SelectMany(key => Find(map[key], $"{path}.{key}")),
            IEnumerable list => list.Cast<object>().SelectMany((item, i) => Find(item, Invariant($"{path}.{i}"))),
            _ => from property in part.GetType().GetProperties()
            let key = property.GetCustomAttribute<KeyAttribute>()
            where key is not null
            from found in Find(property.GetValue(part), $"{path}.{key.Name ?? JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name)}")
            select found,
        };
}
