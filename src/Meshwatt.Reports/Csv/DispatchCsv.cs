using System.Globalization;
using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Results;
using nietras.SeparatedValues;

namespace Meshwatt.Reports.Csv;

/// <summary>Gives <c>dispatch.csv</c>: a row for each modelled step, and a column for each trace.</summary>
internal static class DispatchCsv
{
    public static void Write(StudyResult result, TextWriter text)
    {
        var schedule = result.Operation!.Schedule;
        var columns = result.Columns;
        using var writer = Sep.New(',').Writer(options => options with { Escape = true, WriteHeader = false }).To(text, leaveOpen: true);
        WriteRow(writer, ["time", "weight", .. columns.Select(column => AsText(column.Name))]);
        for (var i = 0; i < schedule.Steps.Count; i++)
        {
            WriteRow(
                writer,
                [
                    Time(schedule.Timeline, schedule.Steps[i]),
                    Number(schedule.Weights[i]),
                    .. columns.Select(column => Number(column.Values[i])),
                ]
            );
        }
    }

    public static void WriteRow(SepWriter writer, string[] cells)
    {
        using var row = writer.NewRow();
        for (var i = 0; i < cells.Length; i++)
        {
            row[i].Set(cells[i]);
        }
    }

    /// <summary>The offset tells apart the two hours that share a clock time in autumn.</summary>
    public static string Time(Timeline timeline, int step) =>
        timeline.Label(step) + timeline.Zone?.GetUtcOffset(timeline.InstantAt(step)).ToString("m", CultureInfo.InvariantCulture);

    public static string Number(double value) =>
        double.IsFinite(value) ? ResultFormat.Clean(value).ToString("0.######", CultureInfo.InvariantCulture) : "";

    /// <summary>A spreadsheet would run a cell that starts like a formula.</summary>
    public static string AsText(string name) => name.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + name : name;
}
