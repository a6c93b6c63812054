using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Billing;

/// <summary>Finds a meter's peaks, and prices them.</summary>
internal sealed class DemandCharges(BillingCalendar calendar, Schedule schedule, double[] importKw)
{
    /// <summary>For each period, the first step of the horizon and the mean import of each window.</summary>
    private readonly (int Step, double Kw)[][] windows =
    [
        .. calendar.Periods.Select(period =>
            calendar.Windows(period).Select(steps => (schedule.Steps[steps[0]], steps.Average(step => importKw[step]))).ToArray()
        ),
    ];

    private readonly Dictionary<(DemandRule, int), (int Step, double Kw)?> lookedAt = [];

    /// <summary>The period's highest demand at any hour.</summary>
    public double Highest(BillingPeriod period) => windows[period.Index].Max(window => window.Kw);

    /// <summary>The demand that tiers per kW count.</summary>
    public double Billed(IEnumerable<DemandRule> rules, BillingPeriod period) =>
        rules.Where(rule => rule.SetsBilledDemand).Select(rule => Billed(rule, period)?.Kw ?? 0).Append(Highest(period)).Max();

    public IEnumerable<BillLine> Lines(DemandRule rule, BillingPeriod period)
    {
        if (Billed(rule, period) is not var (kw, note))
        {
            yield break;
        }

        var paid = rule.Past?.Invoke(period).PaidKw ?? 0;
        note += paid > 0 ? Invariant($"; above the {paid:#,0.##} kW already paid") : "";
        var coverage = calendar.Coverage(rule, period);
        note += coverage < 1 - 1e-9 ? Invariant($"; for {coverage * period.Days:0.#} of {period.Days:0.#} days") : "";
        var label = RuleLabel.Of("Demand", rule, period.Month.Month, isRest: false);
        foreach (var (i, block) in rule.Blocks.Index().Where(tier => tier.Index == 0 || kw > tier.Item.From))
        {
            var billed = calendar.PeriodWeight * Math.Max(0, Math.Min(kw, block.To) - Math.Max(block.From, paid));
            var line = BillLine.Priced(
                LineKind.Demand,
                CostCategory.Demand,
                rule.IsTiered ? $"{label}, tier {i + 1}" : label,
                billed,
                "kW",
                coverage * block.Rate
            );
            yield return line with
            {
                Note = i == 0 ? note.TrimStart(';', ' ') : "",
            };
        }
    }

    /// <summary>A rule's billed kW, and what set them; null where it does not apply in the period.</summary>
    private (double Kw, string Note)? Billed(DemandRule rule, BillingPeriod period)
    {
        if (Peak(period, step => rule.Applies(schedule.Timeline, step)) is not { } metered)
        {
            return null;
        }

        var (kw, note) = (metered.Kw, metered.Kw > 0 ? $"peak at {schedule.Timeline.Label(metered.Step)}" : "");
        if (rule.Ratchet is { } ratchet && HighestLookedAt(rule, ratchet, period) is { } highest && ratchet.Share * highest.Kw > kw)
        {
            kw = ratchet.Share * highest.Kw;
            note =
                Invariant($"ratchet: {ratchet.Share * 100:0.##}% of {highest.Kw:#,0.##} kW at ")
                + Invariant($"{schedule.Timeline.Label(highest.Step)}; metered {metered.Kw:#,0.##} kW");
        }

        var floor = rule.Past?.Invoke(period).FloorKw ?? 0;
        return floor > kw ? (floor, Invariant($"set by earlier days; metered {metered.Kw:#,0.##} kW")) : (kw, note);
    }

    private (int Step, double Kw)? HighestLookedAt(DemandRule rule, Ratchet ratchet, BillingPeriod period) =>
        calendar.LookBack(ratchet, period).Select(other => InAnyMonth(rule, other)).MaxBy(peak => peak?.Kw);

    private (int Step, double Kw)? InAnyMonth(DemandRule rule, BillingPeriod period)
    {
        if (!lookedAt.TryGetValue((rule, period.Index), out var peak))
        {
            lookedAt[(rule, period.Index)] = peak = Peak(period, step => rule.AppliesInAnyMonth(schedule.Timeline, step));
        }

        return peak;
    }

    /// <summary>The first of the highest windows that count; null where none does.</summary>
    private (int Step, double Kw)? Peak(BillingPeriod period, Func<int, bool> counts) =>
        windows[period.Index].Where(window => counts(window.Step)).Cast<(int Step, double Kw)?>().MaxBy(window => window?.Kw);
}
