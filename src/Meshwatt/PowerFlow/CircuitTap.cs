using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.PowerFlow;

/// <summary>A transformer's tap control in the terms of a circuit.</summary>
/// <param name="Settings">As the case states them.</param>
/// <param name="Compensation">The impedance to the point that it holds, per unit.</param>
/// <param name="Remote">The circuit's bus that it holds in place of the regulated end.</param>
internal sealed record CircuitTap(TapControl Settings, Complex Compensation, int? Remote)
{
    /// <summary>1 where a higher position raises the regulated end, else −1.</summary>
    public int Direction => Settings.Winding == Settings.Regulates ? 1 : -1;

    /// <summary>How far the voltage may be from the set-point. No position does better than half a step, however narrow the band.</summary>
    public double HalfBand => Math.Max(Settings.Band / 2, 0.6 * Settings.Step * Settings.Voltage);

    /// <summary>
    /// Whether a grid feeds its transformer from the end that it does not regulate, so that the tap can move the voltage that it holds.
    /// </summary>
    /// <param name="unit">Its transformer.</param>
    /// <param name="buses">The number of buses.</param>
    /// <param name="branches">The branches in service.</param>
    /// <param name="feeding">The buses that a grid holds.</param>
    public bool IsFedForward(CircuitBranch unit, int buses, IEnumerable<CircuitBranch> branches, IReadOnlyCollection<int> feeding)
    {
        var regulated = unit.Bus(Settings.Regulates);
        var parts = Circuit.Join(buses, branches.Where(branch => branch.From != regulated && branch.To != regulated));
        return !feeding.Contains(regulated) && feeding.Any(bus => parts[bus] == parts[unit.Across(regulated)]);
    }
}
