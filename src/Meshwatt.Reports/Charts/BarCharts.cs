using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Reports.Charts;

/// <summary>Stacked bars, most of them of money.</summary>
internal static class BarCharts
{
    public static Chart? Costs(PlanResult result)
    {
        var plan = result.Cost;
        (string Name, Costs Cost)[] bars = result.Baseline.Cost is { } baseline
            ? [("Baseline", baseline), ("Plan", plan)]
            : [("Plan", plan)];
        return CostCategories.Shown(result).Any() ? Categories(bars, result.Site.Currency, result.Stages.Count > 0) : null;
    }

    public static Chart Categories(IReadOnlyList<(string Name, Costs Cost)> bars, string currency, bool isPresent = false)
    {
        double[] Amounts(CostCategory category) => [.. bars.Select(bar => Math.Round(bar.Cost[category]))];
        var parts = Enum.GetValues<CostCategory>()
            .Where(category => bars.Any(bar => Math.Abs(bar.Cost[category]) >= 0.5))
            .Select((category, i) => new BarPart(CostCategories.Name(category, isPresent), Palette.Hue(i), Amounts(category)));
        var caption = isPresent ? "Present cost by category" : "Yearly cost by category";
        return Stacked(caption, currency, bars.Select(bar => bar.Name), parts);
    }

    /// <summary>Null where one bar would only repeat the table.</summary>
    public static Chart? Investment(PlanResult result)
    {
        var bought = result.Sizes.Where(size => size.Investment >= 0.5).ToList();
        string[] nodes = [.. bought.Select(size => size.Node).Distinct()];
        var palette = new Palette(result);
        BarPart Part(IGrouping<string, PlannedSize> sizes)
        {
            double InvestedAt(string node) => Math.Round(sizes.Where(size => size.Node == node).Sum(size => size.Investment));
            return new(sizes.Key, palette[sizes.Key], [.. nodes.Select(InvestedAt)]);
        }

        var parts = bought.GroupBy(size => size.Technology).Select(Part);
        return nodes.Length < 2 ? null : Stacked("Investment by node", result.Site.Currency, nodes, parts);
    }

    public static Chart Stacked(string caption, string unit, IEnumerable<string> labels, IEnumerable<BarPart> parts) =>
        new("bars", caption, new Bars(unit, [.. labels], [.. parts]));

    private sealed record Bars(string Unit, IReadOnlyList<string> Labels, IReadOnlyList<BarPart> Parts);
}

/// <summary>One layer of a stacked bar chart, with a value for each bar.</summary>
internal sealed record BarPart(string Name, string Colour, IReadOnlyList<double> Values);
