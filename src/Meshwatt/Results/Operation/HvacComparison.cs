namespace Meshwatt.Results;

/// <summary>The zones on ordinary thermostats, and on the set-points that cost least.</summary>
public sealed record HvacComparison
{
    internal HvacComparison(HvacRun setback, HvacRun optimal) => (Setback, Optimal) = (setback, optimal);

    public HvacRun Setback { get; internal init; }

    public HvacRun Optimal { get; internal init; }
}

/// <summary>All the zones over the horizon under one kind of control.</summary>
public sealed record HvacRun
{
    internal HvacRun(
        Dispatch dispatch,
        IReadOnlyDictionary<string, IReadOnlyList<double>> electricKw,
        double energyCost,
        double comfortCost
    ) => (Dispatch, ElectricKw, EnergyCost, ComfortCost) = (dispatch, electricKw, energyCost, comfortCost);

    /// <summary>Their traces alone.</summary>
    public Dispatch Dispatch { get; internal init; }

    /// <summary>By node, what the cheapest equipment would draw for them.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> ElectricKw { get; internal init; }

    /// <summary>Their heat and cooling at its price.</summary>
    public double EnergyCost { get; internal init; }

    /// <summary>The work that is lost in them.</summary>
    public double ComfortCost { get; internal init; }

    public double Cost => EnergyCost + ComfortCost;

    /// <summary>The energy and the peak of all the zones together.</summary>
    public (double Kwh, double PeakKw) Use(string carrier)
    {
        var traces = Dispatch.Traces.Where(trace => trace.Key.Carrier == carrier).Select(trace => trace.Value);
        List<IReadOnlyList<double>> parts = carrier == Domain.Carrier.Electricity ? [.. ElectricKw.Values] : [.. traces];
        var kw = Enumerable.Range(0, Dispatch.Schedule.Steps.Count).Select(step => parts.Sum(part => Math.Abs(part[step]))).ToList();
        return (kw.Sum() * Dispatch.Schedule.Timeline.StepHours, kw.Max());
    }
}
