using System.Numerics;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>
/// Bounds the flows, losses and voltages of a radial island over all its dispatches at once. No branch carries more than one side can
/// give and the other can take, so where those flows keep every limit, the island is a copper plate with some losses.
/// </summary>
internal sealed class FlowEnvelope
{
    /// <summary>Losses add to the flows that cause them. Each is allowed this multiple of its last estimate, until all fit.</summary>
    private const double Headroom = 1.05;
    private const int MostPasses = 6;

    private readonly Feed[] feeds;
    private readonly (double Least, double Most) squaredBand;
    private readonly Complex[] takenBeyond;
    private readonly Complex[] givenBeyond;
    private readonly double[] lossKva;
    private readonly (double Fall, double Rise)[] drops;

    private FlowEnvelope(Design design, List<int> buses, List<Feed> feeds)
    {
        var band = design.Site.Network.Voltage;
        (Buses, this.feeds, squaredBand) = (buses, [.. feeds], (band.Min * band.Min, band.Max * band.Max));
        (takenBeyond, givenBeyond) = (new Complex[buses.Count], new Complex[buses.Count]);
        (lossKva, drops) = (new double[buses.Count], new (double, double)[buses.Count]);
    }

    /// <summary>Its root, and then each bus after the one that leads to it.</summary>
    public List<int> Buses { get; }

    public double LeastKva => feeds.Min(feed => feed.Kva);

    /// <summary>
    /// The islands of the nearest whole design, with connections as their roots. Null where their flows take more than a sum to find.
    /// </summary>
    public static List<FlowEnvelope>? Of(AdequacyModel model, Func<Linear, double> value)
    {
        var (design, circuit, isAc) = (model.Design, model.Design.Circuit, ElectricFlow.IsAc(model.Design.Site));
        var built = circuit
            .Branches.Where(branch => design.Branches[branch.Name] is not { } choice || value(choice.IsThere) > 0.5)
            .ToList();
        var atBus = built.Concat(built).Select((branch, i) => (Bus: i < built.Count ? branch.From : branch.To, Branch: branch));
        var branchesAt = atBus.ToLookup(end => end.Bus, end => end.Branch);
        var (islands, isReached) = (new List<FlowEnvelope>(), new bool[circuit.Buses.Count]);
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
                    feeds.Add(new(i, isAc ? new Complex(branch.R, branch.X) : 0, KvaOf(design, branch, value)));
                    isReached[buses[^1]] = true;
                }
            }

            islands.Add(new(design, buses, feeds));
        }

        // Without voltages a branch that closes a loop may simply carry nothing.
        var isRadial = built.Count == circuit.Buses.Count - islands.Count;
        var isPlain = built.TrueForAll(branch => branch is { Tap: 1, Control: null, R: >= 0, X: >= 0 });
        return built.TrueForAll(branch => branch.EndShunt == 0) && (!isAc || (isRadial && isPlain)) ? islands : null;
    }

    /// <summary>No less than the kW + j·kvar that any dispatch loses; null where one might break a rating or the voltage band.</summary>
    /// <param name="taken">The most that each of its buses takes.</param>
    /// <param name="given">The most that each gives.</param>
    /// <param name="heldVoltage">That of its root, where a grid holds it; else any that suits.</param>
    public Complex? MostLoss(Complex[] taken, Complex[] given, double? heldVoltage)
    {
        if (feeds.Length == 1)
        {
            return 0;
        }

        Array.Clear(lossKva);
        for (var pass = 0; pass < MostPasses; pass++)
        {
            var loss = SumBeyond(taken, given);
            switch (Sweep())
            {
                case SweepResult.Overloaded:
                    return null;
                case SweepResult.Fits:
                    return KeepsBand(heldVoltage) ? loss : null;
            }
        }

        return null;
    }

    private static double KvaOf(Design design, CircuitBranch branch, Func<Linear, double> value)
    {
        var stated = (branch.IsRatingIgnored ? null : branch.Kva) ?? double.PositiveInfinity;
        var kva = design.Branches[branch.Name] is { } choice ? Math.Min(stated, value(choice.Carries)) : stated;
        return branch.LimitsCurrent && ElectricFlow.IsAc(design.Site) ? Math.Min(1, design.Site.Network.Voltage.Min) * kva : kva;
    }

    private static Complex Least(Complex a, Complex b) => new(Math.Min(a.Real, b.Real), Math.Min(a.Imaginary, b.Imaginary));

    private Complex LossOf(int i) => lossKva[i] * feeds[i].Direction;

    /// <summary>Sums each bus's powers with those beyond it and the loss of its feed, and gives all the losses.</summary>
    private Complex SumBeyond(Complex[] taken, Complex[] given)
    {
        var loss = Complex.Zero;
        taken.CopyTo(takenBeyond, 0);
        given.CopyTo(givenBeyond, 0);
        for (var i = feeds.Length - 1; i > 0; i--)
        {
            loss += LossOf(i);
            takenBeyond[i] += LossOf(i);
            takenBeyond[feeds[i].From] += takenBeyond[i];
            givenBeyond[feeds[i].From] += givenBeyond[i];
        }

        return loss;
    }

    /// <summary>Bounds each flow both ways, and raises each loss that is allowed too little for that.</summary>
    private SweepResult Sweep()
    {
        var result = SweepResult.Fits;
        for (var i = 1; i < feeds.Length; i++)
        {
            var feed = feeds[i];
            var outward = Least(takenBeyond[i], givenBeyond[0] - givenBeyond[i]);
            var inward = Least(takenBeyond[0] - takenBeyond[i] + LossOf(i), givenBeyond[i]);
            var (kw, kvar) = (Math.Max(outward.Real, inward.Real), Math.Max(outward.Imaginary, inward.Imaginary));
            var (squaredKva, squaredVoltage) = ((kw * kw) + (kvar * kvar), squaredBand.Least - (feed.Z * lossKva[i] / 4));
            if (squaredKva > feed.Kva * feed.Kva || squaredVoltage < squaredBand.Least / 2)
            {
                return SweepResult.Overloaded;
            }

            drops[i] = (drops[feed.From].Fall + feed.Drop(outward), drops[feed.From].Rise + feed.Drop(inward));
            if (feed.Z * squaredKva / squaredVoltage is var loss && loss > lossKva[i])
            {
                (lossKva[i], result) = (Headroom * loss, SweepResult.LosesMore);
            }
        }

        return result;
    }

    private bool KeepsBand(double? heldVoltage)
    {
        var (fall, rise) = (0.0, 0.0);
        foreach (var drop in drops)
        {
            (fall, rise) = (Math.Max(fall, drop.Fall), Math.Max(rise, drop.Rise));
        }

        var atRoot = heldVoltage * heldVoltage ?? squaredBand.Least + fall;
        return (heldVoltage is null || atRoot - fall >= squaredBand.Least) && atRoot + rise <= squaredBand.Most;
    }

    private enum SweepResult
    {
        Fits,
        LosesMore,
        Overloaded,
    }

    /// <summary>The branch that leads to a bus.</summary>
    /// <param name="From">The place of the bus at its other end.</param>
    /// <param name="Impedance">0 in the transport model.</param>
    /// <param name="Kva">Its rating.</param>
    private sealed record Feed(int From, Complex Impedance, double Kva)
    {
        public double Z { get; } = Impedance.Magnitude;

        public Complex Direction { get; } = Impedance == 0 ? 0 : Impedance / Impedance.Magnitude;

        /// <summary>Of the squared voltage.</summary>
        public double Drop(Complex flow) => 2 * ((Impedance.Real * flow.Real) + (Impedance.Imaginary * flow.Imaginary));
    }
}
