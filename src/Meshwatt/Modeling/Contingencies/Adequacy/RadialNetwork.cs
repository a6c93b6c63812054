using System.Numerics;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>The branches of one island, as a tree.</summary>
/// <param name="Buses">Its root, and then each bus after the one that leads to it.</param>
/// <param name="Feeds">For each of those, its branch.</param>
/// <param name="SquaredBand">The limits on the squared voltage.</param>
internal sealed record RadialNetwork(List<int> Buses, Feed[] Feeds, (double Least, double Most) SquaredBand)
{
    public double LeastKva { get; } = Feeds.Min(feed => feed.Kva);

    /// <summary>
    /// The islands of the nearest whole design, with connections as their roots. Null where their flows take more than a sum to find.
    /// </summary>
    public static List<RadialNetwork>? Of(AdequacyModel model, Func<Linear, double> value)
    {
        var (design, circuit, isAc) = (model.Design, model.Design.Circuit, ElectricFlow.IsAc(model.Design.Site));
        var band = design.Site.Network.Voltage;
        var built = circuit
            .Branches.Where(branch => design.Branches[branch.Name] is not { } choice || value(choice.IsThere) > 0.5)
            .ToList();
        var atBus = built.Concat(built).Select((branch, i) => (Bus: i < built.Count ? branch.From : branch.To, Branch: branch));
        var branchesAt = atBus.ToLookup(end => end.Bus, end => end.Branch);
        var (islands, isReached) = (new List<RadialNetwork>(), new bool[circuit.Buses.Count]);
        var roots = model.Grid.Select(grid => circuit.BusOf(grid.Node)).Concat(Enumerable.Range(0, circuit.Buses.Count));
        foreach (var root in roots.Where(bus => !isReached[bus]))
        {
            var (buses, feeds) = (new List<int> { root }, new List<Feed> { new(0, 0, double.PositiveInfinity) });
            isReached[root] = true;
            for (var i = 0; i < buses.Count; i++)
            {
                foreach (var branch in branchesAt[buses[i]].Where(branch => !isReached[branch.Across(buses[i])]))
                {
                    buses.Add(branch.Across(buses[i]));
                    feeds.Add(new(i, isAc ? new Complex(branch.R, branch.X) : 0, KvaOf(design, branch, value), branch.IsSourceImpedance));
                    isReached[buses[^1]] = true;
                }
            }

            islands.Add(new(buses, [.. feeds], (band.Min * band.Min, band.Max * band.Max)));
        }

        // Without voltages a branch that closes a loop may simply carry nothing.
        var isRadial = built.Count == circuit.Buses.Count - islands.Count;
        var isPlain = built.TrueForAll(branch => branch is { Tap: 1, Control: null, R: >= 0, X: >= 0 });
        return built.TrueForAll(branch => branch.EndShunt == 0) && (!isAc || (isRadial && isPlain)) ? islands : null;
    }

    private static double KvaOf(Design design, CircuitBranch branch, Func<Linear, double> value)
    {
        var stated = (branch.IsRatingIgnored ? null : branch.Kva) ?? double.PositiveInfinity;
        var kva = design.Branches[branch.Name] is { } choice ? Math.Min(stated, value(choice.Carries)) : stated;
        return branch.LimitsCurrent && ElectricFlow.IsAc(design.Site) ? Math.Min(1, design.Site.Network.Voltage.Min) * kva : kva;
    }
}

/// <summary>The branch that leads to a bus.</summary>
/// <param name="From">The place of the bus at its other end.</param>
/// <param name="Impedance">0 in the transport model.</param>
/// <param name="Kva">Its rating.</param>
/// <param name="IsLossless">Whether what it loses is no concern of the site.</param>
internal sealed record Feed(int From, Complex Impedance, double Kva, bool IsLossless = false)
{
    public double Z { get; } = Impedance.Magnitude;

    public Complex Direction { get; } = Impedance == 0 ? 0 : Impedance / Impedance.Magnitude;

    public double LossyResistance => IsLossless ? 0 : Impedance.Real;

    public static double Squared(Complex flow) => (flow.Real * flow.Real) + (flow.Imaginary * flow.Imaginary);

    /// <summary>Of the squared voltage.</summary>
    public double Drop(Complex flow) => 2 * ((Impedance.Real * flow.Real) + (Impedance.Imaginary * flow.Imaginary));
}
