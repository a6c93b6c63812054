using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Workbench.Editing.Drawing;
using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Files;

/// <summary>
/// What becomes of a case's nodes when it gets a network file, another, or none. Those that hold something stay connected.
/// </summary>
internal sealed class NetworkChange
{
    private static readonly KeyPath Nodes = new("nodes");

    private readonly FileNetwork? old;
    private readonly FileNetwork? next;

    /// <summary>The case's own entries under <c>nodes</c>.</summary>
    private readonly OrderedDictionary<string, YamlNode> own;

    /// <summary>The nodes that will be no more.</summary>
    private readonly HashSet<string> gone;

    /// <summary>The branches in the case that end at such a node, or restate one that the old file had and the new one has not.</summary>
    private readonly List<Link> stale;

    /// <summary>The connections that move to the new file's source.</summary>
    private readonly List<KeyPath> freed;

    /// <summary>One node of each part that had power and would lose it.</summary>
    private readonly List<string> loose = [];

    /// <param name="text">The case.</param>
    /// <param name="old">What its network file holds.</param>
    /// <param name="next">What the new one does.</param>
    /// <param name="node">The node of that at which the site is to be; by default its source.</param>
    public NetworkChange(YamlText text, FileNetwork? old, FileNetwork? next, string node = "")
    {
        (this.old, this.next) = (old, next);
        Node = IsNew(node) ? node : next?.Sources.Keys.FirstOrDefault() ?? "";
        own = new(KeyPath.Children(text[Nodes] as YamlMap).Select(entry => KeyValuePair.Create(entry.Step, entry.Value)));
        var links = Sketch.Written(text.Root);
        var ends = links.SelectMany(link => new[] { link.From, link.To }).ToHashSet();
        gone = [.. NodesOf(old).Concat(own.Keys.Except(ends)).Where(name => !IsNew(name) && IsBare(name))];
        stale = [.. links.Where(link => gone.Contains(link.From) || gone.Contains(link.To) || (Has(old, link) && !Has(next, link)))];

        // Without a file, the first connection is the site's own, and the file's source takes its place.
        var grids = KeyPath
            .Children(text.Root["grid"] as YamlList)
            .Select(item => new KeyPath("grid", item.Step))
            .DefaultIfEmpty(new("grid"))
            .Select(path => (Path: path, Node: Values.TextOf(text[path / "node"])))
            .ToList();
        var hub = old is null ? grids[0].Node ?? own.Keys.FirstOrDefault() : null;
        bool Moves(string name) =>
            gone.Contains(name) || (next is not null && !IsNew(name) && (name == hub || old?.Nodes.ContainsKey(name) == true));
        freed = [.. grids.Where(grid => grid.Node is not null && Moves(grid.Node)).Select(grid => grid.Path)];

        var cables = links.FindAll(link => link.Kind != "pipe");
        var wasFed = old is null && cables.Count == 0 ? [.. own.Keys] : Reached(NodesOf(old).Append(hub).OfType<string>(), cables);
        cables.RemoveAll(stale.Contains);
        var fed = Reached(NodesOf(next).Concat(grids.Select(grid => grid.Node).OfType<string>().Where(name => !Moves(name))), cables);
        foreach (var name in own.Keys.Where(wasFed.Contains).Except(gone).OrderBy(name => name != hub))
        {
            if (next is not null && !fed.Contains(name))
            {
                loose.Add(name);
                fed.UnionWith(Reached([name], cables));
            }
        }
    }

    /// <summary>The node of the new file at which the case's own nodes join it.</summary>
    public string Node { get; }

    public bool NeedsNode => loose.Count > 0;

    /// <summary>What it does besides naming the file; empty if nothing.</summary>
    public string Note => string.Join(' ', Sentences());

    /// <summary>The node that becomes <see cref="Node"/>, unless the case holds something there already.</summary>
    private string? Merged => IsBare(Node) ? loose.FirstOrDefault() : null;

    private List<string> Joined => loose.FindAll(name => name != Merged);

    public YamlText Apply(YamlText text)
    {
        text = freed.Aggregate(text, (edited, grid) => edited.Remove(grid / "node"));
        text = Enumerable.Reverse(stale).Aggregate(text, (edited, link) => edited.Remove(link.Path));
        text = gone.Where(name => text.Text.Contains(name, StringComparison.Ordinal))
            .ToList()
            .Aggregate(text, (edited, name) => Names.Delete(edited, Nodes / name));

        // Places in the drawing of one network mean nothing in that of another.
        if (!NodesOf(old).ToHashSet().SetEquals(NodesOf(next)))
        {
            text = NodesOf(old)
                .Where(name => own.ContainsKey(name) && IsBare(name))
                .Aggregate(text, (edited, name) => edited.Remove(Nodes / name));
        }

        if (Merged is { } merged)
        {
            text = Names.Rename(text.Remove(Nodes / Node).Remove(Nodes / merged / "x").Remove(Nodes / merged / "y"), Nodes / merged, Node);
        }

        return Joined.Aggregate(text, (edited, name) => Strokes.Join(edited, new(edited.Root, next), "line", Node, name));
    }

    private static IEnumerable<string> NodesOf(FileNetwork? file) => file?.Nodes.Keys.AsEnumerable() ?? [];

    private static bool Has(FileNetwork? file, Link link) =>
        file?.Branches.Any(branch => (branch.Name, branch.From, branch.To) == (link.Name, link.From, link.To)) == true;

    private static HashSet<string> Reached(IEnumerable<string> starts, List<Link> links)
    {
        var neighbours = links
            .SelectMany(link => new[] { (link.From, link.To), (From: link.To, To: link.From) })
            .ToLookup(end => end.From, end => end.To);
        var reached = starts.ToHashSet();
        for (var queue = new Queue<string>(reached); queue.TryDequeue(out var name); )
        {
            neighbours[name].Where(reached.Add).ToList().ForEach(queue.Enqueue);
        }

        return reached;
    }

    private bool IsNew(string name) => next?.Nodes.ContainsKey(name) == true;

    /// <summary>Whether the case says no more of a node than where it is drawn.</summary>
    private bool IsBare(string name) =>
        KeyPath
            .Children(own.GetValueOrDefault(name))
            .All(key => key.Step is "x" or "y" || key.Value.IsBlank || (key.Value is not YamlScalar && !KeyPath.Children(key.Value).Any()));

    private IEnumerable<string> Sentences()
    {
        if (Merged is { } merged)
        {
            var hasLoad =
                next!.Loads.ContainsKey(Node)
                && (own[merged]["loads"]?[Carrier.Electricity] ?? own[merged]["loads"]?["building"]) is not null;
            yield return $"The node {Wording.Quote(merged)} becomes node {Wording.Quote(Node)} of the file, and so stays connected."
                + (hasLoad ? " Its electric load replaces the file's there." : "");
        }

        if (Joined is [_, ..] joined)
        {
            var names = Wording.List([.. joined.Select(Wording.Quote)]);
            yield return $"Each of these gets a line from {Wording.Quote(Node)}, to be filled in under Network: {names}.";
        }

        if (NodesOf(old).Count(gone.Contains) is > 0 and var count)
        {
            yield return $"The case loses {Wording.Count(count, "node")} of the old file, and any capacitor or injection there.";
        }

        if (stale.Count > 0)
        {
            yield return $"These branches leave the case: {Wording.List([.. stale.Select(link => link.Name)])}.";
        }
    }
}
