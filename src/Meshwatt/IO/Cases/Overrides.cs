using System.Globalization;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases;

/// <summary>Changes a case's tree before it is read, so that an override is checked like any line of the file.</summary>
internal static class Overrides
{
    /// <summary>Applies <c>KEY=VALUE</c>; where that fails, it reports why and leaves the tree as it was.</summary>
    public static YamlMap Apply(YamlMap root, string assignment, Problems problems)
    {
        var parts = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
        var place = new Place($"--set {parts[0]}", 0);
        if (parts is not [var path, var value])
        {
            problems.Error(place.Says("the value is missing; write KEY=VALUE, as in --set finance.discount_rate=0.06"));
            return root;
        }

        var changed = Set(root, path, place, () => YamlParser.Parse(value, _ => place, problems.Error), problems);
        WarnOfNewName(root, path, place, problems);
        return changed;
    }

    public static YamlMap Set(YamlMap root, string path, Place place, Func<YamlNode> value, Problems problems)
    {
        try
        {
            var parts = path.Split('.');
            return parts.Contains("") || parts.Length > YamlParser.MaxDepth
                ? throw new BadInputException("this is not a path of keys; join them with single dots, as in finance.discount_rate")
                : (YamlMap)Put(root, "", path, place, value());
        }
        catch (BadInputException error)
        {
            problems.Error(error.Diagnostic ?? place.Says(error.Message));
            return root;
        }
    }

    /// <param name="node">What is there now; null if nothing.</param>
    /// <param name="above">The path that leads to it.</param>
    /// <param name="path">The rest of the path.</param>
    /// <param name="place">What messages call the override.</param>
    /// <param name="value">The new value.</param>
    private static YamlNode Put(YamlNode? node, string above, string path, Place place, YamlNode value)
    {
        if (path.Length == 0)
        {
            return value;
        }

        var head = (node as YamlMap)?.FindStartOf(path)?.Key ?? path.Split('.')[0];
        var rest = path[Math.Min(head.Length + 1, path.Length)..];
        var here = above.Length == 0 ? head : $"{above}.{head}";
        var isIndex = int.TryParse(head, NumberStyles.None, CultureInfo.InvariantCulture, out var index);
        switch (node)
        {
            case null or { IsBlank: true }:
                // The sections at the top hold names, which may be numbers; only the grid can be a list.
                var isList = isIndex && (above == "grid" || above.Contains('.', StringComparison.Ordinal));
                return Put(isList ? new YamlList(place, []) : new YamlMap(place, []), above, path, place, value);
            case YamlMap when isIndex && above == "grid":
                return Put(new YamlList(node.Place, [node]), above, path, place, value);
            case YamlMap map:
                var old = map.Find(head);
                return map.With(new(head, old is null || rest.Length == 0 ? place : old.Place, Put(old?.Value, here, rest, place, value)));
            case YamlList list when isIndex && index <= list.Items.Count:
                var item = Put(list.Items.ElementAtOrDefault(index), here, rest, place, value);
                return new YamlList(list.Place, [.. list.Items.Take(index), item, .. list.Items.Skip(index + 1)]);
            case YamlList list
                when !isIndex
                    && above.EndsWith(".candidates", StringComparison.Ordinal)
                    && above != "baseline.candidates"
                    && list.Items.All(name => name is YamlScalar):
                var names = list
                    .Items.Where(name => !name.IsNull)
                    .Select(name => new YamlEntry(((YamlScalar)name).Text, name.Place, new YamlMap(name.Place, [])));
                return Put(new YamlMap(list.Place, [.. names]), above, path, place, value);
            case YamlList list:
                throw new BadInputException(
                    $"{above} is a list of {list.Items.Count}; "
                        + $"follow it with an index counted from 0, or with {list.Items.Count} to add an item"
                );
            default:
                throw new BadInputException(
                    $"{above} is a single value, so it has no {Wording.Quote(head)}; set the whole of it, as in {above}={{{head}: ...}}"
                );
        }
    }

    /// <summary>A misspelt name would add a node or a fuel, and leave the one that was meant unchanged.</summary>
    private static void WarnOfNewName(YamlMap root, string path, Place place, Problems problems)
    {
        if (path.Split('.', 2) is not [var section and ("nodes" or "fuels" or "tariffs"), var rest])
        {
            return;
        }

        if (root[section] is not YamlMap names || names.FindStartOf(rest) is not null)
        {
            return;
        }

        var name = rest.Split('.')[0];
        if (Wording.Nearest(name, names.Entries.Select(entry => entry.Key)) is { } near)
        {
            problems.Warning(place.Says($"this adds {Wording.Quote(name)} to {section}; did you mean {Wording.Quote(near)}?"));
        }
    }
}
