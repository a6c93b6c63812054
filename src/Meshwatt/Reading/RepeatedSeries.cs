using Meshwatt.Reading.Shapes;
using Meshwatt.Reading.Yaml;

namespace Meshwatt.Reading;

/// <summary>Counts the files and the parts of sums that aliases repeat. Each is laid on every step, so a few lines can stand for hours of work.</summary>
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
            YamlScalar scalar => SeriesShape.IsFileName(scalar.Text) ? 1 : 0,
            YamlList list => list.Items.Sum(Count),
            _ => ((YamlMap)node).Entries.Sum(entry => Count(entry.Value) + Parts(entry)),
        };
        return count > 0 || node is not YamlScalar ? counts[node] = count : 0;
    }

    /// <summary>Those that name a file are counted as files.</summary>
    private long Parts(YamlEntry entry)
    {
        if (entry is not { Key: "sum", Value: YamlList parts })
        {
            return 0;
        }

        var others = parts.Items.Where(part => (part["file"] ?? part) is not YamlScalar name || !SeriesShape.IsFileName(name.Text)).ToList();
        repeated += others.Count - others.Count(laid.Add);
        return others.Count;
    }
}
