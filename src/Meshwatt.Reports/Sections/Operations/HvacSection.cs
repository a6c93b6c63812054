using Meshwatt.Domain;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Operations;

/// <summary>The optimal set-points beside ordinary thermostats.</summary>
internal static class HvacSection
{
    private const double Negligible = 1e-4;

    public static string Answer(HvacResult result)
    {
        var (before, after) = (result.Hvac.Setback.Cost, result.Hvac.Optimal.Cost);
        var difference = Math.Abs(after - before);
        var size = before > 0 ? Percent(difference / before) : Amount(difference);
        var direction = after < before ? "less" : "more";
        var change = Amount(before) == Amount(after) ? "the same as" : $"{size} {direction} than";
        return $"Over {Amount(result.Site.Timeline.Hours)} hours the optimal set-points cost {Amount(after)} {result.Site.Currency} "
            + $"in energy and lost work, {change} setback.";
    }

    public static IEnumerable<(string Label, string Value, string Note)> KeyFigures(HvacResult result)
    {
        var (setback, optimal) = (result.Hvac.Setback, result.Hvac.Optimal);
        yield return ("On setback", Amount(setback.Cost), result.Site.Currency);
        yield return ("Optimal", Amount(optimal.Cost), result.Site.Currency);
        yield return (
            "Peak electricity",
            Amount(optimal.Use(Carrier.Electricity).PeakKw),
            $"kW, from {Amount(setback.Use(Carrier.Electricity).PeakKw)}"
        );
    }

    public static Section Of(HvacResult result)
    {
        var (setback, optimal) = (result.Hvac.Setback, result.Hvac.Optimal);

        string[] Row(string label, Func<HvacRun, double> figure)
        {
            var (before, after) = (figure(setback), figure(optimal));
            var isShown = Math.Max(Math.Abs(before), Math.Abs(after)) > Negligible;
            return isShown ? [label, Amount(before), Amount(after), RelativeChange(before, after)] : [];
        }

        string[][] Use(string carrier) =>
            [Row($"{Capitalised(carrier)}, kWh", run => run.Use(carrier).Kwh), Row($"Peak {carrier}, kW", run => run.Use(carrier).PeakKw)];

        var currency = result.Site.Currency;
        string[][] rows =
        [
            .. Use(Carrier.Heat),
            .. Use(Carrier.Cooling),
            .. Use(Carrier.Electricity),
            Row($"Energy, {currency}", run => run.EnergyCost),
            Row($"Lost work, {currency}", run => run.ComfortCost),
            Row($"Total, {currency}", run => run.Cost),
        ];
        return new(
            "Setback and optimal set-points",
            [
                new Table(
                    [new("All zones"), new("Setback", IsNumber: true), new("Optimal", IsNumber: true), new("Change", IsNumber: true)],
                    [.. rows.Where(row => row.Length > 0)]
                )
                {
                    EndsWithTotal = rows[^1].Length > 0,
                },
                new Paragraph("Only energy is priced here. dispatch and plan count demand charges and the equipment too."),
            ]
        );
    }

    private static string RelativeChange(double before, double after)
    {
        var share = (after - before) / before;
        var sign = Math.Round(share, 3) > 0 ? "+" : "";
        return before > Negligible ? sign + Percent(share) : "";
    }
}
