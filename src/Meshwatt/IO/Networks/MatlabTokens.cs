using System.Text.RegularExpressions;

namespace Meshwatt.IO.Networks;

/// <summary>Cuts MATLAB text into words, without its comments and continuation marks.</summary>
internal static partial class MatlabTokens
{
    /// <summary>Ends with an empty token.</summary>
    public static List<MatlabToken> Of(string text)
    {
        var (tokens, inComment, line) = (new List<MatlabToken>(), 0, 0);
        foreach (var row in text.AsSpan().EnumerateLines())
        {
            line++;
            if (row.Trim() is "%{" || inComment > 0)
            {
                inComment +=
                    row.Trim() is "%{" ? 1
                    : row.Trim() is "%}" ? -1
                    : 0;
            }
            else if (!Add(row, line, tokens))
            {
                tokens.Add(new("\n", line, false));
            }
        }

        tokens.Add(new("", line, false));
        return tokens;
    }

    /// <summary>Says whether the line goes on in the next.</summary>
    private static bool Add(ReadOnlySpan<char> row, int line, List<MatlabToken> tokens)
    {
        for (var isSpaced = true; row.Length > 0 && row[0] is not ('%' or '#'); )
        {
            if (row.StartsWith("..."))
            {
                return true;
            }

            var isBlank = char.IsWhiteSpace(row[0]);
            var isTranspose =
                row[0] == '\'' && !isSpaced && (char.IsLetterOrDigit(tokens[^1].Text[^1]) || tokens[^1].Text is ")" or "]" or "}");
            var words = Word().EnumerateMatches(row);
            var length = isBlank || isTranspose || !words.MoveNext() ? 1 : words.Current.Length;
            if (!isBlank)
            {
                tokens.Add(new(row[..length].ToString(), line, isSpaced));
            }

            row = row[length..];
            isSpaced = isBlank;
        }

        return false;
    }

    [GeneratedRegex(
        """^(?:(?:[0-9]+(?:\.(?![*/^]|\.\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"""
            + """|[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*|'(?:[^']|'')*'|"[^"]*"|\.[*/^])"""
    )]
    private static partial Regex Word();
}

/// <summary>One word of MATLAB text.</summary>
/// <param name="Text">A number, a name, a quoted text, an operator, or a line feed.</param>
/// <param name="Line">Where it is.</param>
/// <param name="IsSpaced">Whether a blank comes before it, which inside brackets starts another element.</param>
internal readonly record struct MatlabToken(string Text, int Line, bool IsSpaced)
{
    public bool IsName => Text.Length > 0 && (char.IsAsciiLetter(Text[0]) || Text[0] == '_');
}
