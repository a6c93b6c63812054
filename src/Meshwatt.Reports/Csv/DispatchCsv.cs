using System.Globalization;
using System.Text;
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
        using (var header = Open(text))
        {
            WriteRow(header, ["time", "weight", .. columns.Select(column => AsText(column.Name))]);
        }

        // Times and numbers need no quoting.
        var row = new StringBuilder();
        IReadOnlyList<double>[] numbers = [schedule.Weights, .. columns.Select(column => column.Values)];
        for (var i = 0; i < schedule.Steps.Count; i++)
        {
            row.Clear().Append(Time(schedule.Timeline, schedule.Steps[i]));
            foreach (var column in numbers)
            {
                AppendNumber(row.Append(','), column[i]);
            }

            text.WriteLine(row);
        }
    }

    /// <summary>The offset tells apart the two hours that share a clock time in autumn.</summary>
    public static string Time(Timeline timeline, int step) =>
        timeline.Label(step) + timeline.Zone?.GetUtcOffset(timeline.InstantAt(step)).ToString("m", CultureInfo.InvariantCulture);
}
