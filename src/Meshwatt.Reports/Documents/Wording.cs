using System.Globalization;
using Meshwatt.Results;

namespace Meshwatt.Reports.Documents;

/// <summary>Numbers and lists as people read them, the same in every locale.</summary>
public static class Wording
{
    /// <summary>To the nearest whole number, with thousands separators.</summary>
    public static string Whole(double value) => Fixed(value, 0);

    /// <summary>To four figures, with all the digits before the point.</summary>
    public static string Amount(double value) => Format(value, ResultFormat.DecimalsOf(value), '#');

    /// <summary>The number that <see cref="Amount"/> prints.</summary>
    public static double AsPrinted(double value) => Math.Round(value, ResultFormat.DecimalsOf(value));

    /// <summary>With so many decimals, and thousands separators.</summary>
    public static string Fixed(double value, int decimals) => Format(value, decimals, '0');

    /// <summary>A whole number, with a plus where it is above zero.</summary>
    internal static string Signed(double value) => Math.Round(value) > 0 ? "+" + Whole(value) : Whole(value);

    /// <summary>The difference of the two as <see cref="Whole"/> prints them, so that the printed figures agree.</summary>
    public static string Change(double before, double after) => Signed(Math.Round(after) - Math.Round(before));

    /// <summary>A share as a percentage, with at most so many decimals.</summary>
    public static string Percent(double share, int decimals = 1) => Format(share * 100, decimals, '#') + "%";

    /// <summary>Rounded up, so that a proof is never claimed tighter than it is.</summary>
    public static string Gap(double share) => Percent(Math.Ceiling(Math.Round(share * 1e4, 5)) / 1e4, 2);

    /// <summary>Two amounts, or one where they would read the same.</summary>
    public static string Range(double low, double high) => Amount(low) == Amount(high) ? Amount(low) : $"{Amount(low)} to {Amount(high)}";

    /// <summary>A number with its noun, in the plural where that is needed.</summary>
    public static string Count(long count, string noun, string? plural = null) =>
        $"{Whole(count)} {(count == 1 ? noun : plural ?? noun + "s")}";

    /// <summary>Gives <c>a, b and c</c>, and counts the items beyond <paramref name="most"/>.</summary>
    public static string List(IEnumerable<string> items, int most = int.MaxValue)
    {
        var words = items.ToList();
        if (words.Count - 1 > most)
        {
            words = [.. words.Take(most), $"{Whole(words.Count - most)} more"];
        }

        return words is [_, .., var last] ? $"{string.Join(", ", words[..^1])} and {last}" : words.FirstOrDefault("");
    }

    internal static string Capitalised(string word) => char.ToUpperInvariant(word[0]) + word[1..];

    private static string Format(double value, int decimals, char digit) =>
        (Math.Round(value, decimals) + 0.0).ToString("#,0." + new string(digit, decimals), CultureInfo.InvariantCulture);
}
