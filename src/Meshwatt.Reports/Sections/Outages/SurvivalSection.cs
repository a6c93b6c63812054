using System.Globalization;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Outages;

/// <summary>How long the critical load survives an outage of the grid.</summary>
internal static class SurvivalSection
{
    public static readonly double[] Durations = [1, 2, 4, 8, 12, 24, 48, 72, 168, 336];

    public static string Answer(SurvivalReport survival)
    {
        if (Holds(survival))
        {
            var longest = Hours(survival.LongestHours);
            return $"The critical load survives an outage of {longest}, the longest that was tried, whenever it starts.";
        }

        if (survival.MaxHours == 0)
        {
            return $"The critical load does not survive one step without the grid{Cause(survival)}.";
        }

        var atLeast = survival.MaxHours >= survival.LongestHours ? "at least " : "";
        var (worst, mean) = (Hours(survival.Worst.Hours), Hours(survival.MeanHours));
        return $"The critical load survives an outage for {worst} at worst, and {atLeast}{mean} on average. "
            + $"The worst starts at {survival.Timeline.Label(survival.Worst.Step)}{Cause(survival)}.";
    }

    /// <summary>A plan's test of its <c>island_hours</c>.</summary>
    public static Fact? Check(StudyResult result)
    {
        if (result is not PlanResult { Survival: { } survival })
        {
            return null;
        }

        var holds = Holds(survival);
        var text = holds
            ? $"passed: the critical load survives {Hours(survival.LongestHours)} from each of {Count(survival.Starts.Count, "start")}"
            : $"FAILED: from {survival.Timeline.Label(survival.Worst.Step)} the critical load survives only "
                + $"{Hours(survival.Worst.Hours)}{Cause(survival)}";
        return new("Outages", text, holds ? Tone.Good : Tone.Bad) { Details = OutageBasis.Of(result) };
    }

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
            var answer = new Paragraph($"{Answer(survival)} That holds for each of the {Count(survival.Starts.Count, "start")} tried.");
            return new("Outage survival", [answer, .. Basis(result)]);
        }

        return new("Outage survival", [.. Basis(result), CurveChart(survival), Shares(survival), HeatMap(survival), .. Months(survival)]);
    }

    private static Chart CurveChart(SurvivalReport survival)
    {
        var curve = new Curve([.. survival.Curve.Select(point => point.Hours)], [.. survival.Curve.Select(point => point.Share)]);
        return new("survival", "The share of starts that survive an outage of each length", curve);
    }

    private static Chart HeatMap(SurvivalReport survival)
    {
        var months = survival.ByMonth.Select(month => month.Key).ToList();
        var cells = survival.Starts.ToLookup(
            start => (survival.Timeline[start.Step].Month, survival.Timeline[start.Step].Hour),
            start => start.Hours
        );
        double? Mean(int month, int hour) => cells.Contains((month, hour)) ? Math.Round(cells[(month, hour)].Average(), 1) : null;
        double?[] Row(int month) => [.. Enumerable.Range(0, 24).Select(hour => Mean(month, hour))];
        var map = new HourMap([.. months.Select(MonthName)], [.. months.Select(Row)], "hours");
        return new("hourMap", "Mean hours survived, by the month and hour in which the outage starts", map);
    }

    private static Paragraph[] Basis(ReliabilityResult result) =>
        OutageBasis.Of(result) is [_, ..] basis ? [new(string.Join(' ', basis))] : [];

    private static Table Shares(SurvivalReport survival)
    {
        var tried = Durations.Where(hours => hours < survival.LongestHours).Append(survival.LongestHours);

        // The table ends with the first duration that no start survives.
        var shown = tried.Where((_, i) => i == 0 || Durations[i - 1] <= survival.MaxHours);
        var rows = shown.Select(hours => new[] { Hours(hours), Percent(RoundedDown(survival.ShareSurviving(hours))) });
        return new([new("An outage of", IsNumber: true), new("Starts that survive", IsNumber: true)], [.. rows]);
    }

    private static Table[] Months(SurvivalReport survival)
    {
        if (survival.ByMonth.Count() < 2 || survival.Worst.Hours == survival.MaxHours)
        {
            return [];
        }

        Column[] columns = [new("Starting in"), new("Least, hours", IsNumber: true), new("Mean, hours", IsNumber: true)];
        var rows = survival.ByMonth.Select(month =>
            new[] { MonthName(month.Key), Amount(Rounded(month.Min())), Fixed(month.Average(), 1) }
        );
        return [new(columns, [.. rows])];
    }

    private static string Cause(SurvivalReport survival) =>
        survival.FirstToFail is var (node, carrier) ? $"; {node} runs short of {carrier}" : "";

    private static string MonthName(int month) => CultureInfo.InvariantCulture.DateTimeFormat.GetAbbreviatedMonthName(month);

    private sealed record Curve(IReadOnlyList<double> Hours, IReadOnlyList<double> Shares);

    private sealed record HourMap(IReadOnlyList<string> Rows, double?[][] Values, string Unit);
}
