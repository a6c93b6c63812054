namespace Meshwatt.IO;

/// <summary>A date, a time of day or both, as one cell spells them. Whether the day or the month comes first may still be open.</summary>
/// <param name="Year">0 where none is written.</param>
/// <param name="First">The month where <paramref name="Order"/> is known, else the first number; 0 without a date.</param>
/// <param name="Second">The day, or the second number.</param>
/// <param name="Order">Null where the spelling leaves it open.</param>
/// <param name="Seconds">The time of day, up to 24:00; null without one.</param>
/// <param name="Offset">Seconds ahead of UTC, where stated.</param>
/// <param name="Length">Where the cell goes on to a second time, the place at which that begins; else 0.</param>
internal readonly record struct WrittenTime(int Year, int First, int Second, DateOrder? Order, int? Seconds, int? Offset, int Length)
{
    private static readonly string[] Months =
    [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
    ];

    private static readonly (string Name, int Hours)[] Zones =
    [
        ("Z", 0),
        ("UTC", 0),
        ("GMT", 0),
        ("EST", -5),
        ("EDT", -4),
        ("CST", -6),
        ("CDT", -5),
        ("MST", -7),
        ("MDT", -6),
        ("PST", -8),
        ("PDT", -7),
        ("CET", 1),
        ("CEST", 2),
        ("BST", 1),
    ];

    public bool HasDate => First > 0;

    /// <summary>
    /// Null unless the whole text is a time, or a span from one to another. This is written by hand, since it runs for every row.
    /// </summary>
    public static WrittenTime? Scan(ReadOnlySpan<char> text)
    {
        var cursor = new Cursor(text);
        var (year, first, second, order) = (0, 0, 0, (DateOrder?)DateOrder.MonthFirst);
        if (text is not ([_, ':', ..] or [_, _, ':', ..]) && !cursor.Date(ref year, ref first, ref second, ref order))
        {
            return null;
        }

        var afterDate = cursor.At;
        cursor.Skip(" \u00A0,T_-");
        var seconds = cursor.Time();
        cursor.At = seconds is null ? afterDate : cursor.At;
        var offset = seconds is null || cursor.At == text.Length ? null : cursor.Offset(hasDate: first > 0, seconds.Value);
        if (seconds is null && (first == 0 || year == 0))
        {
            return null;
        }

        cursor.Skip(" \u00A0");
        if (cursor.At == text.Length)
        {
            return new(year, first, second, order, seconds, offset, 0);
        }

        var isSpan =
            cursor.Take('-') || cursor.Take('–') || cursor.Take('/') || cursor.Word().Equals("to", StringComparison.OrdinalIgnoreCase);
        cursor.Skip(" \u00A0");
        return isSpan && text.Length < 100 && Scan(text[cursor.At..]) is { Length: 0 }
            ? new(year, first, second, order, seconds, offset, cursor.At)
            : null;
    }

    /// <summary>The offset from UTC that a word such as <c>EDT</c> stands for.</summary>
    public static int? OffsetCalled(ReadOnlySpan<char> word)
    {
        foreach (var (name, hours) in Zones)
        {
            if (word.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return hours * 3600;
            }
        }

        return null;
    }

    /// <summary>From 1; 0 for a word that is no English month.</summary>
    public static int MonthCalled(ReadOnlySpan<char> word)
    {
        for (var month = 0; month < Months.Length && word.Length >= 3; month++)
        {
            if (Months[month].AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return month + 1;
            }
        }

        return 0;
    }

    private ref struct Cursor(ReadOnlySpan<char> text)
    {
        private readonly ReadOnlySpan<char> text = text;

        public int At { get; set; }

        private readonly char Next => At < text.Length ? text[At] : '\0';

        public bool Take(char letter)
        {
            var isThere = Next == letter;
            At += isThere ? 1 : 0;
            return isThere;
        }

        public void Skip(string letters)
        {
            while (At < text.Length && letters.Contains(text[At], StringComparison.Ordinal))
            {
                At++;
            }
        }

        public ReadOnlySpan<char> Word()
        {
            var start = At;
            while (char.IsAsciiLetter(Next))
            {
                At++;
            }

            return text[start..At];
        }

        public bool Date(ref int year, ref int first, ref int second, ref DateOrder? order)
        {
            if (char.IsAsciiLetter(Next) && Word() is var word)
            {
                if (MonthCalled(word) > 0)
                {
                    first = MonthCalled(word);
                    Skip(" .-");
                    var (number, length) = Digits();
                    Skip(", ");
                    (second, year) = length == 4 ? (1, number) : (number, YearHere());
                    return length > 0 && year > 0;
                }

                // The name of a weekday adds nothing.
                Skip(", ");
                return word.Length >= 3
                    && At <= 12
                    && "MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY"
                        .AsSpan()
                        .Contains(word, StringComparison.OrdinalIgnoreCase)
                    && Date(ref year, ref first, ref second, ref order);
            }

            var (a, digits) = Digits();
            var mark = Next;
            if (digits == 8)
            {
                (year, first, second) = (a / 10000, a / 100 % 100, a % 100);
                return year is >= 1900 and <= 2100 && first is >= 1 and <= 12 && second is >= 1 and <= 31;
            }

            if (digits is not (1 or 2 or 4) || mark is not ('-' or '/' or '.' or ' ') || !Take(mark))
            {
                return false;
            }

            if (char.IsAsciiLetter(Next))
            {
                first = MonthCalled(Word());
                Skip(" .,-/");
                (year, second) = digits == 4 ? (a, Digits().Value) : (YearHere(), a);
                return first > 0 && year > 0;
            }

            var (b, width) = Digits();
            if (width is not (1 or 2) || mark == ' ')
            {
                return false;
            }

            if (digits == 4)
            {
                var hasDay = Take(mark);
                (year, first, second) = (a, b, hasDay ? Digits().Value : 1);
                return first > 0 && (hasDay || (mark == '-' && width == 2));
            }

            // Dates with points have the day first everywhere, and those without a year are EnergyPlus's.
            var hasYear = Take(mark);
            year = hasYear ? YearHere() : 0;
            (first, second, order) = mark == '.' ? (b, a, DateOrder.MonthFirst) : (a, b, hasYear ? null : order);
            return a > 0 && b > 0 && (hasYear ? year > 0 : mark == '/');
        }

        public int? Time()
        {
            var (hours, digits) = Digits();
            var (minutes, seconds) = (0, 0);
            var hasMinutes = digits is 1 or 2 && Take(':');
            if (hasMinutes)
            {
                (minutes, var width) = Digits();
                seconds = Take(':') ? Digits().Value : 0;
                if (width != 2 || minutes > 59 || seconds > 59)
                {
                    return null;
                }

                if (Take('.'))
                {
                    seconds += Next >= '5' ? 1 : 0;
                    Skip("0123456789");
                }
            }

            var end = At;
            Skip(" \u00A0\u202F");
            var half = Next | 0x20;
            if (half is 'a' or 'p' && digits is 1 or 2 && hours <= 12 && Word() is [_] or [_, 'm' or 'M'])
            {
                Skip(".mM");
                hours = (hours % 12) + (half == 'p' ? 12 : 0);
            }
            else
            {
                At = end;
                if (!hasMinutes)
                {
                    return null;
                }
            }

            return (hours * 3600) + (minutes * 60) + seconds is <= 86400 and var total ? total : null;
        }

        public int? Offset(bool hasDate, int timeOfDay)
        {
            var start = At;
            Skip(" ");
            var named = OffsetCalled(Word());
            At = named is null ? start : At;
            var before = At;
            Skip(" ");
            var sign =
                Take('+') ? 1
                : Take('-') ? -1
                : 0;
            var (hours, digits) = Digits();
            var minutes =
                digits == 4 ? hours % 100
                : Take(':') ? Digits().Value
                : 0;
            hours = digits == 4 ? hours / 100 : hours;

            // In 2017-01-31 04:00-05:00 the dash may begin an offset or an end. ISO stamps have a T or seconds.
            var isEnd =
                sign < 0
                && named is null
                && (
                    !hasDate
                    || (
                        !text[..start].Contains('T')
                        && text[..start].Count(':') < 2
                        && digits == 2
                        && (hours * 3600) + (minutes * 60) - timeOfDay is (> 0 and <= 3600) or <= -82800
                    )
                );
            if (sign == 0 || digits is not (1 or 2 or 4) || hours > 14 || minutes > 59 || isEnd)
            {
                At = before;
                return named;
            }

            return sign * ((hours * 3600) + (minutes * 60));
        }

        private int YearHere() =>
            Digits() switch
            {
                (var year, 4) => year,
                (var year, 2) when Next != ':' => year + (year < 70 ? 2000 : 1900),
                _ => 0,
            };

        private (int Value, int Length) Digits()
        {
            var (start, value) = (At, 0);
            for (; char.IsAsciiDigit(Next) && At - start < 9; At++)
            {
                value = (value * 10) + (text[At] - '0');
            }

            return (value, At - start);
        }
    }
}

/// <summary>How a date such as 01/02/2024 is read.</summary>
public enum DateOrder
{
    /// <summary>As 1 February.</summary>
    DayFirst,

    /// <summary>As January 2.</summary>
    MonthFirst,
}
