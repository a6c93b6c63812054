using System.Reflection;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases;

/// <summary>Lets a case's keys be written in any letter case. The names that its author chose stay as they are.</summary>
internal static class KeyCase
{
    private static readonly Lazy<RecordKey[]> All = new(() =>
        [
            .. typeof(Site)
                .Assembly.GetTypes()
                .SelectMany(type => type.GetProperties(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly))
                .Where(property => property.IsDefined(typeof(KeyAttribute), inherit: false))
                .Select(property => new RecordKey(property)),
        ]
    );

    private static readonly Lazy<HashSet<string>> Keys = new(() =>
        [
            .. All.Value.Select(key => key.Name),
            .. Carrier.BuiltInNames,
            .. CaseReader.IgnoredKeys.Select(ignored => ignored.Key),
            "type",
            "catalogue",
            "urdb",
        ]
    );

    /// <summary>
    /// The keys whose values are maps from names. Those from carriers are not among them, since they also hold the built-in ones.
    /// </summary>
    private static readonly Lazy<HashSet<string>> Named = new(() =>
        [
            .. All
                .Value.Where(key =>
                    key.Property.PropertyType.Name == typeof(IReadOnlyDictionary<,>).Name && key.Attribute.To != Refers.Carrier
                )
                .Select(key => key.Name),
            "scenarios",
            "set",
        ]
    );

    public static YamlMap Fold(YamlMap root) => HasCapitals(root) ? (YamlMap)new Folding(CarriersOf(root)).Of(root, isNames: false) : root;

    private static string[] CarriersOf(YamlMap root) =>
        [
            .. root
                .Entries.Where(entry => entry.Key.Equals("carriers", StringComparison.OrdinalIgnoreCase))
                .SelectMany(entry => (entry.Value as YamlMap)?.Entries ?? [])
                .Select(carrier => carrier.Key),
        ];

    private static bool HasCapitals(YamlNode node) =>
        node switch
        {
            YamlMap map => map.Entries.Any(entry => entry.Key.Any(char.IsAsciiLetterUpper) || HasCapitals(entry.Value)),
            YamlList list => list.Items.Any(HasCapitals),
            _ => false,
        };

    /// <summary>Folds each list and map once, so that its aliases still share it.</summary>
    private sealed class Folding(string[] carriers)
    {
        private readonly Dictionary<(YamlNode Node, bool IsNames), YamlNode> folded = [];

        public YamlNode Of(YamlNode node, bool isNames)
        {
            if (node is YamlScalar)
            {
                return node;
            }

            if (!folded.TryGetValue((node, isNames), out var done))
            {
                folded[(node, isNames)] = done = node is YamlList list
                    ? new YamlList(list.Place, [.. list.Items.Select(item => Of(item, isNames: false))])
                    : Map((YamlMap)node, isNames);
            }

            return done;
        }

        private YamlMap Map(YamlMap map, bool isNames)
        {
            // A key that is there in both spellings stays, and is reported as unknown.
            var taken = map.Entries.Select(entry => entry.Key).ToHashSet();
            YamlEntry Lower(YamlEntry entry)
            {
                var isName = isNames || carriers.Contains(entry.Key);
                var lower = entry.Key.ToLowerInvariant();
                var folds = !isName && Keys.Value.Contains(lower) && taken.Add(lower);
                var key = folds ? lower : entry.Key;
                return new(key, entry.Place, Of(entry.Value, !isNames && Named.Value.Contains(key)));
            }

            return new(map.Place, [.. map.Entries.Select(Lower)]);
        }
    }
}
