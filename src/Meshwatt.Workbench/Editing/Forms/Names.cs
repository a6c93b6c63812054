using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Forms;

/// <summary>Adds, renames and deletes what a case names, together with the places that use the name.</summary>
internal static class Names
{
    /// <summary>The names that the case defines for a kind.</summary>
    public static IEnumerable<string> Of(YamlMap root, Refers kind) =>
        KeyPath.Children(root[Section(kind)] as YamlMap).Select(entry => entry.Step);

    /// <summary>The stem, or else the first of <c>stem-2</c>, <c>stem-3</c> and so on that is not taken.</summary>
    public static string Free(string stem, IEnumerable<string> taken) =>
        Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? stem : Invariant($"{stem}-{number}")).Except(taken).First();

    public static YamlText Add(YamlText text, KeyPath map, MapForm form, string name)
    {
        Require(name);
        if (form.TakesList && text[map] is not YamlMap)
        {
            return KeyPath.Children(text[map]).Any(item => Values.TextOf(item.Value) == name) ? text : text.Append(map, Values.Text(name));
        }

        var isWithdrawn = form.TakesList && text[map / name] is { IsNull: true };
        return text[map / name] is not null && !isWithdrawn
            ? throw new EditException($"There is already a {Wording.Quote(name)} here; choose another name.")
            : text.Set(map / name, form.Value.For(null) is KeysForm ? Values.Map() : Values.Null);
    }

    /// <summary>Takes a name out of a map, or out of the list of names that stands for one.</summary>
    public static YamlText Drop(YamlText text, KeyPath map, string name) =>
        ScenarioPaths
            .Forget(text, map / name)
            .Remove(text[map] is YamlList list ? map / list.Items.Select(Values.TextOf).ToList().IndexOf(name) : map / name);

    public static YamlText Rename(YamlText text, KeyPath path, string name)
    {
        Require(name);
        text = text.Rename(path, name);
        if (KindOf(path) is not { } kind)
        {
            return text;
        }

        // A scenario's change is a path with dots, and the uses inside its value are found by the format at that path.
        foreach (var change in ScenarioPaths.Changes(text))
        {
            var steps = new List<string>();
            var format = (ValueFormat?)CaseFormat.Root;
            foreach (var step in ScenarioPaths.Steps(change.Last, text.Root, path.Last))
            {
                var namesIt = steps.SequenceEqual(path.Parent.Steps) || (format is { Kind: ValueKind.Map } && format.Refers == kind);
                steps.Add(step == path.Last && namesIt ? name : step);
                format = format?.Inside(step)?.For(new KeyPath([.. steps]).In(text.Root));
            }

            text = Uses(format, text[change], change, kind, path.Last).Aggregate(text, Retitle).Rename(change, string.Join('.', steps));
        }

        return Uses(CaseFormat.Root, text.Root, KeyPath.Top, kind, path.Last).Aggregate(text, Retitle);

        YamlText Retitle(YamlText edited, (KeyPath Path, bool IsKey) use) =>
            use.IsKey ? edited.Rename(use.Path, name) : edited.Set(use.Path, Values.Text(name));
    }

    /// <summary>
    /// A node takes its branches along, and a technology leaves the nodes that list it.
    /// Any other use stays as a mistake, so that nothing becomes free unnoticed.
    /// </summary>
    public static YamlText Delete(YamlText text, KeyPath path)
    {
        var kind = KindOf(path);
        var along = Uses(CaseFormat.Root, text.Root, KeyPath.Top, kind ?? Refers.Nothing, path.Last)
            .Select(use =>
                kind == Refers.Technology ? use.Path
                : kind == Refers.Node && use.Path.Steps is ["network", _, _, _] ? use.Path.Parent
                : null
            );
        return along.OfType<KeyPath>().Distinct().Reverse().Append(path).Aggregate(text, Erase);

        // A list's items see to the scenarios themselves, but a scenario knows a listed technology by its name.
        YamlText Erase(YamlText edited, KeyPath place)
        {
            var forgotten =
                edited[place.Parent] is not YamlList ? place
                : kind == Refers.Technology ? place.Parent / path.Last
                : null;
            return (forgotten is null ? edited : ScenarioPaths.Forget(edited, forgotten)).Remove(place);
        }
    }

    /// <summary>The path with dots of each single value, for a scenario to change.</summary>
    public static IEnumerable<string> Paths(YamlNode node, KeyPath path) =>
        node is YamlScalar || (node is YamlList list && list.Items.All(item => item is YamlScalar))
            ? [path.ToString()]
            : KeyPath
                .Children(node)
                .Where(child => path.Steps.Length > 0 || child.Step is not (ScenarioPaths.Section or "format"))
                .SelectMany(child => Paths(child.Value, path / child.Step));

    private static string Section(Refers kind) => kind == Refers.Technology ? "technologies" : kind.ToString().ToLowerInvariant() + "s";

    private static Refers? KindOf(KeyPath path) =>
        Enum.GetValues<Refers>().Where(kind => path.Steps is [var section, _] && Section(kind) == section).Cast<Refers?>().FirstOrDefault();

    private static void Require(string name)
    {
        if (string.IsNullOrWhiteSpace(name))
        {
            throw new EditException("Type a name first.");
        }
    }

    private static List<(KeyPath Path, bool IsKey)> Uses(ValueFormat? format, YamlNode? node, KeyPath path, Refers kind, string name) =>
        [.. format?.UsesIn(node, kind, name).Select(use => (new KeyPath([.. path.Steps, .. use.Path]), use.IsKey)) ?? []];
}
