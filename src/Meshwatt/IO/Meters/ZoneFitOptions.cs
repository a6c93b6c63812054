using Meshwatt.IO;
using Meshwatt.IO.Meters;

namespace Meshwatt;

/// <summary>How to read a trend log. A column is named by its heading or its position, and else found by its heading.</summary>
public sealed record ZoneFitOptions
{
    /// <summary>The zone's name, which picks its columns where the file has several zones.</summary>
    public string? Zone { get; init; }

    /// <summary>The column of the zone's temperature.</summary>
    public string? Temperature { get; init; }

    /// <summary>The column of the outdoor temperature.</summary>
    public string? Outdoor { get; init; }

    /// <summary>The column of the cooling that the zone was given, or <c>none</c>.</summary>
    public string? Cooling { get; init; }

    /// <summary>The column of the heat that the zone was given, or <c>none</c>.</summary>
    public string? Heat { get; init; }

    /// <summary>The column of the zone's gains, or <c>none</c> to fit them by hour of the day.</summary>
    public string? Gains { get; init; }

    /// <summary>Each neighbouring zone, with the column of its temperature.</summary>
    public IReadOnlyList<(string Name, string? Column)> Neighbours { get; init; } = [];

    /// <summary>The unit of heat, cooling and gains, in place of the one in their headings.</summary>
    public string? Unit { get; init; }

    /// <summary>Temperatures are in °F unless their headings say otherwise.</summary>
    public bool Fahrenheit { get; init; }

    /// <summary>The workbook's sheet.</summary>
    public string? Sheet { get; init; }

    /// <summary>What a row's time marks.</summary>
    public StampMarks? Stamps { get; init; }

    /// <summary>How to read 01/02/2024, where the dates do not show it.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The decimal mark, where the numbers do not show it.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The steps of the case that the regression is for: from 5 minutes, and a whole part of an hour.</summary>
    public int StepMinutes { get; init; } = 60;

    internal string ZoneName => Zone ?? "zone";

    internal ReadingKeys Keys(string log) =>
        new()
        {
            File = log,
            Sheet = Sheet,
            Stamps = Stamps,
            DateOrder = DateOrder,
            Decimal = DecimalMark,
        };
}
