using Meshwatt.Results;
using static Meshwatt.Reports.Csv.CsvCells;

namespace Meshwatt.Reports.Csv;

/// <summary>
/// Gives <c>prices.csv</c>: the marginal price of each carrier at each node, with an empty cell where no more can be served.
/// </summary>
internal static class PricesCsv
{
    public static void Write(DispatchResult result, TextWriter text)
    {
        var (schedule, nodes) = (result.Operation.Schedule, result.Site.Nodes.Keys.ToList());
        var prices = result.Prices.OrderBy(price => nodes.IndexOf(price.Key.Node)).ToList();
        using var writer = Open(text);
        WriteRow(writer, ["time", .. prices.Select(price => AsText($"{price.Key.Node}.{price.Key.Carrier}_per_kwh"))]);
        foreach (var (i, step) in schedule.Steps.Index())
        {
            WriteRow(writer, [ResultFormat.Time(schedule.Timeline, step), .. prices.Select(price => Number(price.Value[i]))]);
        }
    }
}
