using System.Text.RegularExpressions;
using Meshwatt.IO;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Forms;

/// <summary>How a value is typed on one line. What makes no sense is stored as text, for the case's reader to explain.</summary>
internal sealed partial record Notation(Func<YamlNode, string> Show, Func<string, YamlNode> Read)
{
    public static Notation Text { get; } = new(Plainly, Values.Text);

    /// <summary>
    /// Words or numbers, typed with commas or pasted from a spreadsheet. A comma that is not followed by a space divides only where
    /// nothing else does, so that 1,234 is never two numbers among others.
    /// </summary>
    public static Notation Words { get; } =
        new(Plainly, text => Values.List(Split(text).Where(word => word.Length > 0).Select(Values.Text)));

    /// <summary>Names, which may hold spaces.</summary>
    public static Notation Names { get; } =
        new(Plainly, text =>
            Values.List(text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(Values.Text))
        );

    public static Notation OneOrWords { get; } =
        new(Plainly, text => Words.Read(text) is YamlList { Items: [var only] } ? only : Words.Read(text));

    /// <summary>Any value, as YAML on one line.</summary>
    public static Notation Yaml { get; } =
        new(
            node => node is YamlScalar ? Plainly(node) : new YamlWriter().Inline(node),
            text =>
            {
                try
                {
                    return text[0] is '[' or '{' ? YamlNode.Parse(text) : Values.Text(text);
                }
                catch (CaseException error)
                {
                    throw new EditException($"{Wording.Quote(text)} was not taken: {error.Problems[0].Message}.");
                }
            }
        );

    private static string[] Split(string text) =>
        Gap().Split(text) is { Length: > 1 } words ? words
        : Wording.AmbiguousComma(text) is { } question ? throw new EditException(question + ".")
        : text.Split(',');

    public static string Plainly(YamlNode node) =>
        node switch
        {
            YamlScalar => Values.TextOf(node) ?? "",
            YamlList list when list.Items.All(item => item is YamlScalar) => string.Join(", ", list.Items.Select(Plainly)),
            _ => new YamlWriter().Inline(node),
        };

    [GeneratedRegex(@"[,;]?\s+|;")]
    private static partial Regex Gap();
}
