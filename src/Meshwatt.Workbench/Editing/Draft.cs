using Meshwatt.Cases;
using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing;

/// <summary>A text that forms edit, with what is wrong in it and its earlier states. Only its page's thread uses it.</summary>
internal sealed class Draft(YamlText text)
{
    private const int MostUndone = 100;

    private readonly List<string> earlier = [];
    private readonly Stack<string> undone = [];

    /// <summary>Raised after every attempt at an edit.</summary>
    public event Action? Changed;

    public YamlText Text { get; private set; } = text;

    public IReadOnlyList<Finding> Findings { get; set; } = [];

    /// <summary>Why the last edit was not made, and where it was tried.</summary>
    public (KeyPath? Path, string Message)? Refusal { get; private set; }

    /// <summary>The data files that it can name.</summary>
    public IReadOnlyList<string> Files { get; set; } = [];

    /// <summary>The nodes that its network file adds.</summary>
    public IEnumerable<string> OtherNodes { get; set; } = [];

    /// <summary>A place that the user is to be shown, so whatever hides it opens.</summary>
    public KeyPath? Sought { get; set; }

    public bool CanUndo => earlier.Count > 0;

    public bool CanRedo => undone.Count > 0;

    public IEnumerable<string> NamesOf(Refers kind) => kind switch
    {
        Refers.Carrier => Names.Of(Text.Root, kind).Prepend(Carrier.Cooling).Prepend(Carrier.Heat).Prepend(Carrier.Electricity),
        Refers.Node => OtherNodes.Union(Names.Of(Text.Root, kind)),
        _ => Names.Of(Text.Root, kind),
    };

    /// <summary>Makes an edit whole or not at all, as one step to undo.</summary>
    public bool Edit(Func<YamlText, YamlText> edit, KeyPath? at = null)
    {
        try
        {
            var edited = edit(Text);
            if (edited.Text != Text.Text)
            {
                earlier.Add(Text.Text);
                earlier.RemoveRange(0, Math.Max(0, earlier.Count - MostUndone));
                undone.Clear();
            }

            Become(edited);
            return true;
        }
        catch (EditException refusal)
        {
            Refusal = (at, refusal.Message);
            Changed?.Invoke();
            return false;
        }
    }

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
            undone.Push(Text.Text);
            Become(new(last));
        }
    }

    public void Redo()
    {
        if (undone.TryPop(out var next))
        {
            earlier.Add(Text.Text);
            Become(new(next));
        }
    }

    private void Become(YamlText next)
    {
        (Text, Refusal) = (next.Text == Text.Text ? Text : next, null);
        Changed?.Invoke();
    }
}
