using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.Workbench.Editing.Yaml;

/// <summary>
/// Changes the fewest characters of a text that make one edit. It does not judge the result: <see cref="YamlText"/> does.
/// </summary>
internal sealed class Splicer(string text)
{
    private readonly YamlWriter writer = new(
        IsJson: text.AsSpan().TrimStart() is ['{', .. var rest] && rest.TrimStart().StartsWith('"'),
        NewLine: text.AsSpan(Syntax.LineEnd(text, 0)) switch
        {
            ['\r', '\n', ..] => "\r\n",
            ['\r', ..] => "\r",
            _ => "\n",
        }
    );

    private Syntax Root => field ??= Syntax.Of(text);

    /// <summary>Replaces the value at the last of the steps, or adds the first of them that is not written.</summary>
    /// <param name="wanted">The value that is to stand after a number of the steps.</param>
    public string Set(string[] steps, Func<int, YamlNode> wanted)
    {
        var owner = Root;
        for (var depth = 0; ; depth++)
        {
            var value = wanted(depth + 1);
            if (owner.Find(steps[depth]) is not { } member)
            {
                return Add(owner, steps[depth], value);
            }

            if (
                depth == steps.Length - 1
                || (member.Value.Members.Count == 0 && !HoldsComment(member.Value))
                || (member.Value.Kind == SyntaxKind.List) != (value is YamlList)
            )
            {
                return Replace(owner, member, value);
            }

            owner = member.Value;
        }
    }

    public string? Remove(string[] steps)
    {
        if (Locate(steps) is not var (owner, member))
        {
            return null;
        }

        if (!owner.IsBlock)
        {
            return RemoveFromBrackets(owner, member);
        }

        if (owner.Members.Count == 1 && Locate(steps[..^1]) is var (above, whole))
        {
            return Replace(above, whole, owner.Kind == SyntaxKind.Map ? Values.Map() : Values.List());
        }

        // The first key of a list's item shares its line with the dash, and the second moves up to it.
        var end = Syntax.LineEnd(text, member.End);
        return BeginsLine(member.Start)
            ? CutLines(member.Start, end)
            : Splice(member.Start, text.Length - text.AsSpan(end).TrimStart().Length, "");
    }

    public string? Rename(string[] steps, string name) =>
        Locate(steps) is (_, { Key: { } key }) ? Splice(key.Start, key.End, writer.Key(name, text[key.Start])) : null;

    /// <summary>Swaps a list's item with the one before it. In a block, each takes along the comment at the end of its line.</summary>
    public string? MoveUp(string[] steps)
    {
        if (Locate(steps) is not var (list, second))
        {
            return null;
        }

        var first = list.Members[KeyPath.Index(steps[^1]) - 1];
        int End(Member item) => list.IsBlock ? Syntax.LineEnd(text, item.End) : item.End;
        return Splice(
            first.Start,
            End(second),
            text[second.Start..End(second)] + text[End(first)..second.Start] + text[first.Start..End(first)]
        );
    }

    /// <summary>Writes out the alias at a place, or the keys that a map takes from a merge.</summary>
    /// <param name="value">What is read at that place.</param>
    public string WriteOut(Syntax owner, Member member, YamlNode value)
    {
        if (member.Key?.Text != "<<")
        {
            return Replace(owner, member, value);
        }

        // A map that takes nothing from its merge keeps an empty one, since it may have no other key to hold its place.
        var taken = ((YamlMap)value)
            .Entries.Where(entry => owner.Find(entry.Key) is null)
            .Select(entry => $"{writer.Key(entry.Key)}: {writer.Inline(entry.Value)}");
        return Splice(member.Start, member.End, string.Join(owner.IsBlock ? Break(member.Start) : ", ", taken.DefaultIfEmpty("<<: {}")));
    }

    private (Syntax Owner, Member Member)? Locate(string[] steps) =>
        steps.Length > 0
        && steps[..^1].Aggregate((Syntax?)Root, (node, step) => node?.Find(step)?.Value) is { } owner
        && owner.Find(steps[^1]) is { } member
            ? (owner, member)
            : null;

    private string Replace(Syntax owner, Member member, YamlNode value)
    {
        var old = member.Value;
        var isEmpty = old.Start == old.End;
        if (
            owner.IsBlock
            && (old.IsBlock || isEmpty || (old.Kind != SyntaxKind.Scalar && old.Members.Count == 0 && value is not YamlScalar))
        )
        {
            // A comment on the key's line stays on it.
            var written = member.Key is null ? " " + writer.Inline(value) : writer.AfterColon(value, Column(member.Start));
            var lineEnd = Syntax.LineEnd(text, member.AfterMark);
            var spans = member.End > lineEnd;
            var comment =
                !spans ? text[member.End..lineEnd]
                : Syntax.Next(text, member.AfterMark) > lineEnd ? text[member.AfterMark..lineEnd]
                : "";
            return Splice(member.AfterMark, Syntax.LineEnd(text, member.End), written[0] == ' ' ? written + comment : comment + written);
        }

        return isEmpty
            ? Splice(member.Key!.End, member.End, ": " + writer.Inline(value))
            : Splice(old.Start, old.End, writer.Inline(value, text[old.Start]));
    }

    private string Add(Syntax owner, string step, YamlNode value)
    {
        var key = owner.Kind == SyntaxKind.Map ? writer.Key(step) + ":" : null;
        if (owner.IsBlock)
        {
            var first = owner.Members[0].Start;
            var end = Syntax.LineEnd(text, owner.End);
            var gap = ReferenceEquals(owner, Root) && value is not YamlScalar ? writer.NewLine : "";
            return Splice(
                end,
                end,
                gap + Break(first) + (key is null ? "- " + writer.Inline(value) : key + writer.AfterColon(value, Column(first)))
            );
        }

        var written = key is null ? writer.Inline(value) : $"{key} {writer.Inline(value)}";
        if (owner.Members is not [.., var last])
        {
            return Splice(owner.End - 1, owner.End - 1, written);
        }

        // A comma after the last item, and its comment, stay with that item.
        var after = Syntax.Next(text, last.End);
        var (at, comma) = text[after] == ',' ? (after + 1, "") : (last.End, ",");
        var lineEnd = Syntax.LineEnd(text, at);
        return BeginsLine(last.Start) && lineEnd < owner.End
            ? Splice(at, lineEnd, comma + text[at..lineEnd] + Break(last.Start) + written)
            : Splice(at, at, $"{comma} {written}");
    }

    private string RemoveFromBrackets(Syntax owner, Member member)
    {
        var after = Syntax.Next(text, member.End);
        if (text[after] == ',')
        {
            var kept = text[member.End..after];
            return Splice(
                member.Start,
                text.Length - text.AsSpan(after + 1).TrimStart().Length,
                string.IsNullOrWhiteSpace(kept) ? "" : kept
            );
        }

        if (owner.Members is not [.., var before, _])
        {
            return Splice(member.Start, member.End, "");
        }

        var between = text[before.End..member.Start].Remove(Syntax.Next(text, before.End) - before.End, 1);
        return Splice(before.End, member.End, string.IsNullOrWhiteSpace(between) ? "" : between);
    }

    private string CutLines(int from, int lineEnd)
    {
        var start = Syntax.LineStart(text, from);
        return lineEnd == text.Length ? text[..start] : Splice(start, lineEnd + (text.AsSpan(lineEnd).StartsWith("\r\n") ? 2 : 1), "");
    }

    private bool HoldsComment(Syntax value) =>
        value.Kind != SyntaxKind.Scalar && text.AsSpan(value.Start, value.End - value.Start).Contains('#');

    private bool BeginsLine(int at) => text.AsSpan(at - Column(at), Column(at)).IsWhiteSpace();

    private int Column(int at) => at - Syntax.LineStart(text, at);

    /// <summary>A new line, indented as far as the text at an index.</summary>
    private string Break(int at) => writer.NewLine + new string(' ', Column(at));

    private string Splice(int from, int to, string written) => string.Concat(text.AsSpan(0, from), written, text.AsSpan(to));
}
