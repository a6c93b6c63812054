using Meshwatt.Cases;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Economics;

/// <summary>A meter's bill as equations. The monthly peaks are design decisions, since several periods share a month.</summary>
internal static class TariffEquations
{
    /// <param name="meter">Names the meter, and gives the period.</param>
    /// <param name="tariff">What it is charged.</param>
    /// <param name="import">What it takes, in kW.</param>
    /// <param name="export">What it gives, in kW.</param>
    /// <param name="supply">All that could reach it from the site's side.</param>
    public static void Charge(Component meter, Tariff tariff, Linear import, Linear export, Linear supply)
    {
        var period = meter.Period;
        var (design, timeline) = (period.Design, period.Site.Timeline);
        var price = period.Values(tariff.Energy.PerKwh);
        period.Pay(CostCategory.Energy, price * import);
        if (tariff.Export is { } rates)
        {
            var earned = period.Values(rates.PerKwh);
            period.Pay(CostCategory.Export, earned * -export);

            // Until a step's direction is enforced, this stops the meter from buying without limit in order to sell.
            period.Block.Require(meter.Family("export_is_supplied"), export <= supply, step => earned[step] > price[step]);
        }

        foreach (var month in Enumerable.Range(0, period.Steps).GroupBy(step => timeline.MonthIndex(period.HorizonStep(step))))
        {
            design.Shared(meter.Family(Invariant($"fixed[{month.Key}]")), () => Monthly(design, CostCategory.Fixed, tariff.FixedPerMonth, 1));
            foreach (var (index, rule) in tariff.Demand.Index().Where(each => each.Item.Rate > 0))
            {
                if (month.Where(step => rule.Applies(timeline, period.HorizonStep(step))).ToHashSet() is { Count: > 0 } steps)
                {
                    var family = meter.Family(Invariant($"peak_{index}[{month.Key}]"));
                    var peak = design.Shared(family, () => Monthly(design, CostCategory.Demand, rule.Rate, design.Problem.Variable(family, new(SharedRole.Ceiling, TypicalKw(period.Site)))));
                    period.Block.Require(meter.Family(Invariant($"demand_{index}")), import <= peak, steps.Contains);
                }
            }
        }
    }

    private static Linear Monthly(Design design, CostCategory category, double rate, Linear amount)
    {
        design.Pay(category, design.Schedule.MonthWeight * rate * amount);
        return amount;
    }

    private static double TypicalKw(Site site) => Math.Max(1, site.Nodes.Values.Sum(node => node.Loads.GetValueOrDefault(Carrier.Electricity)?.Max ?? 0));
}
