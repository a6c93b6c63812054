using Meshwatt.Domain;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>The optimal set-points beside ordinary thermostats.</summary>
internal static class HvacSection
{
    public static string Answer(HvacResult result)
    {
        var (before, after) = (result.Hvac.Setback.Cost, result.Hvac.Optimal.Cost);
        var change =
            Amount(before) == Amount(after)
                ? "the same as"
                : $"{(before > 0 ? Percent(Math.Abs(after - before) / before) : Amount(Math.Abs(after - before)))} {(after < before ? "less" : "more")} than";
        return $"Over {Amount(result.Site.Timeline.Hours)} hours the optimal set-points cost {Amount(after)} {result.Site.Currency} in energy and lost work, {change} setback.";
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

        string[] Row(string label, Func<HvacRun, double> figure) =>
            (figure(setback), figure(optimal)) is var (before, after) && Math.Max(Math.Abs(before), Math.Abs(after)) > 1e-4
                ?
                [
                    label,
                    Amount(before),
                    Amount(after),
                    before > 1e-4 ? (Math.Round((after - before) / before, 3) > 0 ? "+" : "") + Percent((after - before) / before) : "",
                ]
                : [];
        var uses = ((string[])[Carrier.Heat, Carrier.Cooling, Carrier.Electricity]).SelectMany(carrier =>
            new[]
            {
                Row($"{char.ToUpperInvariant(carrier[0])}{carrier[1..]}, kWh", run => run.Use(carrier).Kwh),
                Row($"Peak {carrier}, kW", run => run.Use(carrier).PeakKw),
            }
        );
        var currency = result.Site.Currency;
        string[][] rows =
        [
            .. uses,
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
}
