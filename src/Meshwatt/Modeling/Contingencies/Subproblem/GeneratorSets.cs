using Meshwatt.Modeling.Commitment;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Subproblem;

/// <summary>
/// The units of one generator in an outage, where what they burn at part load comes out of a tank. Fractions of them may run,
/// until <see cref="IntegerCommitment"/> decides. What a unit gives beyond the critical load goes to other load or a load bank.
/// </summary>
internal sealed class GeneratorSets
{
    public GeneratorSets(Device device, Linear power, Envelope envelope)
    {
        Device = device;
        Running = [.. envelope.Parts.Select((_, i) => device.Variable(Invariant($"part{i}_running")))];
        var weights = new List<(Corner Corner, Linear Kw)>();
        foreach (var (i, part) in envelope.Parts.Index())
        {
            List<(Corner Corner, Linear Kw)> own =
            [
                .. part.Select((corner, j) => (corner, device.Variable(Invariant($"part{i}_corner{j}")))),
            ];
            device.Require(Invariant($"part{i}_units"), Linear.Sum(own.Select(each => each.Kw)) == Running[i]);
            weights.AddRange(own);
        }

        device.Require("running", RunningKw <= device.Asset.WorkingKw, device.SizeLimit);
        device.Require("running_output", power <= Linear.Sum(weights.Select(each => each.Corner.Load * each.Kw)));
        Fuel = Linear.Sum(weights.Select(each => each.Corner.Fuel * each.Kw));
    }

    public Device Device { get; }

    /// <summary>For each convex part of the fuel curve, the kW of the units that run in it.</summary>
    public IReadOnlyList<Linear> Running { get; }

    public Linear RunningKw => Linear.Sum(Running);

    public Linear Fuel { get; }

    /// <summary>Whether any of a design's outages has such units.</summary>
    public static bool AreIn(Design design) => design.Assets.Any(asset => !asset.IsAbsent && asset.Equipment.RationsFuel(design.Site));

    /// <summary>What one unit can give; null for one unit whose size is still to be chosen.</summary>
    public double? UnitKw =>
        Device.Asset.Fitness * Device.Asset.Technology.UnitKw ?? (Device.Asset.Kw.IsConstant ? Device.Asset.WorkingKw.Constant(0) : null);
}
