using Meshwatt.Optimization;

namespace Meshwatt.Modeling;

/// <summary>A limit on a sum over the whole year. Each period gets a share of it as a design decision, which keeps the periods apart.</summary>
/// <param name="Key">The goal's key in the case file.</param>
/// <param name="Limit">The most that the sum may be.</param>
/// <param name="Excess">How far the sum is above that, where goals may be missed.</param>
internal sealed record YearlyLimit(string Key, double Limit, Linear Excess)
{
    public static YearlyLimit Require(string key, double limit, IReadOnlyList<Period> periods, Func<Period, Linear> perStep)
    {
        var design = periods[0].Design;
        var scale = Math.Max(1, Math.Abs(limit) / periods.Count);
        var shares = periods.Select(period =>
        {
            var family = new Family(Invariant($"{key}.share[{period.Block.FirstStep}]"));
            var share = design.Problem.Variable(family, new(SharedRole.Share, scale) { Start = limit / periods.Count });
            period.Block.Require(family, perStep(period).Total(period.Steps) <= share);
            return share;
        }).ToList();
        Linear excess = 0;
        if (design.Settings.GoalPenalty is { } penalty)
        {
            excess = design.Problem.Variable(new($"{key}.excess"), new(SharedRole.Choice, scale));
            design.Problem.Minimise(penalty * excess);
        }

        design.Problem.Require(new(key, $"goals.{key}"), Linear.Sum(shares) - excess <= limit);
        return new(key, limit, excess);
    }
}
