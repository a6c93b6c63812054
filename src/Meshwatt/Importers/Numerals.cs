using System.Globalization;
using System.Text.RegularExpressions;

namespace Meshwatt.Importers;

/// <summary>Numbers as spreadsheets write them in any country.</summary>
internal static partial class Numerals
{
    /// <summary>A finite number with the given decimal mark; null for anything else. Thousands may be set apart, but only in groups of three.</summary>
    public static double? Parse(string text, char decimalMark)
    {
        var swapped = decimalMark == '.' ? text : string.Concat(text.Select(letter => letter switch { ',' => '.', '.' => ',', _ => letter }));
        return Plain(swapped) ?? (Thousands().Match(swapped) is { Success: true } match ? Plain(swapped.Replace(match.Groups[1].Value, "", StringComparison.Ordinal)) : null);
    }

    public static bool IsNumber(string text) => (Parse(text, '.') ?? Parse(text, ',')) is not null;

    /// <summary>A finite number with a decimal point, in plain or exponent form; null for anything else.</summary>
    public static double? Plain(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([, '\u00A0\u202F])[0-9]{3}(?:\1[0-9]{3})*(?:\.[0-9]*)?$")]
    private static partial Regex Thousands();
}
