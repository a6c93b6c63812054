using System.Text.RegularExpressions;

namespace Meshwatt.IO;

/// <summary>Finds the commas of a typed list that may lie within a number. One that a space follows never does.</summary>
internal static partial class Commas
{
    public const string Remedy =
        "write numbers as 1234.5, with a decimal point and no thousands separator, "
        + "or put a space after each comma that does part two values";

    /// <summary>Neighbours this far apart, as in 1,500 and unlike 50,100, are more likely one number.</summary>
    private const double Leap = 20;

    /// <summary>The first two values that look like one number, such as <c>1,000</c> or <c>0,05</c>; null if none do.</summary>
    public static string? InNumber(string list) =>
        Pair()
            .Matches(list)
            .Select(pair => (Head: pair.Groups[1].Value, Tail: pair.Groups[2].Value))
            .Where(pair =>
                (IsPadded(pair.Tail) && !IsPadded(pair.Head))
                || (
                    pair is { Head: [not '0'] or [not '0', _], Tail.Length: 3 }
                    && Numerals.Plain(pair.Tail) >= Leap * Numerals.Plain(pair.Head)
                )
            )
            .Select(pair => $"{pair.Head},{pair.Tail}")
            .FirstOrDefault();

    /// <summary>The same for values that are meant to differ, where repeats and a zigzag tell too, as in <c>1,5,2,5</c>.</summary>
    public static string? InSteps(string list)
    {
        if (!Pair().IsMatch(list))
        {
            return null;
        }

        var words = list.Split(',');
        var numbers = words.Select(word => word.StartsWith(' ') ? null : Number(word)).OfType<double>().ToList();
        var isOrdered = numbers.Zip(numbers.Skip(1), (a, b) => Math.Sign(b - a)).Distinct().Count() == 1;
        var isOdd = numbers.Count == words.Length && (numbers.Distinct().Count() < numbers.Count || (!isOrdered && CanRise(words)));
        return InNumber(list) ?? (isOdd || OtherMark().IsMatch(list) ? list : null);
    }

    private static bool IsPadded(string digits) => digits is ['0', _, ..];

    private static double? Number(string word) => Numerals.Plain(word.TrimEnd('%'));

    /// <summary>Whether joining some neighbours, by a decimal comma or a thousands mark, makes the list rise throughout.</summary>
    private static bool CanRise(string[] words)
    {
        // The least value with which the words so far can end.
        var least = new double[words.Length + 1];
        least[0] = double.NegativeInfinity;
        for (var i = 0; i < words.Length; i++)
        {
            var mark = words[i].TrimEnd('%').Length == 3 ? "" : ".";
            var joined = i > 0 && words[i - 1].Length <= 2 ? Number(words[i - 1] + mark + words[i]) : null;
            var alone = Number(words[i]) > least[i] ? Number(words[i])!.Value : double.PositiveInfinity;
            least[i + 1] = joined > least[Math.Max(i - 1, 0)] ? Math.Min(alone, joined.Value) : alone;
        }

        return double.IsFinite(least[^1]);
    }

    [GeneratedRegex(@"(?<![0-9]|[^.]\.)([0-9]+),(?=([0-9]+))")]
    private static partial Regex Pair();

    /// <summary>A range or a semicolon, which shows that commas are not what parts the values.</summary>
    [GeneratedRegex(@"[0-9%](\.\.|;\s*)-?[0-9]")]
    private static partial Regex OtherMark();
}
