using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Billing;

/// <summary>Prices a month's kWh, rule by rule and tier by tier.</summary>
internal sealed class EnergyCharges(Tariff tariff, BillingCalendar calendar, Schedule schedule, DemandCharges demand)
{
    private readonly double[] prices = schedule.Values(tariff.Energy.PerKwh);

    /// <summary>Sums a power over the steps of each rule that applies in the period.</summary>
    public IReadOnlyList<EnergyUse> Uses(BillingPeriod period, Func<int, double> kw) =>
        [
            .. period
                .Steps.GroupBy(step => calendar.EnergyRules[step])
                .OrderBy(steps => steps.Key)
                .Select(steps => new EnergyUse(
                    steps.Key,
                    steps.Sum(step => kw(step) * calendar.Hours[step]),
                    steps.Sum(step => prices[step] * kw(step) * calendar.Hours[step]),
                    prices[steps.First()]
                )),
        ];

    /// <param name="period">The month.</param>
    /// <param name="uses">All of its kWh.</param>
    /// <param name="title">What each label starts with.</param>
    /// <param name="deduction">The part of every rate that is billed on a line of its own.</param>
    public IEnumerable<BillLine> Lines(BillingPeriod period, IReadOnlyList<EnergyUse> uses, string title, double deduction = 0)
    {
        foreach (var use in uses)
        {
            var rule = use.Rule < 0 ? null : tariff.Energy.Rules[use.Rule];
            var label = RuleLabel.Of(title, rule, period.Month.Month, isRest: use != uses[0]);
            if (rule is not { IsTiered: true })
            {
                var amount = use.Cost - (deduction * use.Kwh);
                var rate = use.Kwh == 0 ? use.FirstPrice - deduction : amount / use.Kwh;
                yield return new(LineKind.Energy, CostCategory.Energy, label, amount)
                {
                    Quantity = use.Kwh,
                    Unit = "kWh",
                    Rate = rate,
                    Note = use.Note,
                };
                continue;
            }

            var filling = (rule.SharedTiers ? uses.Sum(each => each.Kwh) : use.Kwh) / calendar.MonthsOf(period);
            var days = rule.TiersPer is TierBasis.Day or TierBasis.KwDay ? calendar.DaysOf(period) : 1;
            var kw = rule.IsPerKw ? demand.Billed(tariff.Demand, period) : 1;
            double[] edges = [0, .. rule.Ends.Select(end => end.At(days * kw)), double.PositiveInfinity];
            foreach (var (i, block) in rule.Blocks.Index())
            {
                var (from, to) = (edges[i], edges[i + 1]);
                var share =
                    filling > 0 ? Math.Clamp(filling - from, 0, to - from) / filling
                    : i == 0 ? 1
                    : 0;
                if (share > 0)
                {
                    var kwh = share * use.Kwh * calendar.WeightOf(use.Rule);
                    string[] notes =
                    [
                        Edge(rule, i, days, kw),
                        rule.SharedTiers && uses.Count > 1 ? "its share of the month's tier" : "",
                        i == 0 ? use.Note : "",
                    ];
                    yield return new(LineKind.Energy, CostCategory.Energy, $"{label}, tier {i + 1}", kwh * (block.Rate - deduction))
                    {
                        Quantity = kwh,
                        Unit = "kWh",
                        Rate = block.Rate - deduction,
                        Note = string.Join("; ", notes.Where(note => note != "")),
                    };
                }
            }
        }
    }

    private static string Edge(EnergyRule rule, int tier, double days, double kw)
    {
        var (side, end) = tier < rule.Ends.Count ? ("up to", rule.Ends[tier]) : ("above", rule.Ends[^1]);
        var kwh = end.At(days * kw);
        return kwh != end.PerUnit * (days * kw)
            ? Invariant($"{side} {kwh:#,0.###} kWh")
            : Invariant($"{side} {end.PerUnit:#,0.###}") + Basis(rule.TiersPer, days, kw);
    }

    private static string Basis(TierBasis basis, double days, double kw) =>
        basis switch
        {
            TierBasis.Day => Invariant($" kWh a day x {days:0.##} days"),
            TierBasis.Kw => Invariant($" kWh per kW x {kw:#,0.##} kW"),
            TierBasis.KwDay => Invariant($" kWh per kW and day x {kw:#,0.##} kW x {days:0.##} days"),
            _ => " kWh",
        };
}

/// <summary>One rule's counted kWh in a month.</summary>
/// <param name="Rule">Its index; −1 for a series of prices.</param>
/// <param name="Kwh">Negative where exports are netted and exceed imports.</param>
/// <param name="Cost">At each step's price, which is 0 for a tiered rule.</param>
/// <param name="FirstPrice">The price in its first step.</param>
internal sealed record EnergyUse(int Rule, double Kwh, double Cost, double FirstPrice)
{
    public string Note { get; init; } = "";
}
