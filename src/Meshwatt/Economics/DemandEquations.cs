using Meshwatt.Cases;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Economics;

/// <summary>A meter's demand and standby charges. The peaks are design decisions, since several periods share a month.</summary>
internal sealed class DemandEquations(MeterModel meter, Ramps ramps)
{
    private readonly BillingCalendar calendar = meter.Calendar;
    private readonly Timeline timeline = meter.Design.Site.Timeline;
    private readonly Dictionary<(int Rule, int Month), Linear?> lookedAt = [];

    /// <summary>The month's counted charge, before tax.</summary>
    public Linear Of(BillingPeriod month)
    {
        var standby = Linear.Sum(meter.Design.Assets.Where(asset => (meter.Node is null || asset.Node == meter.Node) && Metering.PaysStandby(asset.Technology)).Select(asset => asset.Kw));
        var rules = meter.Tariff.Demand.Index().Where(each => each.Item.Blocks.Any(block => block.Rate > 0));
        return calendar.PeriodWeight * ((meter.Tariff.StandbyPerKw * standby) + Linear.Sum(rules.Select(each => Of(each.Index, each.Item, month))));
    }

    private Linear Of(int index, DemandRule rule, BillingPeriod month)
    {
        if (meter.Peak(month, step => rule.Applies(timeline, step)) is not { } metered)
        {
            return 0;
        }

        var (name, blocks, coverage) = (Invariant($"demand_{index}[{month.Index}]"), rule.Blocks, calendar.Coverage(rule, month));
        var worth = calendar.PeriodWeight * coverage * blocks.Max(block => block.Rate) * meter.Taxed(CostCategory.Demand) * meter.Design.Valuation.Of(CostCategory.Demand);
        meter.Design.Problem.AddWorth(metered, worth);
        var billed = rule.Ratchet is { Share: > 0 } ? Ratcheted(name, index, rule, month, metered, worth) : metered;
        var steps = blocks.Skip(1).Select((block, i) => ((Linear)block.From, block.Rate - blocks[i].Rate)).ToList();
        return coverage * ((blocks[0].Rate * billed) + ramps.Tiers(name, new(billed, meter.TypicalKw), steps, isExact: false));
    }

    private Linear Ratcheted(string name, int index, DemandRule rule, BillingPeriod month, Linear metered, double worth)
    {
        var (problem, share) = (meter.Design.Problem, rule.Ratchet!.Share);
        var peaks = calendar.LookBack(rule.Ratchet, month).Select(InAnyMonth).OfType<Linear>().ToList();

        // One month sets the floor of all that look at it, so each may be worth far more than its own charge.
        peaks.ForEach(peak => problem.AddWorth(peak, share * worth / 3));
        List<Linear> floors = [metered, .. peaks.Select(peak => share * peak)];
        if (floors.TrueForAll(floor => floor.IsConstant))
        {
            return floors.Max(floor => floor.Constant(0));
        }

        var billed = problem.Variable(meter.Family(name), new(SharedRole.Choice, meter.TypicalKw) { IsLeast = true });
        floors.ForEach(floor => problem.Require(meter.Family($"{name}.ratchet"), billed >= floor));
        return billed;

        Linear? InAnyMonth(BillingPeriod other) => lookedAt.TryGetValue((index, other.Index), out var peak)
            ? peak
            : lookedAt[(index, other.Index)] = meter.Peak(other, step => rule.AppliesInAnyMonth(timeline, step));
    }
}
