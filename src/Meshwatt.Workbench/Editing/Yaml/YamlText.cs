using Meshwatt.IO;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.Workbench.Editing.Yaml;

/// <summary>
/// A case's text, whose edits leave the rest of it as it was written. Each edit is read back, and refused unless it changed the value
/// that it names and no other. So where an alias or a merge shares that value, the sharing is written out first.
/// Scenarios follow the items of a list that changes.
/// </summary>
internal sealed class YamlText
{
    public YamlText(string text)
    {
        Text = text.TrimStart('\uFEFF');
        Document = new(Text);
    }

    public string Text { get; }

    public CaseDocument Document { get; }

    /// <summary>The case as its reader sees it; empty where there is a <see cref="Mistake"/>.</summary>
    public YamlMap Root => Document.Root;

    /// <summary>Why the text cannot be read as keys and values.</summary>
    public Diagnostic? Mistake => Document.Mistake;

    public YamlNode? this[KeyPath path] => path.In(Root);

    /// <summary>Sets a value, and makes the maps above it that are missing.</summary>
    public YamlText Set(KeyPath path, YamlNode value) =>
        Values.Same(this[path], value) ? this : Put(path, Values.Change(Root, path.Steps, _ => value));

    /// <summary>Adds an item to the end of a list, which it makes if need be.</summary>
    public YamlText Append(KeyPath path, YamlNode item)
    {
        var items = (this[path] as YamlList)?.Items ?? [];
        var longer =
            this[path] is YamlList
                ? Put(path / items.Count, Values.Change(Root, path.Steps, _ => Values.List([.. items, item])))
                : Set(path, Values.List(item));
        return ScenarioPaths.Renumber(longer, path, index => index < items.Count ? index : index + 1);
    }

    public YamlText Remove(KeyPath path)
    {
        if (this[path] is null)
        {
            return this;
        }

        if (this[path.Parent] is not YamlList list)
        {
            return Cut(path, ((YamlMap)this[path.Parent]!).Without(path.Last));
        }

        var gone = KeyPath.Index(path.Last);
        var shorter = ScenarioPaths.Forget(this, path).Cut(path, Values.List(list.Items.Where((_, i) => i != gone)));
        return ScenarioPaths.Renumber(shorter, path.Parent, index => index > gone ? index - 1 : index);
    }

    /// <summary>Gives a key another name, in its place.</summary>
    public YamlText Rename(KeyPath path, string name)
    {
        if (this[path] is null || name == path.Last)
        {
            return this;
        }

        if (this[path.Parent / name] is not null)
        {
            throw new EditException($"There is already a {Wording.Quote(name)} here; choose another name.");
        }

        var entries = KeyPath.Children(this[path.Parent]).Select(entry => (entry.Step == path.Last ? name : entry.Step, entry.Value));
        var wanted = Values.Change(Root, path.Parent.Steps, _ => Values.Map(entries));
        return Edit(path, wanted, (splicer, steps) => splicer.Rename(steps, name));
    }

    /// <summary>Swaps an item of a list with the one before it.</summary>
    public YamlText MoveUp(KeyPath path)
    {
        var index = KeyPath.Index(path.Last);
        if (this[path.Parent] is not YamlList list || index < 1 || index >= list.Items.Count)
        {
            return this;
        }

        int Swapped(int i) =>
            i == index ? i - 1
            : i == index - 1 ? index
            : i;
        var wanted = Values.Change(Root, path.Parent.Steps, _ => Values.List(list.Items.Select((_, i) => list.Items[Swapped(i)])));
        var moved = Edit(path.Parent, wanted, (splicer, steps) => splicer.MoveUp([.. steps, path.Last]));
        return ScenarioPaths.Renumber(moved, path.Parent, Swapped);
    }

    private YamlText Cut(KeyPath path, YamlNode rest) =>
        Edit(path, Values.Change(Root, path.Parent.Steps, _ => rest), (splicer, steps) => splicer.Remove(steps));

    private YamlText Put(KeyPath path, YamlNode wanted) =>
        Edit(path, wanted, (splicer, steps) => splicer.Set(steps, depth => new KeyPath(path.Steps[..depth]).In(wanted)!));

    private YamlText Edit(KeyPath path, YamlNode wanted, Func<Splicer, string[], string?> splice)
    {
        if (Mistake is not null)
        {
            throw new EditException(Invariant($"Line {Mistake.Line} of the YAML must be mended first: {Mistake.Message}."));
        }

        var steps = AsWritten(path);
        YamlText? Attempt(YamlText from) =>
            splice(new(from.Text), steps) is { } text && new YamlText(text) is { Mistake: null } edited && Values.Same(edited.Root, wanted)
                ? edited
                : null;
        return Attempt(this)
            ?? Attempt(Unshared(new(steps)))
            ?? Attempt(Unshared(KeyPath.Top))
            ?? throw new EditException(
                $"{path} is written in a way that the forms cannot change safely, so nothing was changed; edit it under YAML."
            );
    }

    /// <summary>A path with its keys in the letter case of the text.</summary>
    private string[] AsWritten(KeyPath path)
    {
        var (read, raw) = ((YamlNode?)Root, (YamlNode?)Document.Written);
        var steps = new List<string>();
        foreach (var step in path.Steps)
        {
            var twin =
                read is YamlMap map && raw is YamlMap same
                    ? map.Entries.Zip(same.Entries).FirstOrDefault(pair => pair.First.Key == step).Second
                    : null;
            steps.Add(twin?.Key ?? step);
            (read, raw) = (KeyPath.Child(read, step), KeyPath.Child(raw, steps[^1]));
        }

        return [.. steps];
    }

    /// <summary>The same case without the aliases and merges that lie on or under a path, or whose anchors do.</summary>
    private YamlText Unshared(KeyPath path)
    {
        bool IsNear(KeyPath place) => place.StartsWith(path) || path.StartsWith(place);
        var anchors = new HashSet<string>();
        var shares = new List<(Syntax Owner, Member Member, KeyPath Place)>();
        bool Uses(Syntax value) =>
            value.Kind == SyntaxKind.Alias ? anchors.Contains(value.Text) : value.Members.Any(member => Uses(member.Value));
        void Visit(Syntax owner, KeyPath place)
        {
            if (owner.Anchor is { } anchor && IsNear(place))
            {
                anchors.Add(anchor);
            }

            foreach (var (i, member) in owner.Members.Index())
            {
                var isMerge = member.Key is { Text: "<<" } key && Text[key.Start] == '<';
                var here =
                    isMerge ? place
                    : member.Key is null ? place / i
                    : place / member.Key.Text;
                if (!isMerge && member.Value.Kind != SyntaxKind.Alias)
                {
                    Visit(member.Value, here);
                }
                else if (IsNear(here) || Uses(member.Value))
                {
                    shares.Add((owner, member, here));
                }
            }
        }

        // From the end backwards, so that the places of those before stay true.
        Visit(Syntax.Of(Text), KeyPath.Top);
        var text = Enumerable
            .Reverse(shares)
            .Aggregate(Text, (changed, share) =>
                new Splicer(changed).WriteOut(share.Owner, share.Member, share.Place.In(Document.Written)!)
            );
        return new YamlText(text) is { Mistake: null } unshared ? unshared : this;
    }
}

/// <summary>An edit was not made. The message says why, to the user.</summary>
internal sealed class EditException(string message) : Exception(message);
