using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Drawing;

/// <summary>What drawing does to a case's text.</summary>
internal static class Strokes
{
    /// <summary>Puts a node, old or new, at a place. The others are given the places at which they are drawn, or they would jump.</summary>
    public static YamlText Place(YamlText text, Sketch sketch, View view, string name, Complex at)
    {
        YamlText Put(YamlText edited, (string Name, Complex At) dot)
        {
            var (path, x, y) = (
                new KeyPath("nodes", dot.Name),
                Values.Number(view.Round(dot.At.Real)),
                Values.Number(view.Round(dot.At.Imaginary))
            );
            return edited[path] is YamlMap
                ? edited.Set(path / "x", x).Set(path / "y", y)
                : edited.Set(path, Values.Map(("x", x), ("y", y)));
        }

        return sketch.Dots.Where(dot => !dot.IsPlaced).Select(dot => (dot.Name, dot.At)).Append((name, at)).Aggregate(text, Put);
    }

    /// <summary>Adds a branch with nothing but its ends, and a name if theirs is taken. The case's reader asks for the rest.</summary>
    public static YamlText Join(YamlText text, Sketch sketch, string kind, string from, string to)
    {
        var name = Names.Free($"{from}-{to}", sketch.Links.Select(link => link.Name));
        var ends = Values.Map(("from", Values.Text(from)), ("to", Values.Text(to)));
        return text.Append(Sketch.ListOf(kind), name == $"{from}-{to}" ? ends : ends.With(new("name", Values.Text(name))));
    }

    /// <summary>Moves a single connection to a node, or adds one to a list.</summary>
    public static YamlText ConnectGrid(YamlText text, string node) =>
        text.Root["grid"] is YamlList
            ? text.Append(new("grid"), Values.Map(("node", Values.Text(node))))
            : text.Set(new("grid", "node"), Values.Text(node));

    /// <summary>Writes a branch of the network file into the case, where it takes the place of the file's.</summary>
    public static YamlText Restate(YamlText text, string kind, Branch branch) =>
        text.Append(Sketch.ListOf(kind), CaseFormat.KeysOf(branch));

    public static YamlText Erase(YamlText text, Item item) =>
        item is Dot { IsFromFile: true } or Link { Imported: not null }
            ? throw new EditException(
                $"{item.Title} comes from the network file, so the case cannot remove it. A branch can be opened by its switch."
            )
            : Names.Delete(item is Dot { HasGrid: true } fed ? PinGrid(text, fed.Name) : text, item.Path);

    /// <summary>A connection that names no node is at the first, and would pass unnoticed to the next when that one is removed.</summary>
    private static YamlText PinGrid(YamlText text, string node)
    {
        var names = Names.Of(text.Root, Refers.Node).ToList();
        if (names.Count < 2 || names[0] != node || text[new("network", "file")] is not null)
        {
            return text;
        }

        var grid = new KeyPath("grid");
        var connections = text[grid] is YamlList list ? list.Items.Select((_, i) => grid / i) : [grid];
        return connections
            .Where(connection => Values.TextOf(text[connection / "node"]) is null)
            .Aggregate(text, (edited, connection) => edited.Set(connection / "node", Values.Text(node)));
    }
}
