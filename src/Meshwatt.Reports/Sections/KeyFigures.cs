using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>The few numbers at the top of a report.</summary>
internal static class KeyFigures
{
    public static IEnumerable<(string Label, string Value, string Note)> OfSurvival(ReliabilityResult result) =>
        [
            ("Shortest survival", Amount(SurvivalSection.Rounded(result.Survival.Worst.Hours)), "hours"),
            (
                "Mean survival",
                Amount(SurvivalSection.Rounded(result.Survival.MeanHours)),
                $"hours, trying up to {Amount(result.Survival.LongestHours)}"
            ),
            .. result.Reliability?.Total is { Saifi: { } saifi, Saidi: { } saidi }
                ? [("SAIFI", Amount(saifi), "interruptions a customer and year"), ("SAIDI", Amount(saidi), "hours a customer and year")]
                : Array.Empty<(string, string, string)>(),
        ];

    public static IEnumerable<(string Label, string Value, string Note)> OfPowerFlow(PowerFlowResult result) =>
        result.AcFlow is { MinVoltage: { } low, MaxVoltage: { } high } ac
            ?
            [
                ("Lowest voltage", Fixed(low, 4), "per unit"),
                ("Highest voltage", Fixed(high, 4), "per unit"),
                ("Losses", Amount(ac.LossKwh), "kWh"),
            ]
            : [];

    public static IEnumerable<(string Label, string Value, string Note)> OfPlan(PlanResult result)
    {
        var currency = result.Site.Currency;
        yield return ("Investment", Whole(result.Investment), $"{currency}, once");
        yield return ("Yearly cost", Whole(result.Cost.Total), $"{currency}, capital included");
        if (CostSection.Saving(result) is { } saving)
        {
            yield return (
                saving > -0.5 ? "Yearly saving" : "Yearly extra cost",
                Whole(Math.Abs(saving)),
                $"{currency}, against the baseline"
            );
        }

        if (Highlights.Repayment(result)?.PaybackYears is { } years)
        {
            yield return ("Payback", Fixed(years, 1), "years");
        }

        foreach (var figure in FinanceSection.KeyFigures(result))
        {
            yield return figure;
        }

        if (result.Co2Kg is var co2 && Math.Max(co2, result.Baseline.Co2Kg ?? 0) >= 0.5)
        {
            var change =
                result.Baseline.Co2Kg is { } before && before >= 0.5 && Math.Abs(co2 - before) >= 0.5
                    ? $", {Percent(Math.Abs(co2 - before) / before)} {(co2 > before ? "more" : "less")} than the baseline"
                    : "";
            yield return ("Yearly CO₂", Amount(co2 / 1000), $"tonnes{change}");
        }
    }
}
