using Meshwatt.Reports.Sections.Economics;
using Meshwatt.Reports.Sections.Outages;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>The few numbers at the top of a report.</summary>
internal static class KeyFigures
{
    public static IEnumerable<(string Label, string Value, string Note)> OfSurvival(ReliabilityResult result)
    {
        static string Hours(double hours) => Amount(SurvivalSection.Rounded(hours));
        var survival = result.Survival;
        yield return ("Shortest survival", Hours(survival.Worst.Hours), "hours");
        yield return ("Mean survival", Hours(survival.MeanHours), $"hours, trying up to {Amount(survival.LongestHours)}");
        if (result.Reliability?.Total is { Saifi: { } saifi, Saidi: { } saidi })
        {
            yield return ("SAIFI", Amount(saifi), "interruptions a customer and year");
            yield return ("SAIDI", Amount(saidi), "hours a customer and year");
        }
    }

    public static IEnumerable<(string Label, string Value, string Note)> OfPowerFlow(PowerFlowResult result)
    {
        if (result.AcFlow is { MinVoltage: { } low, MaxVoltage: { } high } ac)
        {
            yield return ("Lowest voltage", Fixed(low, 4), "per unit");
            yield return ("Highest voltage", Fixed(high, 4), "per unit");
            yield return ("Losses", Amount(ac.LossKwh), "kWh");
        }
    }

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

        var (co2, before) = (result.Co2Kg, result.Baseline.Co2Kg ?? 0);
        if (Math.Max(co2, before) >= 0.5)
        {
            var difference = Math.Abs(co2 - before);
            var direction = co2 > before ? "more" : "less";
            var change = before >= 0.5 && difference >= 0.5 ? $", {Percent(difference / before)} {direction} than the baseline" : "";
            yield return ("Yearly CO₂", Amount(co2 / 1000), $"tonnes{change}");
        }
    }
}
