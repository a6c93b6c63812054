using Meshwatt.Domain;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>Weighs an interruption's impact: so much for each unit of money, each customer-hour, and each customer interrupted.</summary>
internal sealed record ImpactWeights(double Money, double CustomerHours, double Customers)
{
    public static ImpactWeights Cost { get; } = new(1, 0, 0);

    /// <summary>Whether load is shed by rank, then by price, then by customers. Weights without money come before the ranks.</summary>
    public bool BreaksTies { get; init; }

    /// <summary>The goals that limit an index. The weighted impact over the number of customers gives the index.</summary>
    public static IEnumerable<(string Key, double Limit, ImpactWeights Weights)> Limits(Goals goals)
    {
        (string Key, double? Limit, ImpactWeights Weights)[] all =
        [
            ("max_saidi", goals.MaxSaidi, new(0, 1, 0)),
            ("max_saifi", goals.MaxSaifi, new(0, 0, 1)),
            ("weighted_index", goals.WeightedIndex?.Max, new(0, goals.WeightedIndex?.Saidi ?? 0, goals.WeightedIndex?.Saifi ?? 0)),
        ];
        return all.Where(goal => goal.Limit is not null).Select(goal => (goal.Key, goal.Limit!.Value, goal.Weights));
    }

    /// <summary>The mean of <c>network.interruption_factor</c> between two times since a failure.</summary>
    public static double Factor(Site site, double fromHours, double toHours)
    {
        if (site.Network.InterruptionFactor is not { } curve || toHours <= fromHours)
        {
            return 1;
        }

        List<double> corners =
        [
            fromHours,
            .. curve.Points.Select(point => point.X).Where(hours => hours > fromHours && hours < toHours),
            toHours,
        ];
        return corners.Zip(corners.Skip(1), (a, b) => (b - a) * curve.At((a + b) / 2)).Sum() / (toHours - fromHours);
    }

    /// <summary>Whether what a failure adds to the running cost is worked out. That takes a price on some load.</summary>
    public bool CountsRunning(Site site) =>
        site.Network.FailureRunningCost
        && (Money > 0 || BreaksTies)
        && site.Nodes.Values.Any(node => node.LostLoadPerKwh.Values.Any(price => price > 0));

    public double Of(InterruptionImpact impact) =>
        (Money * (impact.Money + impact.Running)) + (CustomerHours * impact.CustomerHours) + (Customers * impact.Customers);
}
