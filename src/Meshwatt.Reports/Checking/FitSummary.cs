using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Checking;

/// <summary>What <c>hvac fit</c> found.</summary>
internal static class FitSummary
{
    public static IReadOnlyList<Section> Of(ZoneFitResult fit)
    {
        Section[] warnings = fit.Warnings.Count > 0 ? [new("Warnings", [new Bullets(fit.Warnings)])] : [];
        return [Data(fit), new("Physical model", [Physical(fit)]), new("Regression", [Regression(fit)]), .. warnings];
    }

    private static Section Data(ZoneFitResult fit)
    {
        var rows = $"{Count(fit.Rows, "row")} of {fit.StepMinutes} minutes.";
        var days = $"{Count(fit.FittedDays, "day")} are fitted, and {Whole(fit.TestedDays)} left out to test on.";
        var columns = fit.Columns.Select(column => new Fact(column.Role, column.Source));
        return new(fit.File, [new Paragraph($"{rows} {days}"), new Facts([.. columns])]);
    }

    private static Block Physical(ZoneFitResult fit)
    {
        if (fit.Physical is not { } physical)
        {
            return new Paragraph($"Not identified: {fit.PhysicalRefusal}.");
        }

        return new Facts([
            .. physical.Parameters.Select(each => new Fact(each.Name, $"{Amount(each.Value)} ± {Amount(each.Error)}")),
            new("Time constant", $"{Amount(Math.Round(physical.TimeConstantHours, 1))} hours"),
            new("Days left out", $"temperature within {Fixed(physical.ErrorC, 2)} °C; {Load(physical.Error)}"),
        ]);
    }

    private static Block Regression(ZoneFitResult fit) =>
        fit.Regression is { } regression
            ? new Facts([new("Days left out", Load(regression.Error))])
            : new Paragraph($"Not identified: {fit.RegressionRefusal}.");

    private static string Load(LoadError? error) =>
        error is null
            ? "the load could not be tested"
            : $"load within {Amount(error.Kw)} kW, {Percent(error.Share)} of its mean (root mean squares)";
}
