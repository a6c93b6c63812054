using System.Globalization;
using Meshwatt.Results;
using nietras.SeparatedValues;

namespace Meshwatt.Reports.Csv;

/// <summary>How the CSV files write their rows, numbers and text.</summary>
internal static class CsvCells
{
    /// <summary>The writer leaves <paramref name="text"/> open.</summary>
    public static SepWriter Open(TextWriter text) =>
        Sep.New(',').Writer(options => options with { Escape = true, WriteHeader = false }).To(text, leaveOpen: true);

    public static void WriteRow(SepWriter writer, string[] cells)
    {
        using var row = writer.NewRow();
        for (var i = 0; i < cells.Length; i++)
        {
            row[i].Set(cells[i]);
        }
    }

    public static string Number(double value) =>
        double.IsFinite(value) ? ResultFormat.Clean(value).ToString("0.######", CultureInfo.InvariantCulture) : "";

    /// <summary>A spreadsheet would run a cell that starts like a formula.</summary>
    public static string AsText(string name) => LooksLikeFormula(name) ? "'" + name : name;

    public static bool LooksLikeFormula(string? text) => text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..];
}
