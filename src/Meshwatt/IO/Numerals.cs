using System.Globalization;
using System.Text.RegularExpressions;

namespace Meshwatt.IO;

/// <summary>Numbers as spreadsheets write them in any country.</summary>
internal static partial class Numerals
{
    private static readonly NumberFormatInfo Commas = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };
    private static readonly string[] Missing = ["NA", "N/A", "#N/A", "#NV", "NaN", "null", "none", "missing", "-", "--", "–", "—", "?"];

    /// <summary>
    /// A finite number with the given decimal mark; null for anything else. Thousands may be set apart, but only in groups of three.
    /// </summary>
    public static double? Parse(ReadOnlySpan<char> text, char decimalMark)
    {
        if (double.TryParse(text, NumberStyles.Float, decimalMark == '.' ? NumberFormatInfo.InvariantInfo : Commas, out var value))
        {
            return double.IsFinite(value) ? value : null;
        }

        if (!text.ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        // Excel's ="1.5", currency signs, the typographic minus, and the accountant's (1.5).
        var bare = Ornament().Replace(text.ToString(), "").Replace('−', '-');
        bare = bare is ['(', .. var inner, ')'] ? "-" + inner : bare;
        var swapped =
            decimalMark == '.'
                ? bare
                : string.Concat(
                    bare.Select(letter =>
                        letter switch
                        {
                            ',' => '.',
                            '.' => ',',
                            _ => letter,
                        }
                    )
                );
        return Plain(swapped)
            ?? (
                Thousands().Match(swapped) is { Success: true } match
                    ? Plain(swapped.Replace(match.Groups[1].Value, "", StringComparison.Ordinal))
                    : null
            );
    }

    public static bool IsNumber(string text) => (Parse(text, '.') ?? Parse(text, ',')) is not null;

    /// <summary>Whether a number with this mark in it is spelt as 1,234 or 12,345,678 is.</summary>
    public static bool MayMarkThousands(ReadOnlySpan<char> text, char mark)
    {
        text = text.Trim("-+−($€£ )");
        return text.IndexOf(mark) is >= 1 and <= 3 and var first
            && text[0] != '0'
            && text.Length - first == 4 * text.Count(mark)
            && !text.ContainsAny('e', 'E');
    }

    /// <summary>Whether a cell is empty, or says in one of the usual ways that it has no value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text)
    {
        foreach (var word in Missing)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return text.IsEmpty;
    }

    /// <summary>A finite number with a decimal point, in plain or exponent form; null for anything else.</summary>
    public static double? Plain(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([, '’\u00A0\u202F])[0-9]{3}(?:\1[0-9]{3})*(?:\.[0-9]*)?$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^=""|""$|(?<=^[-(]?)[$€£]\s*|\s*[$€£]$")]
    private static partial Regex Ornament();
}
