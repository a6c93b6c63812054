using Meshwatt.Domain;
using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing;

/// <summary>The version on disk that a line of edits began from, or was last saved as.</summary>
internal sealed class Basis(string version)
{
    public string Version { get; set; } = version;
}

/// <summary>A text that forms edit, with what is wrong in it and its earlier states. Only its page's thread uses it.</summary>
internal sealed class Draft(YamlText text, string version = "")
{
    private const int MostUndone = 100;

    private readonly List<(string Text, Basis Basis)> earlier = [];
    private readonly Stack<(string Text, Basis Basis)> undone = [];

    /// <summary>Raised after every attempt at an edit.</summary>
    public event Action? Changed;

    public YamlText Text { get; private set; } = text;

    /// <summary>Each earlier state keeps its own, so that one from before another's version was loaded cannot be saved over it.</summary>
    public Basis Basis { get; private set; } = new(version);

    /// <summary>What the last step did that the form does not show.</summary>
    public string? Notice { get; private set; }

    public IReadOnlyList<Finding> Findings { get; set; } = [];

    /// <summary>Why the last edit was not made, and where it was tried.</summary>
    public (KeyPath? Path, string Message)? Refusal { get; private set; }

    /// <summary>The data files that it can name.</summary>
    public IReadOnlyList<string> Files { get; set; } = [];

    /// <summary>What its network file held at the last reading.</summary>
    public FileNetwork? Imported { get; set; }

    /// <summary>A place that the user is to be shown, so whatever hides it opens.</summary>
    public KeyPath? Sought { get; set; }

    public bool CanUndo => earlier.Count > 0;

    public bool CanRedo => undone.Count > 0;

    public IEnumerable<string> NamesOf(Refers kind) =>
        kind switch
        {
            Refers.Carrier => Carrier.BuiltInNames.Concat(Names.Of(Text.Root, kind)),
            Refers.Node => (Imported?.Nodes.Keys.AsEnumerable() ?? []).Union(Names.Of(Text.Root, kind)),
            _ => Names.Of(Text.Root, kind),
        };

    /// <summary>Makes an edit whole or not at all, as one step to undo.</summary>
    public bool Edit(Func<YamlText, YamlText> edit, KeyPath? at = null, string? notice = null)
    {
        try
        {
            var edited = edit(Text);
            var ofScenarios = at?.Steps is [ScenarioPaths.Section, ..] ? null : ScenarioPaths.Losses(Text, edited);
            Step(edited, Basis, notice is null || ofScenarios is null ? notice ?? ofScenarios : $"{notice} {ofScenarios}");
            return true;
        }
        catch (EditException refusal)
        {
            Refusal = (at, refusal.Message);
            Changed?.Invoke();
            return false;
        }
    }

    /// <summary>Takes the whole text as the user wrote it.</summary>
    public void Retype(string text) => Step(new(text), Basis);

    /// <summary>Takes a text that comes from some version on disk, as one step to undo.</summary>
    public void Load(VersionedText other, string? notice = null) =>
        Step(new(other.Text), other.Version == Basis.Version ? Basis : new(other.Version), notice);

    /// <summary>Takes the user to a place.</summary>
    public void Show(KeyPath path)
    {
        Sought = path;
        Refresh();
    }

    /// <summary>Tells the page that something beside the text has changed.</summary>
    public void Refresh() => Changed?.Invoke();

    public void Undo()
    {
        if (earlier is [.., var last])
        {
            earlier.RemoveAt(earlier.Count - 1);
            undone.Push((Text.Text, Basis));
            Become(new(last.Text), last.Basis);
        }
    }

    public void Redo()
    {
        if (undone.TryPop(out var next))
        {
            earlier.Add((Text.Text, Basis));
            Become(new(next.Text), next.Basis);
        }
    }

    private void Step(YamlText next, Basis basis, string? notice = null)
    {
        if (next.Text != Text.Text)
        {
            earlier.Add((Text.Text, Basis));
            earlier.RemoveRange(0, Math.Max(0, earlier.Count - MostUndone));
            undone.Clear();
        }

        Become(next, basis, notice);
    }

    private void Become(YamlText next, Basis basis, string? notice = null)
    {
        (Text, Basis, Refusal, Notice) = (next.Text == Text.Text ? Text : next, basis, null, notice);
        Changed?.Invoke();
    }
}
