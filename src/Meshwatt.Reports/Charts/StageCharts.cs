using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Reports.Charts;

/// <summary>The drawings of an expansion.</summary>
internal static class StageCharts
{
    /// <summary>Null where one bar would only repeat the table.</summary>
    public static Chart? Timeline(PlanResult result)
    {
        var builds = result.Stages.SelectMany(stage => stage.Builds).Where(build => build.Outlay.Price >= 0.5).ToList();
        var palette = new Palette(result);
        int[] years = [.. result.Stages.Select(stage => stage.Stage.Year).Union(builds.Select(build => build.Year)).Order()];
        BarPart Part(IGrouping<string?, Build> same)
        {
            double InvestedIn(int year) => Math.Round(same.Where(build => build.Year == year).Sum(build => build.Outlay.Price));
            var (name, colour) = same.Key is { } technology ? (technology, palette[technology]) : ("network", Palette.Grid);
            return new(name, colour, [.. years.Select(InvestedIn)]);
        }

        var parts = builds.GroupBy(build => build.Technology).Select(Part);
        var labels = years.Select(year => $"Year {StageYears.Year(result, year)}");
        return builds.Count < 2 ? null : BarCharts.Stacked("Investment by year", result.Site.Currency, labels, parts);
    }
}
