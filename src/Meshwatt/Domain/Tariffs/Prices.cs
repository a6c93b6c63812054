namespace Meshwatt.Domain;

/// <summary>The price of a kWh in each step, and the rules that it came from, if any.</summary>
public sealed record Prices
{
    internal Prices(Series perKwh, IReadOnlyList<EnergyRule> rules) => (PerKwh, Rules) = (perKwh, rules);

    /// <summary>0 in the steps of a tiered rule, whose whole charge is a monthly term.</summary>
    public Series PerKwh { get; internal init; }

    /// <summary>Empty for a series.</summary>
    public IReadOnlyList<EnergyRule> Rules { get; internal init; }

    public bool HasTiers => Rules.Any(rule => rule.IsTiered);

    /// <summary>The lowest and the highest price, those of tiers included.</summary>
    public (double Min, double Max) Range =>
        Rules.Count > 0
            ? (Rules.Min(rule => rule.Blocks.Min(block => block.Rate)), Rules.Max(rule => rule.Blocks.Max(block => block.Rate)))
            : (PerKwh.Min, PerKwh.Max);

    public static Prices Of(IReadOnlyList<EnergyRule> rules, Timeline? timeline)
    {
        if (timeline is null)
        {
            return new(0, []);
        }

        var prices = new Prices(0, [.. rules]);
        double FlatRate(int rule) => rule >= 0 && !rules[rule].IsTiered ? rules[rule].Blocks[0].Rate : 0;
        return prices with { PerKwh = Series.Of(timeline.Steps, step => FlatRate(prices.RuleAt(timeline, step))) };
    }

    /// <summary>The price of the first tier in a step of the horizon; null where there are rules and none applies.</summary>
    public double? FirstTierAt(Timeline timeline, int step) =>
        Rules.Count == 0 ? PerKwh[step]
        : RuleAt(timeline, step) is >= 0 and var rule ? Rules[rule].Blocks[0].Rate
        : null;

    /// <summary>The index of the first rule that applies in a step of the horizon, or −1.</summary>
    internal int RuleAt(Timeline timeline, int step)
    {
        for (var i = 0; i < Rules.Count; i++)
        {
            if (Rules[i].Applies(timeline, step))
            {
                return i;
            }
        }

        return -1;
    }
}
