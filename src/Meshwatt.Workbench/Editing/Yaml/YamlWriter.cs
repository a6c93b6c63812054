using System.Text;
using System.Text.RegularExpressions;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.Workbench.Editing.Yaml;

/// <summary>Writes new values in the manner of the file that they go into.</summary>
internal sealed partial record YamlWriter(bool IsJson = false, string NewLine = "\n")
{
    public string Key(string key, char quote = ' ') => Word(key, IsJson ? '"' : quote);

    /// <summary>A value on one line.</summary>
    /// <param name="quote">The quotation mark of the text that it replaces, if that had one.</param>
    public string Inline(YamlNode value, char quote = ' ') =>
        value switch
        {
            YamlMap map => $"{{{string.Join(", ", map.Entries.Select(entry => $"{Key(entry.Key)}: {Inline(entry.Value)}"))}}}",
            YamlList list => $"[{string.Join(", ", list.Items.Select(item => Inline(item)))}]",
            YamlScalar { IsBlank: false, Text: var text } => !IsJson ? Word(text, quote)
            : quote != '"' && JsonLiteral().IsMatch(text) ? text
            : Word(text, '"'),
            _ => "null",
        };

    /// <summary>What follows the colon of a key that stands at <paramref name="indent"/> in a block.</summary>
    public string AfterColon(YamlNode value, int indent)
    {
        var lines = value switch
        {
            YamlMap map when indent == 0 || map.Entries.Any(entry => entry.Value is not YamlScalar) => map.Entries.Select(entry =>
                $"{Key(entry.Key)}:{AfterColon(entry.Value, indent + 2)}"
            ),
            YamlList list when list.Items.Any(item => item is YamlMap) => list.Items.Select(item => $"- {Inline(item)}"),
            _ => [],
        };
        return string.Concat(lines.Select(line => NewLine + new string(' ', indent + 2) + line)) is { Length: > 0 } block
            ? block
            : " " + Inline(value);
    }

    private static string Word(string text, char quote)
    {
        // Besides the controls, YAML takes these for line ends or marks of the encoding.
        static bool IsHidden(char letter) => char.IsControl(letter) || letter is '\u2028' or '\u2029' or '\uFEFF' or >= '\uFFFD';
        if (quote is not ('"' or '\'') && Plain().IsMatch(text) && !new YamlScalar(text).IsNull)
        {
            return text;
        }

        if (quote == '\'' && !text.Any(IsHidden))
        {
            return $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";
        }

        var quoted = new StringBuilder("\"");
        foreach (var letter in text)
        {
            quoted.Append(
                letter is '"' or '\\' ? $"\\{letter}"
                : IsHidden(letter) ? Invariant($"\\u{(int)letter:X4}")
                : letter.ToString()
            );
        }

        return quoted.Append('"').ToString();
    }

    [GeneratedRegex(@"\A-?[\p{L}\p{N}_][\p{L}\p{N}_./%+()\- ]*(?<! )\z")]
    private static partial Regex Plain();

    [GeneratedRegex(@"\A(?:true|false|-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)\z")]
    private static partial Regex JsonLiteral();
}
