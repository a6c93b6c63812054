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
        var (builds, palette) = (
            result.Stages.SelectMany(stage => stage.Builds).Where(build => build.Outlay.Price >= 0.5).ToList(),
            new Palette(result)
        );
        int[] years = [.. result.Stages.Select(stage => stage.Stage.Year).Union(builds.Select(build => build.Year)).Order()];
        var parts = builds
            .GroupBy(build => build.Technology)
            .Select(same => new
            {
                Name = same.Key ?? "network",
                Colour = same.Key is null ? Palette.Grid : palette[same.Key],
                Values = years.Select(year => Math.Round(same.Where(build => build.Year == year).Sum(build => build.Outlay.Price))),
            });
        var labels = years.Select(year => $"Year {StageYears.Year(result, year)}");
        return builds.Count < 2
            ? null
            : new(
                "bars",
                "Investment by year",
                new
                {
                    Unit = result.Site.Currency,
                    Labels = labels,
                    Parts = parts,
                }
            );
    }
}
