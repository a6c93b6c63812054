namespace Meshwatt.IO;

/// <summary>The parts that messages about users' files share.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestList = 30;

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
            .Select(word => (Word: word, Distance: Distance(given.ToUpperInvariant(), word.ToUpperInvariant())))
            .Where(match => match.Distance <= slips && match.Distance < Math.Max(given.Length, match.Word.Length))
            .OrderBy(match => match.Distance)
            .Select(match => match.Word)
            .FirstOrDefault();
    }

    /// <summary>Counts the letters added, dropped, changed or swapped with a neighbour.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
