using System.Globalization;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Networks;

namespace Meshwatt.IO.Cases;

/// <summary>
/// Joins the file of <c>network.file</c> with its case: first its names, so that the case can refer to them, and then what it holds.
/// </summary>
internal sealed class NetworkImport
{
    private readonly ImportedNetwork file;
    private readonly Place place;
    private readonly Problems problems;
    private readonly YamlMap written;

    private NetworkImport(ImportedNetwork file, Place place, YamlMap written, Problems problems) =>
        (this.file, this.place, this.written, this.problems) = (file, place, written, problems);

    /// <summary>The file was given in place of a case.</summary>
    private bool IsAlone { get; init; }

    private bool HasGridKey => written["grid"] is { IsBlank: false };

    private string FedByFile =>
        $"the case has no grid key, but the site is not isolated: the network file feeds it at {Prose.List([.. file.Sources.Keys])}, "
        + "and nothing is billed there";

    /// <summary>
    /// Null for a case without a network file. One that cannot be read ends the reading, since most other messages would follow from it.
    /// </summary>
    public static NetworkImport? Of(YamlMap tree, string fileName, string folder, Problems problems)
    {
        if ((tree["network"] as YamlMap)?.Find("file") is not { Value: YamlScalar { IsBlank: false, Text: var name } } entry)
        {
            return null;
        }

        var path = Path.Combine(folder, name.Replace('\\', '/'));
        try
        {
            var statedKv = tree["network"]!["kv"] is YamlScalar kv ? Numerals.Plain(kv.Text) : null;
            var file = NetworkFile.Read(path, statedKv > 0 ? statedKv : null);
            file.Notes.ToList().ForEach(note => problems.Warning(new(path, 0, note)));
            return new(file, entry.Place, tree, problems) { IsAlone = Path.GetFileName(fileName) == name && entry.Place.Line == 0 };
        }
        catch (BadInputException error)
        {
            problems.Error(error.Diagnostic ?? entry.Place.Says(error.Message));
            throw problems.ToException();
        }
    }

    /// <summary>The case that a network file stands for: one hour at its nominal loads.</summary>
    public static Site ReadAlone(string path, IReadOnlyList<string> overrides)
    {
        var (place, problems) = (new Place(path, 0), new Problems(path));
        var tree = Map(
            place,
            ("format", Number(place, 1)),
            ("time", Map(place, ("hours", Number(place, 1)))),
            ("network", Map(place, ("file", Text(place, Path.GetFileName(path)))))
        );
        return CaseReader.Bind(
            overrides.Aggregate(tree, (changed, assignment) => Overrides.Apply(changed, assignment, problems)),
            path,
            Path.GetDirectoryName(path) ?? "",
            problems
        );
    }

    /// <summary>The case with an entry for each of the file's nodes and sources.</summary>
    public YamlMap Named()
    {
        var tree = written;
        if (written["nodes"] is null or YamlMap or { IsBlank: true })
        {
            var own = new OrderedDictionary<string, YamlEntry>(
                file.Nodes.Keys.Select(node => KeyValuePair.Create(node, new YamlEntry(node, place, Map(place))))
            );
            (written["nodes"] as YamlMap)?.Entries.ToList().ForEach(entry => own[entry.Key] = entry);
            tree = tree.With(
                new("nodes", written.Find("nodes")?.Place ?? place, new YamlMap(written["nodes"]?.Place ?? place, [.. own.Values]))
            );
        }

        // A file on its own is held to its own limits.
        if (IsAlone && written["network"] is YamlMap network && network["voltage"] is null)
        {
            var band = file.Band is { IsSound: true, Min: > 0 } stated ? stated : new Network().Voltage;
            var edges = new YamlList(
                place,
                [Number(place, Math.Min(band.Min, file.Sources.Values.Min())), Number(place, Math.Max(band.Max, file.Sources.Values.Max()))]
            );
            tree = tree.With(new("network", place, network.With(new("voltage", place, edges))));
        }

        return tree.With(new("grid", written.Find("grid")?.Place ?? place, Connections()));
    }

    /// <summary>
    /// The case with the file's voltages, loads and branches. What the case states of a load, or under a branch's name, takes the file's
    /// place.
    /// </summary>
    public Site Merge(Site site)
    {
        var network = site.Network;
        var (nodes, others) = file.Shaped(network.LoadShape ?? 1, site.Timeline.Steps);
        var merged = Completion.Map(site.Nodes, (name, node) =>
            nodes.TryGetValue(name, out var imported) ? Merge(name, node, imported) : node
        );
        var restated = network.Branches.Select(branch => branch.Name).ToHashSet();
        var inFile = file.Lines.Concat<Branch>(file.Transformers).Select(branch => branch.Name);
        foreach (var rival in network.Branches.Where(branch => branch.IsCandidate && inFile.Contains(branch.Name)))
        {
            problems.Error(
                place.Says(
                    $"the file has a branch '{rival.Name}', like a candidate of the case; "
                        + $"give the candidate another name, and replaces: {rival.Name} if it takes that one's place"
                )
            );
        }

        return site with
        {
            Nodes = merged,
            Assumptions =
                HasGridKey || IsAlone ? site.Assumptions : [.. site.Assumptions, new("Supply", FedByFile + "; grid: [] isolates it")],
            Network = network with
            {
                Kv = network.Kv ?? (file.Nodes.Values.Distinct().ToList() is [var only] ? only : null),
                Lines = [.. network.Lines, .. file.Lines.Where(line => !restated.Contains(line.Name))],
                Transformers = [.. network.Transformers, .. file.Transformers.Where(unit => !restated.Contains(unit.Name))],
                Shunts = [.. network.Shunts, .. file.Shunts],
                Injections =
                [
                    .. network.Injections,
                    .. file.Injections,
                    .. others.Where(other => Stated(other.Node, "loads")?[Carrier.Electricity] is null),
                ],
            },
        };
    }

    /// <summary>Passes on all findings but doubts about the file's units, and about the tariff that a file alone lacks.</summary>
    public IFindings Sparing(IFindings findings) =>
        new Spared(
            findings,
            [
                .. IsAlone ? ["grid"] : Array.Empty<string>(),
                .. file.Nodes.Keys.SelectMany(node =>
                    Stated(node, "loads")?[Carrier.Electricity] is null
                        ? new[] { $"nodes.{node}.kv", $"nodes.{node}.loads.{Carrier.Electricity}" }
                        : [$"nodes.{node}.kv"]
                ),
            ]
        );

    private static YamlMap Map(Place place, params (string Key, YamlNode Value)[] entries) =>
        new(place, [.. entries.Select(entry => new YamlEntry(entry.Key, place, entry.Value))]);

    private static YamlScalar Number(Place place, double value) => new(place, value.ToString("R", CultureInfo.InvariantCulture));

    private static YamlScalar Text(Place place, string text) => new(place, text, isQuoted: true);

    private YamlNode? Stated(string node, string key) => written["nodes"]?[node]?[key] is { IsNull: false } value ? value : null;

    private Node Merge(string name, Node own, Node imported)
    {
        if (own.Kv is { } kv && kv != imported.Kv)
        {
            problems.Error(
                Stated(name, "kv")!.Place.Says(Invariant($"the network file has '{name}' at {imported.Kv} kV, not {kv}; remove kv"))
            );
        }

        return own with
        {
            Kv = imported.Kv,
            PowerFactor = Stated(name, "power_factor") is null ? imported.PowerFactor : own.PowerFactor,
            Loads = ReadOnly.Map(imported.Loads.Where(load => !own.Loads.ContainsKey(load.Key)).Concat(own.Loads)),
        };
    }

    /// <summary>
    /// A connection that names no node stands for each of the file's sources that no other names. At a source it holds the file's voltage.
    /// </summary>
    private YamlNode Connections()
    {
        var grid = written["grid"] is { IsBlank: false } given ? given : Map(place);
        static string? NodeOf(YamlNode connection) => connection["node"] is YamlScalar { IsBlank: false } node ? node.Text : null;
        var listed = (grid as YamlList)?.Items ?? [grid];
        var free = new Queue<string>(file.Sources.Keys.Except(listed.Select(NodeOf).OfType<string>()));
        var unplaced = listed.OfType<YamlMap>().Where(connection => NodeOf(connection) is null).ToList();
        var connections = new List<YamlNode>();
        foreach (var item in listed)
        {
            var nodes =
                NodeOf(item) is { } named ? [named]
                : item is not YamlMap ? []
                : Take(item == unplaced[^1] ? free.Count : 1);
            YamlMap KeysOf(int source) => source == 0 ? (YamlMap)item : ((YamlMap)item).Without("name");
            connections.AddRange(nodes.Count == 0 ? [item] : nodes.Select((node, i) => At(KeysOf(i), node)));
            if (nodes.Count > 1 && item["tariff"] is not null)
            {
                problems.Warning(
                    item.Place.Says(
                        $"each of the file's sources, {Prose.List(nodes)}, is a connection with these keys and a meter of its own; "
                            + "to tell them apart, list them under grid, each with its node"
                    )
                );
            }
        }

        if (listed.Count > 0 && free.Count > 0)
        {
            problems.Warning(
                grid.Place.Says(
                    $"the file has a source at {Prose.List([.. free])}, which grid does not list, so nothing feeds there; "
                        + "list it, or give grid no node"
                )
            );
        }
        else if (!HasGridKey && (written["technologies"] ?? written["tariffs"]) is not null)
        {
            problems.Warning(
                place.Says($"{FedByFile}, so its electricity is free; give grid a tariff, or write grid: [] for an isolated site")
            );
        }

        return grid is not YamlList && connections is [var single] ? single : new YamlList(grid.Place, connections);

        List<string> Take(int count) => [.. Enumerable.Range(0, Math.Min(count, free.Count)).Select(_ => free.Dequeue())];
    }

    private YamlMap At(YamlMap connection, string node)
    {
        var placed = connection["node"] is { IsBlank: false }
            ? connection
            : connection.With(new("node", connection.Place, Text(connection.Place, node)));
        return connection["voltage"] is null && file.Sources.TryGetValue(node, out var voltage)
            ? placed.With(new("voltage", connection.Place, Number(connection.Place, voltage)))
            : placed;
    }

    private sealed class Spared(IFindings findings, HashSet<string> keys) : IFindings
    {
        public string Quote(string text) => Wording.Quote(text);

        public string Choose(string given, IReadOnlyCollection<string> known) => Wording.Choose(given, known);

        public void Error(string key, string message) => findings.Error(key, message);

        public void Warning(string key, string message)
        {
            if (!keys.Contains(key))
            {
                findings.Warning(key, message);
            }
        }
    }
}
