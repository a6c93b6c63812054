using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Limits;

/// <summary>A limit on a sum over the whole year. A period's share of it may be negative.</summary>
/// <param name="Key">The goal's key in the case file.</param>
/// <param name="Limit">The most that the sum may be.</param>
/// <param name="Excess">How far the sum is above that, where goals may be missed.</param>
internal sealed record YearlyLimit(string Key, double Limit, Linear Excess)
{
    /// <summary>Its place among the shared constraints; null where it has none.</summary>
    public int? Row { get; init; }

    /// <summary>For a payback limit, the constraint that holds each running total.</summary>
    public IReadOnlyList<(int Row, RunningTotal Total)> Totals { get; init; } = [];

    public static YearlyLimit Require(string key, double limit, IReadOnlyList<Period> periods, Func<Period, Linear> perStep)
    {
        var design = periods[0].Design;
        var sum = design.Problem.AddSum(new($"{key}.sum"), price: null);
        var typicalKw = Math.Max(1, design.Site.Nodes.Values.SelectMany(node => node.Loads.Values).Sum(load => load.Max));
        foreach (var period in periods)
        {
            sum.Add(period.Block, perStep(period), typicalKw);
        }

        Linear excess = 0;
        if (design.Settings.Penalties.MissedGoal is { } penalty)
        {
            excess = design.Problem.Variable(new($"{key}.excess"), new(SharedRole.Auxiliary, 1));
            design.Problem.Minimise(penalty * excess);
        }

        design.Problem.Require(new(key, $"goals.{key}"), sum.Value + design.Problem.BackOffSlack(new($"{key}.reserve")) - excess <= limit);
        return new(key, limit, excess) { Row = design.Problem.Shared.Rows.Count - 1 };
    }

    /// <summary>What the year would save if the limit were one unit higher; null where the search does not know.</summary>
    public double? PriceIn(Outcome outcome) =>
        Row is { } row && outcome.Duals?.Value?.Rows[row] is { } price && !double.IsNaN(price) ? Math.Max(0, -price) : null;
}
