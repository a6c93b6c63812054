using System.Globalization;
using Meshwatt.Results;
using nietras.SeparatedValues;

namespace Meshwatt.Reports;

/// <summary>Gives <c>prices.csv</c>: the marginal price of each carrier at each node, with an empty cell where no more can be served.</summary>
internal static class PricesCsv
{
    public static void Write(StudyResult result, TextWriter text)
    {
        var (schedule, nodes) = (result.Dispatch!.Schedule, result.Site.Nodes.Keys.ToList());
        var prices = result.Operation!.Prices.OrderBy(price => nodes.IndexOf(price.Key.Node)).ToList();
        using var writer = Sep.New(',').Writer(options => options with { Escape = true, WriteHeader = false }).To(text, leaveOpen: true);
        DispatchCsv.WriteRow(
            writer,
            ["time", .. prices.Select(price => DispatchCsv.AsText($"{price.Key.Node}.{price.Key.Carrier}_per_kwh"))]
        );
        foreach (var (i, step) in schedule.Steps.Index())
        {
            DispatchCsv.WriteRow(writer, [OperationJson.Time(schedule.Timeline, step), .. prices.Select(price => Number(price.Value[i]))]);
        }
    }

    private static string Number(double value) =>
        double.IsFinite(value) ? ResultJsonWriter.Clean(value).ToString("0.######", CultureInfo.InvariantCulture) : "";
}
