using System.Globalization;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>How long the critical load survives an outage of the grid.</summary>
internal static class SurvivalSection
{
    public static readonly double[] Durations = [1, 2, 4, 8, 12, 24, 48, 72, 168, 336];

    public static string Answer(SurvivalReport survival) =>
        survival.Worst.Hours >= survival.LongestHours
            ? $"The critical load survives an outage of {Hours(survival.LongestHours)}, the longest that was tried, whenever it starts."
        : survival.MaxHours == 0 ? $"The critical load does not survive one step without the grid{Cause(survival)}."
        : $"The critical load survives an outage for {Hours(survival.Worst.Hours)} at worst, and {(survival.MaxHours >= survival.LongestHours ? "at least " : "")}{Hours(survival.MeanHours)} on average. "
            + $"The worst starts at {survival.Timeline.Label(survival.Worst.Step)}{Cause(survival)}.";

    /// <summary>A plan's test of its <c>island_hours</c>.</summary>
    public static Fact? Check(StudyResult result) =>
        result is not PlanResult { Survival: { } survival } ? null
        : Holds(survival)
            ? new(
                "Outages",
                $"passed: the critical load survives {Hours(survival.LongestHours)} from each of {Count(survival.Starts.Count, "start")}",
                Tone.Good
            )
            {
                Details = OutageBasis.Of(result),
            }
        : new(
            "Outages",
            $"FAILED: from {survival.Timeline.Label(survival.Worst.Step)} the critical load survives only "
                + $"{Hours(survival.Worst.Hours)}{Cause(survival)}",
            Tone.Bad
        )
        {
            Details = OutageBasis.Of(result),
        };

    public static bool Holds(SurvivalReport survival) => survival.Worst.Hours >= survival.LongestHours;

    public static double Rounded(double hours) => Math.Round(hours, hours < 100 ? 2 : 1);

    public static string Hours(double hours) => hours == 1 ? "1 hour" : $"{Amount(Rounded(hours))} hours";

    /// <summary>So that 100% means every start.</summary>
    public static double RoundedDown(double share) => Math.Floor((1000 * share) + 1e-9) / 1000;

    public static Section Brief(ReliabilityResult result) =>
        new("Outage survival", [.. Basis(result), Shares(result.Survival), .. Months(result.Survival)]);

    public static Section Full(ReliabilityResult result)
    {
        var survival = result.Survival;

        if (survival.MaxHours == 0)
        {
            return new(
                "Outage survival",
                [
                    new Paragraph($"{Answer(survival)} That holds for each of the {Count(survival.Starts.Count, "start")} tried."),
                    .. Basis(result),
                ]
            );
        }

        var months = survival.ByMonth.Select(month => month.Key).ToList();
        var cells = survival.Starts.ToLookup(
            start => (survival.Timeline[start.Step].Month, survival.Timeline[start.Step].Hour),
            start => start.Hours
        );
        double?[][] means =
        [
            .. months.Select(month =>
                Enumerable
                    .Range(0, 24)
                    .Select(hour => cells.Contains((month, hour)) ? Math.Round(cells[(month, hour)].Average(), 1) : (double?)null)
                    .ToArray()
            ),
        ];
        return new(
            "Outage survival",
            [
                .. Basis(result),
                new Chart(
                    "survival",
                    "The share of starts that survive an outage of each length",
                    new Curve([.. survival.Curve.Select(point => point.Hours)], [.. survival.Curve.Select(point => point.Share)])
                ),
                Shares(survival),
                new Chart(
                    "hourMap",
                    "Mean hours survived, by the month and hour in which the outage starts",
                    new HourMap([.. months.Select(MonthName)], means, "hours")
                ),
                .. Months(survival),
            ]
        );
    }

    private static Paragraph[] Basis(ReliabilityResult result) =>
        OutageBasis.Of(result) is [_, ..] basis ? [new(string.Join(' ', basis))] : [];

    private static Table Shares(SurvivalReport survival) =>
        new(
            [new("An outage of", IsNumber: true), new("Starts that survive", IsNumber: true)],
            [
                .. Durations
                    .Where(hours => hours < survival.LongestHours)
                    .Append(survival.LongestHours)
                    .Where((hours, i) => i == 0 || Durations[i - 1] <= survival.MaxHours)
                    .Select(hours => new[] { Hours(hours), Percent(RoundedDown(survival.ShareSurviving(hours))) }),
            ]
        );

    private static Table[] Months(SurvivalReport survival) =>
        survival.ByMonth.Count() < 2 || survival.Worst.Hours == survival.MaxHours
            ? []
            :
            [
                new(
                    [new("Starting in"), new("Least, hours", IsNumber: true), new("Mean, hours", IsNumber: true)],
                    [
                        .. survival.ByMonth.Select(month =>
                            new[] { MonthName(month.Key), Amount(Rounded(month.Min())), Fixed(month.Average(), 1) }
                        ),
                    ]
                ),
            ];

    private static string Cause(SurvivalReport survival) =>
        survival.FirstToFail is var (node, carrier) ? $"; {node} runs short of {carrier}" : "";

    private static string MonthName(int month) => CultureInfo.InvariantCulture.DateTimeFormat.GetAbbreviatedMonthName(month);

    private sealed record Curve(IReadOnlyList<double> Hours, IReadOnlyList<double> Shares);

    private sealed record HourMap(IReadOnlyList<string> Rows, double?[][] Values, string Unit);
}
