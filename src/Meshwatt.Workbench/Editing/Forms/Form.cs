using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Forms;

/// <summary>How a value of a case is asked for. <see cref="CaseForms"/> makes one from each <see cref="ValueFormat"/>.</summary>
internal abstract record Form
{
    /// <summary>The form that suits what is written, where that decides.</summary>
    public virtual Form For(YamlNode? node) => this;
}

/// <summary>One line of text, which a user types or picks.</summary>
/// <param name="Hint">What to type, where the key's help may not say.</param>
internal sealed record Entry(Notation Notation, string Hint = "") : Form
{
    /// <summary>The only words that it takes, if there is such a list.</summary>
    public IReadOnlyList<string>? Choices { get; init; }

    public IReadOnlyList<string> Suggestions { get; init; } = [];

    /// <summary>What it names, or each of its words does.</summary>
    public Refers Refers { get; init; }

    public bool IsFile { get; init; }
}

/// <summary>A record's keys.</summary>
/// <param name="Read">Gives the keys on demand, since a record may hold its own kind.</param>
internal sealed record KeysForm(string Name, Func<IReadOnlyList<FormKey>> Read) : Form
{
    public IReadOnlyList<FormKey> Keys => field ??= Read();

    /// <summary>The key that a single value in place of the record stands for.</summary>
    public string? Short { get; init; }
}

/// <param name="Default">As it would be typed; null where there is none.</param>
internal sealed record FormKey(string Name, string Help, Form Form, string? Default = null, bool IsRequired = false);

internal sealed record ListForm(Form Item) : Form;

/// <summary>Values by name.</summary>
internal sealed record MapForm(Form Value, Refers Names = Refers.Nothing) : Form
{
    /// <summary>Whether a list of names may stand for entries without keys.</summary>
    public bool TakesList { get; init; }

    /// <summary>Whether its names are paths into the case.</summary>
    public bool HoldsPaths { get; init; }
}

/// <summary>A value that may be given in several ways, of which the first is the plainest.</summary>
/// <param name="Ways">One for each of the format's alternatives, in their order.</param>
internal sealed record WaysForm(ValueFormat Format, Way[] Ways) : Form
{
    public Way WayOf(YamlNode? node) => Ways[Format.Alternatives.ToList().IndexOf(Format.AlternativeOf(node)!)];

    public override Form For(YamlNode? node) => WayOf(node).Form.For(node);

    /// <summary>Whether giving a value in another way would drop something that the user has put into it.</summary>
    public bool Loses(Slot slot, Way next)
    {
        static IEnumerable<string> Texts(YamlNode? node) => Values.Texts(node, KeyPath.Top).Select(value => value.Text);
        var isUntouched = Values.Same(WayOf(slot.Node).Start?.Invoke(slot), slot.Node);
        var kept = Texts(next.Start?.Invoke(slot)).ToList();
        return !isUntouched && Texts(slot.Node).Any(text => !kept.Remove(text));
    }
}

/// <param name="Start">The value to begin with, from the one that it replaces; null for none.</param>
internal sealed record Way(string Label, Form Form, Func<Slot, YamlNode?>? Start = null);

/// <summary>A record whose keys depend on some of them.</summary>
internal sealed record VaryingForm(Func<YamlNode?, Form> Choose) : Form
{
    public override Form For(YamlNode? node) => Choose(node);
}
