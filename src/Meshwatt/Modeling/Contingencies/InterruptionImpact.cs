namespace Meshwatt.Modeling.Contingencies;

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
