using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.IO.Meters;

/// <summary>The keys of a series that say how to read its file, each for what the file itself may leave open.</summary>
internal record ReadingKeys
{
    [Key("A CSV file, a workbook or a Green Button feed, relative to the case file.")]
    public string? File { get; init; }

    [Key("The workbook's sheet, by name or by position from 1; needed where several hold numbers.")]
    public string? Sheet { get; init; }

    [Key(
        "The file's column, by name or by position from 1; needed where it has several. A two-way meter has `import`, `export` and `net`."
    )]
    public string? Column { get; init; }

    [Key("Keeps only the rows with these values in these columns, as in `{Name: N.Y.C.}`.")]
    public IReadOnlyDictionary<string, string>? Where { get; init; }

    [Key(
        "The file's unit, in place of the one that it states: a power such as `W` or `kW`, each row's energy such as `kWh`, "
            + "`J` or `therm`, or a rate such as `$/MWh` or `lb/kWh`."
    )]
    public string? Unit { get; init; }

    [Key("The decimal mark, where a number such as 1,234 could be read in two ways.")]
    public DecimalMark? Decimal { get; init; }

    [Key("Whether 01/02/2024 is in February or in January, where the dates do not show it.")]
    public DateOrder? DateOrder { get; init; }

    [Key("Whether a timestamp marks the start or the end of its row.")]
    public StampMarks? Stamps { get; init; }

    [Key("The time zone of timestamps without an offset, where it is not the case's, such as `UTC`.")]
    public DateTimeZone? Zone { get; init; }

    [Key("The year of a file that states none, so that its weekdays can be matched to the horizon's.", Allow = Allowed.Positive)]
    public int? Year { get; init; }

    [Key("What to make of several rows for one time. Without it they are an error.")]
    public Duplicates? Duplicates { get; init; }

    [Key(
        "The longest gap that is filled; by default 3 hours. Longer ones are copied from the same hours of another week or day.",
        Allow = Allowed.NotNegative
    )]
    public double? MaxGapHours { get; init; }

    [Key("Whether the values are a register that counts up, so that each interval's energy is the rise.")]
    public bool? Cumulative { get; init; }
}

/// <summary>What parts a number's whole from its fraction.</summary>
public enum DecimalMark
{
    /// <summary>As in 1.5.</summary>
    Point,

    /// <summary>As in 1,5.</summary>
    Comma,
}

/// <summary>What the time in a file's row marks.</summary>
public enum StampMarks
{
    /// <summary>The start of the row's interval.</summary>
    Start,

    /// <summary>The end of the row's interval.</summary>
    End,
}

internal enum Duplicates
{
    First,
    Last,
    Sum,
    Mean,
}

/// <summary>What a series is for, which picks among a file's columns and decides what its unit may be.</summary>
internal enum Purpose
{
    /// <summary>Whatever the file mainly holds.</summary>
    Any,
    Electricity,
    Heat,

    /// <summary>Any other load.</summary>
    Load,

    /// <summary>A power that is no load, such as a yield.</summary>
    Power,

    /// <summary>Money or CO₂ per kWh.</summary>
    Rate,

    /// <summary>A share, a COP or the like, which is taken as written.</summary>
    Number,
}
