using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Subproblem;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>What a contingency's subproblem holds: the loads that may be shed, and the equipment and network that serve them.</summary>
internal sealed class ReducedSystem
{
    private readonly Lazy<Design> design;
    private readonly Lazy<List<AskedLoad>> merged;

    public ReducedSystem(List<AskedLoad> loads, Func<Design> design, int steps)
    {
        (Loads, this.design, NeedsDispatch) = (loads, new(design), loads.Count > 0);
        merged = new(() =>
            [
                .. loads
                    .GroupBy(load =>
                        (load.At, load.Carrier, load.Node.PowerFactor, load.Node.LostLoadPerKwh.GetValueOrDefault(load.Carrier))
                    )
                    .Select(alike => alike.ToList())
                    .Select(alike => alike.Count == 1 ? alike[0] : alike[0] with { Kw = Sum(alike, steps), Share = 1 }),
            ]
        );
    }

    public IReadOnlyList<AskedLoad> Loads { get; }

    /// <summary>The same, with those at one place and one price as one load.</summary>
    public IReadOnlyList<AskedLoad> Merged => merged.Value;

    /// <summary>Whether anything is left to decide.</summary>
    public bool NeedsDispatch { get; init; }

    public Design Design => design.Value;

    private static Series Sum(List<AskedLoad> loads, int steps)
    {
        var kw = new double[steps];
        foreach (var load in loads)
        {
            for (var step = 0; step < steps; step++)
            {
                kw[step] += load.Kw[step] * load.Share[step];
            }
        }

        return new(kw);
    }
}
