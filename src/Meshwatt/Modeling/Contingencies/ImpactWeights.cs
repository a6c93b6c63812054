using Meshwatt.Domain;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>How the harm of a failure is counted: so much for each unit of money, each customer's hour out, and each customer interrupted.</summary>
internal sealed record ImpactWeights(double Money, double CustomerHours, double Customers)
{
    public static ImpactWeights Cost { get; } = new(1, 0, 0);

    /// <summary>Whether load is dropped by rank, then by price, then by customers. A measure without money comes before the ranks.</summary>
    public bool BreaksTies { get; init; }

    /// <summary>The goals that limit an index. A measure over the number of customers gives the index.</summary>
    public static IEnumerable<(string Key, double Limit, ImpactWeights ImpactWeights)> Limits(Goals goals)
    {
        (string Key, double? Limit, ImpactWeights ImpactWeights)[] all =
        [
            ("max_saidi", goals.MaxSaidi, new(0, 1, 0)),
            ("max_saifi", goals.MaxSaifi, new(0, 0, 1)),
            ("weighted_index", goals.WeightedIndex?.Max, new(0, goals.WeightedIndex?.Saidi ?? 0, goals.WeightedIndex?.Saifi ?? 0)),
        ];
        return all.Where(goal => goal.Limit is not null).Select(goal => (goal.Key, goal.Limit!.Value, goal.ImpactWeights));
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

    public double Of(InterruptionImpact harm) =>
        (Money * (harm.Money + harm.Running)) + (CustomerHours * harm.CustomerHours) + (Customers * harm.Customers);
}

/// <summary>What failures do to a node, or to all.</summary>
/// <param name="Money">The price of the load that is not served.</param>
/// <param name="Kwh">The electricity that is not served.</param>
/// <param name="CriticalKwh">The part of that which is critical.</param>
/// <param name="CustomerHours">The hours out, summed over customers.</param>
/// <param name="Customers">The customers that are interrupted.</param>
internal readonly record struct InterruptionImpact(double Money, double Kwh, double CriticalKwh, double CustomerHours, double Customers)
{
    /// <summary>The hours out, whether there are customers or not. Part of a load counts in part.</summary>
    public double Hours { get; init; }

    /// <summary>What it adds to the running cost.</summary>
    public double Running { get; init; }

    public static InterruptionImpact operator +(InterruptionImpact a, InterruptionImpact b) =>
        new(a.Money + b.Money, a.Kwh + b.Kwh, a.CriticalKwh + b.CriticalKwh, a.CustomerHours + b.CustomerHours, a.Customers + b.Customers)
        {
            Hours = a.Hours + b.Hours,
            Running = a.Running + b.Running,
        };

    public static InterruptionImpact operator *(double times, InterruptionImpact a) =>
        new(times * a.Money, times * a.Kwh, times * a.CriticalKwh, times * a.CustomerHours, times * a.Customers)
        {
            Hours = times * a.Hours,
            Running = times * a.Running,
        };

    public static InterruptionImpact Sum(IEnumerable<InterruptionImpact> parts) =>
        parts.Aggregate(default(InterruptionImpact), (sum, part) => sum + part);
}
