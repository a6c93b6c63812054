using F23.StringSimilarity;

namespace Meshwatt.IO;

/// <summary>The parts that messages about users' files share.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestList = 30;

    /// <summary>Counts the letters added, dropped, changed or swapped with a neighbour.</summary>
    private static readonly OptimalStringAlignment Edits = new();

    /// <summary>A user's text in quotes, cut short and without the control characters that would disturb a terminal.</summary>
    public static string Quote(string text)
    {
        var shown = text.Length > LongestQuote ? text[..LongestQuote] + "…" : text;
        return $"'{string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter))}'";
    }

    /// <summary>Suggests the nearest of the known words, or else lists them.</summary>
    public static string Choose(string given, IReadOnlyCollection<string> known) =>
        Nearest(given, known) is { } near ? $"did you mean {Quote(near)}?" : $"use one of: {List(known)}";

    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string List(IReadOnlyCollection<string> words) =>
        string.Join(", ", words.Take(LongestList).Select(word => Quote(word)[1..^1])) + (words.Count > LongestList ? ", …" : "");

    /// <summary>The known word that a slip of the hand could have turned into <paramref name="given"/>, if there is one.</summary>
    public static string? Nearest(string given, IEnumerable<string> known)
    {
        if (given.Length > 2 * LongestQuote)
        {
            return null;
        }

        var slips = Math.Clamp(given.Length / 3, 1, 4);
        return known
            .Where(word => Math.Abs(word.Length - given.Length) <= slips)
            .Select(word => (Word: word, Distance: Edits.Distance(given.ToUpperInvariant(), word.ToUpperInvariant())))
            .Where(match => match.Distance <= slips && match.Distance < Math.Max(given.Length, match.Word.Length))
            .OrderBy(match => match.Distance)
            .Select(match => match.Word)
            .FirstOrDefault();
    }
}
