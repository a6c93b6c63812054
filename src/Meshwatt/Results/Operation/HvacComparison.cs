namespace Meshwatt.Results;

/// <summary>The zones on ordinary thermostats, and on the set-points that cost least.</summary>
internal sealed record HvacComparison(HvacRun Setback, HvacRun Optimal);

/// <summary>All the zones over the horizon under one kind of control.</summary>
/// <param name="Dispatch">Their traces alone.</param>
/// <param name="ElectricKw">By node, what the cheapest equipment would draw for them.</param>
/// <param name="EnergyCost">Their heat and cooling at its price.</param>
/// <param name="ComfortCost">The work that is lost in them.</param>
internal sealed record HvacRun(Dispatch Dispatch, IReadOnlyDictionary<string, double[]> ElectricKw, double EnergyCost, double ComfortCost)
{
    public double Cost => EnergyCost + ComfortCost;

    /// <summary>The energy and the peak of all the zones together.</summary>
    public (double Kwh, double PeakKw) Use(string carrier)
    {
        var parts = (
            carrier == Domain.Carrier.Electricity
                ? ElectricKw.Values
                : Dispatch.Traces.Where(trace => trace.Key.Carrier == carrier).Select(trace => trace.Value)
        ).ToList();
        var kw = Enumerable.Range(0, Dispatch.Schedule.Steps.Count).Select(step => parts.Sum(part => Math.Abs(part[step]))).ToList();
        return (kw.Sum() * Dispatch.Schedule.Timeline.StepHours, kw.Max());
    }
}
