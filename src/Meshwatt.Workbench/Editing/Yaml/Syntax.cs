using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Meshwatt.Workbench.Editing.Yaml;

internal enum SyntaxKind
{
    Scalar,
    Alias,
    Map,
    List,
}

/// <summary>An entry of a map or an item of a list, as it stands in the text.</summary>
/// <param name="Key">Null in a list.</param>
/// <param name="Start">Where its key or dash begins.</param>
/// <param name="AfterMark">Just past its colon or dash.</param>
internal sealed record Member(Syntax? Key, int Start, int AfterMark, Syntax Value)
{
    public int End => Math.Max(AfterMark, Value.End);
}

/// <summary>Where a value is written. Unlike the reader's tree, it leaves aliases and merges as they are.</summary>
/// <param name="Text">A scalar's text, or an alias's name.</param>
internal sealed record Syntax(SyntaxKind Kind, int Start, int End, string Text = "")
{
    public string? Anchor { get; private init; }

    /// <summary>Whether it is a map or a list that is laid out by indentation, and not in brackets.</summary>
    public bool IsBlock { get; private init; }

    public IReadOnlyList<Member> Members { get; private init; } = [];

    /// <summary>The first document with anything in it, of a text that is known to be valid.</summary>
    public static Syntax Of(string text)
    {
        var parser = new Parser(new StringReader(text));
        parser.Consume<StreamStart>();
        while (true)
        {
            parser.Consume<DocumentStart>();
            if (Read(parser, text) is { Kind: not SyntaxKind.Scalar } root)
            {
                return root;
            }

            parser.Consume<DocumentEnd>();
        }
    }

    /// <summary>The first character from an index on that is not white space or in a comment.</summary>
    public static int Next(string text, int at)
    {
        while (at < text.Length && (char.IsWhiteSpace(text[at]) || text[at] == '#'))
        {
            at = text[at] == '#' ? LineEnd(text, at) : at + 1;
        }

        return at;
    }

    public static int LineEnd(string text, int at) =>
        text.AsSpan(at).IndexOfAny('\r', '\n') is >= 0 and var length ? at + length : text.Length;

    public static int LineStart(string text, int at) => text.AsSpan(0, at).LastIndexOfAny('\r', '\n') + 1;

    public Member? Find(string step) =>
        Kind == SyntaxKind.List
            ? Members.ElementAtOrDefault(KeyPath.Index(step))
            : Members.FirstOrDefault(member => member.Key!.Text == step);

    private static Syntax Read(Parser parser, string text)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return new(SyntaxKind.Alias, (int)alias.Start.Index, (int)alias.End.Index, alias.Value.Value);
        }

        var opening = parser.Consume<NodeEvent>();
        var (start, anchor) = ((int)opening.Start.Index, opening.Anchor.IsEmpty ? null : opening.Anchor.Value);
        if (opening is Scalar scalar)
        {
            // Text under | or > runs on over the blank lines after it.
            return new(
                SyntaxKind.Scalar,
                start,
                start + text.AsSpan(start, (int)scalar.End.Index - start).TrimEnd(" \t\r\n").Length,
                scalar.Value
            )
            {
                Anchor = anchor,
            };
        }

        var isBlock = opening is MappingStart { Style: MappingStyle.Block } or SequenceStart { Style: SequenceStyle.Block };
        var members = new List<Member>();
        while (parser.Accept<ParsingEvent>(out var next) && next is not (MappingEnd or SequenceEnd))
        {
            var first = Read(parser, text);
            if (opening is MappingStart)
            {
                var colon = Next(text, first.End);
                members.Add(new(first, first.Start, colon < text.Length && text[colon] == ':' ? colon + 1 : first.End, Read(parser, text)));
            }
            else
            {
                var dash = isBlock ? Dash(text, members.Count == 0 ? start : members[^1].End) : first.Start;
                members.Add(new(null, dash, isBlock ? dash + 1 : dash, first));
            }
        }

        var closing = (int)parser.Consume<ParsingEvent>().Start.Index;
        return new(opening is MappingStart ? SyntaxKind.Map : SyntaxKind.List, start, isBlock ? members[^1].End : closing + 1)
        {
            Anchor = anchor,
            IsBlock = isBlock,
            Members = members,
        };
    }

    /// <summary>The next item's dash, past the list's anchor and tag.</summary>
    private static int Dash(string text, int at)
    {
        while (text[at = Next(text, at)] is '&' or '!')
        {
            at += text.AsSpan(at).IndexOfAny(" \t\r\n");
        }

        return at;
    }
}
