using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Results;

namespace Meshwatt.Reports.Charts;

/// <summary>The panels that show how many units run and, for a dispatch, voltages and marginal prices.</summary>
internal static class OperationPanels
{
    /// <param name="result">The result.</param>
    /// <param name="columns">The traces of one node, or of the whole site.</param>
    /// <param name="palette">The technologies' colours.</param>
    public static IEnumerable<Panel> Of(StudyResult result, IReadOnlyList<DispatchColumn> columns, Palette palette)
    {
        var running = columns.Where(column => column.Key.Quantity == UnitQuantity.On).ToList();
        var isShared = running.GroupBy(column => column.Key.Name).Any(same => same.Count() > 1);
        PackedSeries Units(DispatchColumn column, int index) =>
            isShared
                ? PackedSeries.Of($"{column.Key.Name} at {column.Key.Node}", Palette.Hue(index), column.Values)
                : PackedSeries.Of(column.Key.Name, palette[column.Key.Name], column.Values);
        yield return new("Running", "units", [.. running.Select(Units)], []);
        if (result is not DispatchResult operation)
        {
            yield break;
        }

        // A bus without supply has no voltage to show.
        List<IReadOnlyList<double>> voltages =
        [
            .. columns
                .Where(column => column.Key.Quantity == Quantity.Voltage)
                .Select(column => column.Values.Select(pu => pu > 0 ? 100 * (pu - 1) : double.NaN).ToArray()),
        ];
        yield return new("Voltage", "% from nominal", [], [.. Range("", "Voltage", voltages, Palette.Hue(4), Palette.Hue(3))]);

        var nodes = columns.Select(column => column.Key.Node).ToHashSet();
        var carriers = operation
            .Prices.Where(price => nodes.Contains(price.Key.Node))
            .GroupBy(price => price.Key.Carrier, price => price.Value)
            .OrderBy(carrier => carrier.Key != Carrier.Electricity);
        var prices = carriers.SelectMany(
            (carrier, i) => Range($" {carrier.Key}", carrier.Key, [.. carrier], Palette.Hue(2 * i), Palette.Hue((2 * i) + 1))
        );
        yield return new("Marginal price", $"{result.Site.Currency} per kWh", [], [.. prices]);
    }

    /// <summary>The lowest and highest of several series in each step, or one line where they agree.</summary>
    private static IEnumerable<PackedSeries> Range(
        string suffix,
        string name,
        List<IReadOnlyList<double>> series,
        string lowColour,
        string highColour
    )
    {
        IEnumerable<double> At(int step) => series.Select(values => values[step]).Where(double.IsFinite).DefaultIfEmpty(double.NaN);
        double[] Each(Func<IEnumerable<double>, double> pick) => [.. series[0].Select((_, step) => pick(At(step)))];
        if (series.Count == 0)
        {
            return [];
        }

        var (low, high) = (Each(Enumerable.Min), Each(Enumerable.Max));
        return low.SequenceEqual(high)
            ? [PackedSeries.Of(name, lowColour, low)]
            : [PackedSeries.Of($"Lowest{suffix}", lowColour, low), PackedSeries.Of($"Highest{suffix}", highColour, high)];
    }
}
