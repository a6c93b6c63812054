using System.Numerics;
using NodaTime;

namespace Meshwatt.IO.Meters;

/// <summary>One quantity as a file holds it, row by row. Every format of series file is read into this.</summary>
/// <param name="File">The file as messages name it.</param>
/// <param name="Kind">What the file is, such as "Green Button XML".</param>
/// <param name="Heading">What the file calls the quantity; empty if nothing.</param>
/// <param name="Values">One for each row; NaN where it is missing.</param>
/// <param name="Lines">The line of each row.</param>
/// <param name="Stamps">The time of each row; null where the file has none.</param>
internal sealed record Readings(string File, string Kind, string Heading, double[] Values, CompactList<int> Lines, Stamps? Stamps)
{
    /// <summary>Where the file states the unit apart from the heading: in a column, a title or its format.</summary>
    public string? UnitText { get; init; }

    /// <summary>Whether it is a utility's download, or a whole building's total, and so holds all that lies behind a meter.</summary>
    public bool IsMeter { get; init; }

    public bool IsGas { get; init; }

    /// <summary>What the same meter sent to the grid.</summary>
    public Readings? Export { get; init; }

    /// <summary>Finds the column that tells apart the rows on two lines, and what the first has there.</summary>
    public Func<int, int, (string Column, string Value)?>? Difference { get; init; }

    /// <summary>The lines of the rows beside those that the file itself marks as having no reading.</summary>
    public IReadOnlySet<int>? BesideMarked { get; init; }

    /// <summary>What was assumed or left out, for warnings.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>The same quantity in some of its rows.</summary>
    public Readings Only(CompactList<int> rows) =>
        rows.SequenceEqual(Enumerable.Range(0, Values.Length))
            ? this
            : this with
            {
                Values = LargeArray.Of(rows.Count, i => Values[rows[i]]),
                Lines = Pick(Lines, rows),
                Stamps = Stamps is null
                    ? null
                    : Stamps with
                    {
                        Clocks = Pick(Stamps.Clocks, rows),
                        Offsets = Stamps.Offsets is null ? null : Pick(Stamps.Offsets, rows),
                        Lengths = Stamps.Lengths is null ? null : Pick(Stamps.Lengths, rows),
                    },
            };

    /// <summary>The same quantity in the rows that pass a test.</summary>
    public Readings Where(Func<int, bool> test) => Only([.. Enumerable.Range(0, Values.Length).Where(test)]);

    public BadInputException At(int row, string message) => new(File, Lines[row], message);

    private static CompactList<T> Pick<T>(CompactList<T> all, CompactList<int> rows)
        where T : struct, IBinaryInteger<T> => [.. rows.Select(row => all[row])];
}

/// <summary>The times of a file's rows.</summary>
/// <param name="Clocks">Each as written, in seconds since 1970-01-01 00:00 on the same clock.</param>
internal sealed record Stamps(CompactList<long> Clocks)
{
    /// <summary>Each row's seconds ahead of UTC, where the file states them.</summary>
    public CompactList<int>? Offsets { get; init; }

    /// <summary>Each row's seconds, where the file states its end or its duration.</summary>
    public CompactList<long>? Lengths { get; init; }

    /// <summary>Null where the file does not say.</summary>
    public StampMarks? Marks { get; init; }

    /// <summary>The site's clock, where the file describes it.</summary>
    public ClockRules? SiteClock { get; init; }

    /// <summary>The zone that the file states beyond doubt for stamps without offsets.</summary>
    public DateTimeZone? Zone { get; init; }

    /// <summary>The clock that a heading or a title names.</summary>
    public NamedClock? Named { get; init; }

    /// <summary>Whether the format keeps to standard time, as simulations do.</summary>
    public bool IsStandardTime { get; init; }

    /// <summary>The offset from UTC that the format's clock has wherever the site is.</summary>
    public int? FormatOffset { get; init; }

    /// <summary>False where the year is a stand-in, and so the weekdays mean nothing.</summary>
    public bool HasYear { get; init; } = true;

    /// <summary>A row's time less its offset, by which rows are put in order.</summary>
    public long TimeOf(int row) => Clocks[row] - (Offsets?[row] ?? 0);
}
