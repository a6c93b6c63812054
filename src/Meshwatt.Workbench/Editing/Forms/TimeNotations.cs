using System.Globalization;
using System.Text.RegularExpressions;
using Meshwatt.IO;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Forms;

/// <summary>Hours, days and months as a tariff sheet writes them.</summary>
internal static partial class TimeNotations
{
    private static readonly string[] MonthNames = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames[..12];
    private static readonly string[] DayNames = CultureInfo.InvariantCulture.DateTimeFormat.DayNames;

    /// <summary>Spans such as <c>4pm-9pm</c> or <c>8:30-12, 18-23</c>.</summary>
    public static Notation Hours { get; } =
        new(
            node => string.Join(", ", (node is YamlList { Items: [YamlList, ..] } spans ? spans.Items : [node]).Select(ShowSpan)),
            text =>
                Comma().Split(text).Where(span => span.Length > 0).Select(ReadSpan).ToList() is var spans && spans is [var only]
                    ? only
                    : Values.List(spans)
        );

    /// <summary>Such as <c>Jun-Sep</c>, <c>November to March</c> or <c>6, 7</c>.</summary>
    public static Notation Months { get; } =
        new(ShowMonths, text =>
            Values.List(
                Ranges(text)
                    .SelectMany(range =>
                        Cycle(range, MonthOf, MonthNames.Length)
                        ?? throw new EditException($"{Wording.Quote(text)} is not a list of months; type it as Jun-Sep, or as 1, 2, 12.")
                    )
                    .Distinct()
                    .Select(month => Values.Number(month + 1))
            )
        );

    /// <summary>Such as <c>Mon-Fri</c>. Any other word is left to the case's reader.</summary>
    public static Notation Days { get; } =
        new(Notation.Plainly, text => Notation.OneOrWords.Read(string.Join(", ", Ranges(text).SelectMany(DaysOf))));

    private static IEnumerable<string> DaysOf(string range) =>
        Cycle(range, word => IndexOf(word, DayNames), DayNames.Length)?.Select(day => DayNames[day][..3].ToLowerInvariant()) ?? [range];

    private static string ShowSpan(YamlNode span) =>
        span is YamlList ends ? string.Join('-', ends.Items.Select(ShowTime)) : Notation.Plainly(span);

    private static string ShowTime(YamlNode time)
    {
        var minutes = 60 * ((time as YamlScalar)?.Number ?? 0);
        var whole = Math.Round(minutes);
        var hasMinutes = minutes is > 0 and < 1440 && whole % 60 != 0 && Math.Abs(minutes - whole) < 1e-6;
        return hasMinutes ? Invariant($"{Math.Floor(whole / 60)}:{whole % 60:00}") : Notation.Plainly(time);
    }

    /// <summary>
    /// Where only one end has am or pm, the other is the nearest such time: 11-2pm starts at 11:00, and 9am-5 ends at 17:00.
    /// </summary>
    private static YamlList ReadSpan(string span)
    {
        if (Dash().Split(span).Select(TimeOf).ToArray() is not [var (from, fromHasHalf), var (to, toHasHalf)])
        {
            throw new EditException(
                $"{Wording.Quote(span)} is not a span of hours; type it as 4pm-9pm or 16-21, or several as 8:30-12, 18-23."
            );
        }

        static double Between(double earlier, double later) => (later - earlier + 48) % 12 is > 0 and var hours ? hours : 12;
        from = toHasHalf && !fromHasHalf && from is >= 1 and < 13 ? (to - Between(from, to) + 24) % 24 : from;
        to = fromHasHalf && !toHasHalf && to is >= 1 and < 13 ? (from + Between(from, to)) % 24 : to;
        return Values.List(
            Values.Number(Math.Round(from, 9)),
            Values.Number(to == 0 && (fromHasHalf || toHasHalf) ? 24 : Math.Round(to, 9))
        );
    }

    /// <summary>The hours since midnight, and whether the text says which half of the day it is in.</summary>
    private static (double Hours, bool HasHalf)? TimeOf(string text)
    {
        var spelt = text.ToUpperInvariant() switch
        {
            "NOON" or "12 NOON" => "12pm",
            "MIDNIGHT" or "12 MIDNIGHT" => "12am",
            _ => text,
        };
        if (Clock().Match(spelt) is not { Success: true, Groups: [_, var hour, var minute, var half] })
        {
            return null;
        }

        static double Number(Group digits) => digits.Success ? double.Parse(digits.Value, CultureInfo.InvariantCulture) : 0;
        var hours = Number(hour) + (Number(minute) / 60);

        // 4.30pm could be half past or 18 minutes past.
        return !half.Success ? (hours, false)
            : hours is < 1 or >= 13 || hour.Value.Contains('.', StringComparison.Ordinal) ? null
            : ((hours % 12) + (half.Value is "p" or "P" ? 12 : 0), true);
    }

    private static string ShowMonths(YamlNode node)
    {
        var months = KeyPath.Children(node as YamlList).Select(item => KeyPath.Index(Values.TextOf(item.Value) ?? "") - 1).ToList();
        if (months.Count == 0 || months.Exists(month => month is < 0 or > 11) || months.Distinct().Count() < months.Count)
        {
            return Notation.Plainly(node);
        }

        bool Follows(int i) => i > 0 && i < months.Count && months[i] == (months[i - 1] + 1) % 12;
        string Lead(int i) =>
            Follows(i) ? "-"
            : i > 0 ? ", "
            : "";
        return string.Concat(months.Select((month, i) => Follows(i) && Follows(i + 1) ? "" : Lead(i) + MonthNames[month][..3]));
    }

    private static IEnumerable<string> Ranges(string text) =>
        Comma().Split(Dash().Replace(text, "-")).SelectMany(part => part.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>The indexes from one end of a range round to the other; null if an end is not known.</summary>
    private static IEnumerable<int>? Cycle(string range, Func<string, int> indexOf, int length) =>
        range.Split('-').Select(indexOf).ToArray() is { Length: <= 2 } ends && ends.Min() >= 0
            ? Enumerable.Range(ends[0], ((ends[^1] - ends[0] + length) % length) + 1).Select(index => index % length)
            : null;

    private static int MonthOf(string word) =>
        KeyPath.Index(word) is >= 1 and <= 12 and var number ? number - 1 : IndexOf(word, MonthNames);

    private static int IndexOf(string word, string[] names) =>
        word.TrimEnd('.') is { Length: >= 3 } start
            ? Array.FindIndex(names, name => name.StartsWith(start, StringComparison.OrdinalIgnoreCase))
            : -1;

    [GeneratedRegex(@"\s*(?:[,;&]|\band\b)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex Comma();

    [GeneratedRegex(@"\s*(?:[-–—]|\b(?:to|through|thru|until)\b)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex Dash();

    [GeneratedRegex(@"^([0-9]{1,2}(?:\.[0-9]+)?)(?::([0-5][0-9]))?\s*(?:([ap])\.?(?:m\.?)?|h)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Clock();
}
