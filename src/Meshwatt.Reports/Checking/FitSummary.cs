using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Checking;

/// <summary>What <c>hvac fit</c> found.</summary>
internal static class FitSummary
{
    public static IReadOnlyList<Section> Of(ZoneFitResult fit) =>
        [
            new(
                fit.File,
                [
                    new Paragraph(
                        $"{Count(fit.Rows, "row")} of {fit.StepMinutes} minutes. {Count(fit.FittedDays, "day")} are fitted, and {Whole(fit.TestedDays)} left out to test on."
                    ),
                    new Facts([.. fit.Columns.Select(column => new Fact(column.Role, column.Source))]),
                ]
            ),
            new(
                "Physical model",
                fit.Physical is not { } physical
                    ? [new Paragraph($"Not identified: {fit.PhysicalRefusal}.")]
                    :
                    [
                        new Facts([
                            .. physical.Parameters.Select(each => new Fact(each.Name, $"{Amount(each.Value)} ± {Amount(each.Error)}")),
                            new("Time constant", $"{Amount(Math.Round(physical.TimeConstantHours, 1))} hours"),
                            new("Days left out", $"temperature within {Fixed(physical.ErrorC, 2)} °C; {Load(physical.Error)}"),
                        ]),
                    ]
            ),
            new(
                "Regression",
                [
                    fit.Regression is { } regression
                        ? new Facts([new("Days left out", Load(regression.Error))])
                        : new Paragraph($"Not identified: {fit.RegressionRefusal}."),
                ]
            ),
            .. fit.Warnings is [_, ..] warnings ? [new Section("Warnings", [new Bullets(warnings)])] : Array.Empty<Section>(),
        ];

    private static string Load(LoadError? error) =>
        error is null
            ? "the load could not be tested"
            : $"load within {Amount(error.Kw)} kW, {Percent(error.Share)} of its mean (root mean squares)";
}
