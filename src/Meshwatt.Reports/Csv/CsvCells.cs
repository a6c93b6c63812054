using System.Globalization;
using System.Text;
using Meshwatt.Results;
using nietras.SeparatedValues;

namespace Meshwatt.Reports.Csv;

/// <summary>How the CSV files write their rows, numbers and text.</summary>
internal static class CsvCells
{
    private const long Million = 1_000_000;

    /// <summary>Below this, a number with its six decimals is well within the digits of a double.</summary>
    private const double ExactBelow = 1e8;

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

    public static string Number(double value) => AppendNumber(new(), value).ToString();

    /// <summary>
    /// With up to six decimals; nothing where it is not finite. A feeder's year has millions, for which a format string is too slow.
    /// </summary>
    public static StringBuilder AppendNumber(StringBuilder text, double value)
    {
        value = ResultFormat.Clean(value);
        if (!(Math.Abs(value) < ExactBelow))
        {
            return double.IsFinite(value) ? text.Append(CultureInfo.InvariantCulture, $"{value:0.######}") : text;
        }

        var (whole, millionths) = Math.DivRem((long)Math.Round(Math.Abs(value) * Million), Million);
        text.Append(value < 0 ? "-" : "").Append(whole);
        if (millionths == 0)
        {
            return text;
        }

        // The leading 1 keeps the zeros after the point, and then makes way for it.
        Span<char> decimals = stackalloc char[1 + ResultFormat.Usual];
        (Million + millionths).TryFormat(decimals, out _, provider: CultureInfo.InvariantCulture);
        decimals[0] = '.';
        return text.Append(decimals.TrimEnd('0'));
    }

    /// <summary>A spreadsheet would run a cell that starts like a formula.</summary>
    public static string AsText(string name) => LooksLikeFormula(name) ? "'" + name : name;

    public static bool LooksLikeFormula(string? text) => text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..];
}
