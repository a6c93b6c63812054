using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Forms;

/// <summary>
/// A place in a draft as it is now, with its form. A short form is seen as the long one, and is written out when a part of it changes.
/// </summary>
public sealed class Slot
{
    private readonly Slot? parent;
    private readonly bool isShort;

    internal Slot(Draft draft, KeysForm form)
        : this(draft, null, KeyPath.Top, new("", "", form), draft.Text.Root) { }

    private Slot(Draft draft, Slot? parent, KeyPath path, FormKey key, YamlNode? node)
    {
        (Draft, this.parent, Path, Key, Shown) = (draft, parent, path, key, key.Form.For(node));
        Node = (Shown, node) switch
        {
            (KeysForm { Short: { } name }, YamlScalar { IsBlank: false }) => Values.Map((name, node)),
            (MapForm { TakesList: true }, YamlList names) => Values.Map(
                names.Items.Select(Values.TextOf).OfType<string>().Distinct().Select(name => (name, (YamlNode)Values.Map()))
            ),
            _ => node,
        };
        isShort = Node != node;
    }

    internal Draft Draft { get; }

    internal KeyPath Path { get; }

    internal FormKey Key { get; }

    /// <summary>The form for what is written here.</summary>
    internal Form Shown { get; }

    internal YamlNode? Node { get; }

    internal bool IsEmpty => Node is null or { IsBlank: true };

    /// <summary>Whether it is an entry of a map or an item of a list, and not a record's key.</summary>
    internal bool IsMember => parent?.Shown is MapForm or ListForm;

    internal string Label =>
        parent?.Shown switch
        {
            ListForm => Invariant($"{Labels.Capital(parent.Noun)} {KeyPath.Index(Path.Last) + 1}"),
            MapForm => Path.Last,
            _ => Labels.Of((parent?.Shown as KeysForm)?.Name ?? "", Key, Labels.Currency(Draft.Text)),
        };

    /// <summary>The labels that lead to its field.</summary>
    internal string Trail =>
        parent?.parent is null ? Label
        : parent.Shown is Entry ? parent.Trail
        : $"{parent.Trail} › {Label}";

    /// <summary>What its items or entries are called.</summary>
    internal string Noun =>
        Shown switch
        {
            MapForm { HoldsPaths: true } => "change",
            MapForm { Names: not Domain.Refers.Nothing } map => map.Names.ToString().ToLowerInvariant(),
            _ => ((Shown as MapForm)?.Value ?? (Shown as ListForm)?.Item) switch
            {
                WaysForm => "part",
                { } member when member.For(null) is KeysForm keys => keys.Name.Replace('-', ' '),
                _ => "entry",
            },
        };

    internal string Typed => IsEmpty ? "" : ((Shown as Entry)?.Notation ?? Notation.Yaml).Show(Node!);

    /// <summary>The findings that no part of it shows.</summary>
    internal IEnumerable<Finding> Findings =>
        Shown is Entry || isShort ? FindingsWithin : FindingsWithin.Where(finding => finding.Path!.Equals(Path));

    internal IEnumerable<Finding> FindingsWithin => Draft.Findings.Where(finding => finding.Path?.StartsWith(Path) == true);

    internal IEnumerable<Slot> Members => KeyPath.Children(Node).Select(child => Child(child.Step, child.Value));

    internal Slot this[string step] => Child(step, KeyPath.Child(Node, step));

    /// <summary>Whether a word is one of its keys, or of those beside it.</summary>
    internal bool IsNear(string word) =>
        new[] { Shown, parent?.Shown }.OfType<KeysForm>().Any(form => form.Keys.Any(key => key.Name == word));

    internal Slot At(KeyPath path) => path.Steps.Aggregate(this, (slot, step) => slot[step]);

    /// <summary>Takes what was typed. Nothing asks for the default.</summary>
    internal void Enter(string? typed) =>
        Change(() => string.IsNullOrWhiteSpace(typed) ? null : ((Shown as Entry)?.Notation ?? Notation.Yaml).Read(typed.Trim()));

    /// <summary>Sets the value. Null takes a record's key out, and leaves a member in its place without a value.</summary>
    internal void Set(YamlNode? value) => Change(() => value);

    internal bool Edit(Func<YamlText, YamlText> edit) => Draft.Edit(text => edit(WrittenOut(text)), Path);

    /// <summary>Makes the maps above this place, and this one, as they are seen.</summary>
    private YamlText WrittenOut(YamlText text) =>
        (parent?.WrittenOut(text) ?? text) is var above && isShort ? above.Set(Path, Node!) : above;

    private void Change(Func<YamlNode?> make) =>
        Draft.Edit(
            text =>
            {
                // A file that is given by its name alone stays so.
                var value = make();
                if (parent is { isShort: true, Shown: KeysForm keys } && keys.Short == Path.Last && value is not null)
                {
                    return text.Set(parent.Path, value);
                }

                // The key that tells in which way its record is given keeps its place.
                var tellsWay =
                    parent is { Key.Form: WaysForm ways, Node: YamlMap map } && ways.WayOf(map) != ways.WayOf(map.Without(Path.Last));
                var holds = IsMember || tellsWay;
                var dropped = KeyPath
                    .Children(Node as YamlList)
                    .Where(item => item.Value is YamlMap && item.Value != value && value is not YamlList);
                text = dropped.Aggregate(parent!.WrittenOut(text), (edited, item) => ScenarioPaths.Forget(edited, Path / item.Step));
                return value is null && !holds ? text.Remove(Path) : text.Set(Path, value ?? Values.Null);
            },
            Path
        );

    private Slot Child(string step, YamlNode? node) =>
        new(
            Draft,
            this,
            Path / step,
            Shown switch
            {
                MapForm map => new(step, "", map.Value),
                ListForm list => new(step, "", list.Item),
                _ => (Shown as KeysForm)?.Keys.FirstOrDefault(key => key.Name == step) ?? new(step, "", new Entry(Notation.Yaml)),
            },
            node
        );
}
