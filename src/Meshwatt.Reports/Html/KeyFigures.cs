using Meshwatt.Reports.Sections;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Html;

/// <summary>The few numbers at the top of a report.</summary>
internal static class KeyFigures
{
    public static IEnumerable<(string Label, string Value, string Note)> Of(StudyResult result)
    {
        var currency = result.Site.Currency;
        if (result.Cost is { } cost)
        {
            yield return ("Investment", Whole(result.Investment), $"{currency}, once");
            yield return ("Yearly cost", Whole(cost.Total), $"{currency}, capital included");
        }
        else if (result.Survival is { } survival)
        {
            yield return ("Shortest survival", Amount(survival.Worst.Hours), "hours");
            yield return ("Mean survival", Amount(Math.Round(survival.MeanHours, 1)), $"hours, trying up to {Amount(survival.LongestHours)}");
        }
        else if (result.Hosting is { } hosting)
        {
            foreach (var figure in HostingSection.KeyFigures(hosting))
            {
                yield return figure;
            }
        }
        else if (result.Ac is { MinVoltage: { } low, MaxVoltage: { } high } ac)
        {
            yield return ("Lowest voltage", Fixed(low, 4), "per unit");
            yield return ("Highest voltage", Fixed(high, 4), "per unit");
            yield return ("Losses", Amount(ac.LossKwh), "kWh");
        }

        if (CostSection.Saving(result) is { } saving)
        {
            yield return (saving > -0.5 ? "Yearly saving" : "Yearly extra cost", Whole(Math.Abs(saving)), $"{currency}, against the baseline");
        }

        foreach (var figure in FinanceSection.KeyFigures(result))
        {
            yield return figure;
        }

        if (result is { Co2Kg: { } co2 } && Math.Max(co2, result.Baseline?.Co2Kg ?? 0) >= 0.5)
        {
            var change = result.Baseline?.Co2Kg is { } before && before >= 0.5 ? $", {Percent(Math.Abs(co2 - before) / before)} {(co2 > before ? "more" : "less")} than the baseline" : "";
            yield return ("Yearly CO₂", Amount(co2 / 1000), $"tonnes{change}");
        }
    }
}
