using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Tariffs;

/// <summary>A meter's demand and standby charges. The peaks are design decisions, since several periods share a month.</summary>
internal sealed class DemandEquations(MeterModel meter, Ramps ramps)
{
    private readonly BillingCalendar calendar = meter.Calendar;
    private readonly Timeline timeline = meter.Design.Site.Timeline;
    private readonly Dictionary<(int Rule, int Month), Linear?> lookedAt = [];

    /// <summary>The month's counted charge, before tax.</summary>
    public Linear Of(BillingPeriod month)
    {
        var standby = Linear.Sum(
            meter
                .Design.Assets.Where(asset => (meter.Node is null || asset.Node == meter.Node) && Metering.PaysStandby(asset.Technology))
                .Select(asset => asset.Kw)
        );
        var rules = meter.Tariff.Demand.Index().Where(each => each.Item.Blocks.Any(block => block.Rate > 0));
        return calendar.PeriodWeight
            * ((meter.Tariff.StandbyPerKw * standby) + Linear.Sum(rules.Select(each => Of(each.Index, each.Item, month))));
    }

    /// <summary>The demand that tiers per kW count.</summary>
    /// <param name="month">The month.</param>
    /// <param name="mayPay">Whether more of it may lower the bill, so that each solution has to be held to the true value.</param>
    public Linear Billed(BillingPeriod month, bool mayPay)
    {
        List<Linear> floors = [meter.Peak(month, _ => true)!];
        foreach (var (index, rule) in meter.Tariff.Demand.Index().Where(each => each.Item.SetsBilledDemand))
        {
            if (calendar.Windows(month).Any(window => rule.Applies(timeline, meter.Design.Schedule.Steps[window[0]])))
            {
                floors.AddRange(Floors(index, rule, month, worth: 0));
            }
        }

        var billed = Highest(Invariant($"billed_kw[{month.Index}]"), floors);
        if (mayPay && floors.Count > 1 && !billed.IsConstant)
        {
            meter.Design.Problem.Define(billed, value => floors.Max(value));
        }

        return billed;
    }

    private Linear Of(int index, DemandRule rule, BillingPeriod month)
    {
        if (meter.Peak(month, step => rule.Applies(timeline, step)) is not { } metered)
        {
            return 0;
        }

        var (name, blocks, coverage) = (Invariant($"demand_{index}[{month.Index}]"), rule.Blocks, calendar.Coverage(rule, month));
        var worth =
            calendar.PeriodWeight
            * coverage
            * blocks.Max(block => block.Rate)
            * meter.Taxed(CostCategory.Demand)
            * meter.Design.Valuation.Of(CostCategory.Demand);
        meter.Design.Problem.AddIndirectCost(metered, worth);
        var paidKw = rule.Past?.Invoke(month).PaidKw ?? 0;
        var billed = Highest(name, [metered, .. Floors(index, rule, month, worth)]);
        var paid = blocks.Sum(block => block.Rate * Math.Max(0, Math.Min(paidKw, block.To) - block.From));
        var steps = blocks.Skip(1).Select((block, i) => ((Linear)block.From, block.Rate - blocks[i].Rate)).ToList();
        return coverage * ((blocks[0].Rate * billed) + ramps.Tiers(name, new(billed, meter.TypicalKw), steps, isExact: false) - paid);
    }

    /// <summary>What other months and earlier days make a rule bill at least.</summary>
    private List<Linear> Floors(int index, DemandRule rule, BillingPeriod month, double worth) =>
        [.. Ratcheted(index, rule, month, worth), .. rule.Past?.Invoke(month).FloorKw is > 0 and var kw ? [kw] : Array.Empty<Linear>()];

    /// <summary>The floors that a rule's ratchet sets for a month.</summary>
    private List<Linear> Ratcheted(int index, DemandRule rule, BillingPeriod month, double worth)
    {
        if (rule.Ratchet is not { Share: > 0 and var share } ratchet)
        {
            return [];
        }

        // One month sets the floor of all that look at it, so each may be worth far more than its own charge.
        var peaks = calendar.LookBack(ratchet, month).Select(InAnyMonth).OfType<Linear>().ToList();
        peaks.ForEach(peak => meter.Design.Problem.AddIndirectCost(peak, share * worth / 3));
        return [.. peaks.Select(peak => share * peak)];

        Linear? InAnyMonth(BillingPeriod other) =>
            lookedAt.TryGetValue((index, other.Index), out var peak)
                ? peak
                : lookedAt[(index, other.Index)] = meter.Peak(other, step => rule.AppliesInAnyMonth(timeline, step));
    }

    private Linear Highest(string name, List<Linear> floors)
    {
        if (floors.Count == 1 || floors.TrueForAll(floor => floor.IsConstant))
        {
            return floors.MaxBy(floor => floor.Constant(0))!;
        }

        var problem = meter.Design.Problem;
        var billed = problem.Variable(meter.Family(name), new(SharedRole.Auxiliary, meter.TypicalKw) { IsMinimal = true });
        floors.ForEach(floor => problem.Require(meter.Family($"{name}.floor"), billed >= floor));
        return billed;
    }
}
