using System.Globalization;
using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Results;
using static Meshwatt.Reports.Csv.CsvCells;

namespace Meshwatt.Reports.Csv;

/// <summary>Gives <c>dispatch.csv</c>: a row for each modelled step, and a column for each trace.</summary>
internal static class DispatchCsv
{
    public static void Write(StudyResult result, TextWriter text)
    {
        var schedule = result.Operation!.Schedule;
        var columns = result.Columns;
        using var writer = Open(text);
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

    /// <summary>The offset tells apart the two hours that share a clock time in autumn.</summary>
    public static string Time(Timeline timeline, int step) =>
        timeline.Label(step) + timeline.Zone?.GetUtcOffset(timeline.InstantAt(step)).ToString("m", CultureInfo.InvariantCulture);
}
