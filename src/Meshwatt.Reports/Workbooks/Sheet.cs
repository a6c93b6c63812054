using System.Globalization;
using SpreadCheetah;

namespace Meshwatt.Reports.Workbooks;

/// <summary>One sheet of a workbook. Its name may be any text.</summary>
/// <param name="Name">What its tab should say.</param>
/// <param name="Widths">Of its columns, in characters.</param>
/// <param name="Rows">From the top.</param>
internal sealed record Sheet(string Name, IReadOnlyList<double> Widths, IEnumerable<Cell?[]> Rows)
{
    /// <summary>Whether the first row and column stay in view.</summary>
    public bool IsFrozen { get; init; }

    /// <summary>Gives <c>A1</c> for column 0 and row 1.</summary>
    public static string Address(int column, int row) =>
        SpreadsheetUtility.GetColumnName(column + 1) + row.ToString(CultureInfo.InvariantCulture);
}

/// <summary>Text, or else a number. Only <see cref="Formula"/> is ever calculated, and the text or number is then its last value.</summary>
internal sealed record Cell(string? Text, double Number = double.NaN)
{
    public string? Formula { get; init; }

    /// <summary>A spreadsheet's number format.</summary>
    public string Format { get; init; } = "General";

    public Look Look { get; init; }

    public bool IsRight { get; init; }

    /// <summary>How many columns it covers.</summary>
    public int Span { get; init; } = 1;

    public static Cell Of(double number, string format = "General") => new(null, number) { Format = format };
}

internal enum Look
{
    Plain,
    Title,
    Bold,

    /// <summary>Of a column.</summary>
    Heading,
    Total,

    /// <summary>Meant to be edited.</summary>
    Input,
}
