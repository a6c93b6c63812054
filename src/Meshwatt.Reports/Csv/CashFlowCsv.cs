using System.Globalization;
using Meshwatt.Results;

namespace Meshwatt.Reports.Csv;

/// <summary>Gives <c>cash_flows.csv</c>: a row for each year. It holds no text of the user's, so nothing needs quoting.</summary>
internal static class CashFlowCsv
{
    public static void Write(PlanResult result, TextWriter text)
    {
        var columns = CashFlowColumns.Of(result.Finance!, result.Baseline.Accounts);
        text.WriteLine(string.Join(',', columns.Select(column => column.Name)));
        foreach (var year in result.Finance!.Accounts.Years)
        {
            var values = columns.Select(column => ResultFormat.Clean(column.Values[year.Year]));
            text.WriteLine(string.Join(',', values.Select(value => value.ToString("0.######", CultureInfo.InvariantCulture))));
        }
    }
}
