using Meshwatt.IO.Cases.Shapes;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases.Profiles;

/// <summary>
/// Counts the files, parts of sums, zones and vehicles that aliases repeat.
/// Each is laid on every step, so a few lines can stand for hours of work.
/// </summary>
internal sealed class RepeatedSeries
{
    private readonly Dictionary<YamlNode, long> counts = [];
    private readonly HashSet<YamlNode> laid = [];
    private long repeated;

    /// <summary>How many more there are with the aliases written out.</summary>
    public static long In(YamlNode tree)
    {
        var series = new RepeatedSeries();
        series.Count(tree);
        return series.repeated;
    }

    private long Count(YamlNode node)
    {
        if (counts.TryGetValue(node, out var known))
        {
            repeated += known;
            return known;
        }

        var count = node switch
        {
            YamlScalar scalar => scalar.IsFileName ? 1 : 0,
            YamlList list => list.Items.Sum(Count),
            _ => ((YamlMap)node).Entries.Sum(entry => Count(entry.Value) + Parts(entry)),
        };
        return count > 0 || node is not YamlScalar ? counts[node] = count : 0;
    }

    private static bool NamesFile(YamlNode part) => (part["file"] ?? part) is YamlScalar { IsFileName: true };

    /// <summary>The series under a key, other than files.</summary>
    private long Parts(YamlEntry entry)
    {
        List<YamlNode> parts = entry switch
        {
            { Key: "sum", Value: YamlList list } => [.. list.Items.Where(part => !NamesFile(part))],
            { Key: "zones" or "vehicles", Value: YamlMap map } => [.. map.Entries.Select(each => each.Value)],
            _ => [],
        };
        repeated += parts.Count - parts.Count(laid.Add);
        return parts.Count;
    }
}
