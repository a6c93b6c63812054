using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Reports.Diagrams;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Drawing;

/// <summary>A node or a branch of a drawing.</summary>
/// <param name="Path">Its place in the case, or the one that it would have.</param>
/// <param name="Title">What it is called in full.</param>
internal abstract record Item(KeyPath Path, string Title);

/// <param name="Name">The node's.</param>
/// <param name="At">East as the real part and north as the imaginary one, in the case's unit.</param>
internal sealed record Dot(string Name, Complex At) : Item(new("nodes", Name), $"Node {Name}")
{
    /// <summary>Whether the case states where it is.</summary>
    public bool IsPlaced { get; init; }

    public bool IsFromFile { get; init; }

    public bool HasGrid { get; init; }

    /// <summary>Whether it has a load, its equipment, and with a plus what it may buy.</summary>
    public string Holds { get; init; } = "";
}

/// <param name="Kind">One of <see cref="Sketch.Kinds"/>.</param>
internal sealed record Link(KeyPath Path, string Kind, string Name, string From, string To, bool IsOpen, bool IsCandidate)
    : Item(Path, $"{Forms.Labels.Capital(Kind)} {Name}{(IsOpen ? ", open" : "")}{(IsCandidate ? ", candidate" : "")}")
{
    /// <summary>The branch, where the network file has it and the case does not.</summary>
    public Branch? Imported { get; init; }
}

/// <summary>A network as it is drawn. It comes from the text, so a case with mistakes has one too.</summary>
public sealed class Sketch
{
    internal const int MostNodes = 400;
    internal const double ColumnWidth = 160;
    internal const double RowHeight = 100;

    internal static readonly string[] Kinds = ["line", "transformer", "pipe"];

    internal Sketch(YamlMap root, FileNetwork? file)
    {
        var written = Written(root);
        var restated = written.Select(link => link.Name).ToHashSet();
        Links = [.. written, .. (file?.Branches ?? []).Where(branch => !restated.Contains(branch.Name)).Select(FromFile)];

        var own = KeyPath.Children(root["nodes"] as YamlMap).ToDictionary(node => node.Step, node => node.Value);
        List<string> names = [.. (file?.Nodes.Keys.AsEnumerable() ?? []).Union(own.Keys)];
        List<string> grids =
        [
            .. Grids(root["grid"], file?.Sources.Keys.AsEnumerable() ?? names.Take(1), file is not null).Intersect(names),
        ];
        var stated = own.Select(node => (node.Key, X: Number(node.Value["x"]), Y: Number(node.Value["y"])))
            .Where(node => node is { X: not null, Y: not null })
            .ToDictionary(node => node.Key, node => new Complex(node.X!.Value, node.Y!.Value));
        var known = names.ToHashSet();
        var drawn = Links.Where(link => known.Contains(link.From) && known.Contains(link.To)).ToList();
        Rakes = Rake.Find(drawn, grids);
        var roots = grids.Count > 0 ? grids : [.. Rakes.Take(1).Select(ends => ends.Key)];
        var cells = TreeLayout.Of(names, roots, Rake.Folded(drawn, Rakes));
        var rowHeight = Rakes.Count > 0 ? Rake.Spacing * RowHeight : RowHeight;

        // Nodes without a place are laid out below those that have one.
        var scale = View.Of([.. stated.Values]).Scale;
        var corner =
            stated.Count == 0
                ? 0
                : new Complex(stated.Values.Min(at => at.Real), stated.Values.Min(at => at.Imaginary) - (RowHeight / scale));
        Dots =
        [
            .. names.Select(name => new Dot(
                name,
                stated.TryGetValue(name, out var at)
                    ? at
                    : corner + (new Complex(cells[name].Column * ColumnWidth, -cells[name].Row * rowHeight) / scale)
            )
            {
                IsPlaced = stated.ContainsKey(name),
                IsFromFile = file?.Nodes.ContainsKey(name) == true,
                HasGrid = grids.Contains(name),
                Holds = Holds(own.GetValueOrDefault(name), file?.Loads.GetValueOrDefault(name).Real > 0),
            }),
        ];
    }

    internal IReadOnlyList<Dot> Dots { get; }

    internal IReadOnlyList<Link> Links { get; }

    internal IReadOnlyList<Item> Items => field ??= [.. Dots, .. Links];

    /// <summary>The dead ends of each node that has many.</summary>
    internal ILookup<string, string> Rakes { get; }

    internal static KeyPath ListOf(string kind) => new("network", kind + "s");

    /// <summary>The branches that the case itself lists.</summary>
    internal static List<Link> Written(YamlMap root) =>
        [
            .. Kinds.SelectMany(kind =>
                KeyPath.Children(ListOf(kind).In(root) as YamlList).Select(item => Written(kind, item.Step, item.Value))
            ),
        ];

    private static double? Number(YamlNode? node) => node is YamlScalar { Number: { } number } && Math.Abs(number) < 1e12 ? number : null;

    private static Link Written(string kind, string index, YamlNode branch)
    {
        var (from, to) = (Values.TextOf(branch["from"]) ?? "", Values.TextOf(branch["to"]) ?? "");
        var isOpen = "open".Equals(Values.TextOf(branch["switch"]), StringComparison.OrdinalIgnoreCase);
        return new(
            ListOf(kind) / index,
            kind,
            Values.TextOf(branch["name"]) ?? $"{from}-{to}",
            from,
            to,
            isOpen,
            KeyPath.Children(branch).Any(key => key.Step.StartsWith("cost", StringComparison.Ordinal) && !key.Value.IsBlank)
        );
    }

    private static Link FromFile(Branch branch) =>
        new(
            new("network", "file", branch.Name),
            branch is Line ? "line" : "transformer",
            branch.Name,
            branch.From,
            branch.To,
            branch.Switch == SwitchState.Open,
            IsCandidate: false
        )
        {
            Imported = branch,
        };

    /// <param name="grid">The case's key.</param>
    /// <param name="usual">Where a connection that names no node is.</param>
    /// <param name="isImplied">Whether there is one even without the key.</param>
    private static IEnumerable<string> Grids(YamlNode? grid, IEnumerable<string> usual, bool isImplied)
    {
        if (grid is null or { IsBlank: true })
        {
            return isImplied ? usual : [];
        }

        var connections = (grid as YamlList)?.Items ?? [grid];
        return connections.SelectMany(connection => Values.TextOf(connection["node"]) is { } node ? [node] : usual);
    }

    private static string Holds(YamlNode? node, bool hasFileLoad)
    {
        string[] load = hasFileLoad || KeyPath.Children(node?["loads"]).Any() ? ["load"] : [];
        var existing = KeyPath.Children(node?["existing"]).Select(unit => unit.Step);
        var offered = KeyPath.Children(node?["candidates"]).Where(unit => !unit.Value.IsNull);
        return string.Join(", ", load.Concat(existing).Concat(offered.Select(unit => "+" + (Values.TextOf(unit.Value) ?? unit.Step))));
    }
}
