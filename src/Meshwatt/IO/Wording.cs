using F23.StringSimilarity;

namespace Meshwatt.IO;

/// <summary>The parts that messages about users' files share, so that a program's own messages can read like the library's.</summary>
public static class Wording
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

    /// <summary>Gives "1 node" or "1,200 nodes".</summary>
    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>Users' words with commas between them. Long ones are cut short, and so is a long list.</summary>
    public static string List(IReadOnlyCollection<string> words) =>
        string.Join(", ", words.Take(LongestList).Select(word => Quote(word)[1..^1])) + (words.Count > LongestList ? ", …" : "");

    /// <summary>Asks what is meant where a comma in a typed list may lie within a number, as in 1,500; null where none may.</summary>
    public static string? AmbiguousComma(string list) =>
        Commas.InNumber(list) is { } number ? $"{Quote(number)} may be one number or two; {Commas.Remedy}" : null;

    /// <summary>The known word that a slip of the hand could have turned into <paramref name="given"/>, if there is one.</summary>
    internal static string? Nearest(string given, IEnumerable<string> known)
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
