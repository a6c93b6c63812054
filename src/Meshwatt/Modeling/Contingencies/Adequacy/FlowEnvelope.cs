using System.Numerics;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>
/// Bounds the flows, losses and voltages of a radial island over all its dispatches at once. No branch carries more than one side can
/// give and the other can take, so where those flows keep every limit, the island is a copper plate with some losses.
/// </summary>
internal sealed class FlowEnvelope(RadialNetwork network)
{
    /// <summary>Losses add to the flows that cause them. Each is allowed this multiple of its last estimate, until all fit.</summary>
    private const double Headroom = 1.05;
    private const int MostPasses = 6;

    private readonly Feed[] feeds = network.Feeds;
    private readonly (double Least, double Most) squaredBand = network.SquaredBand;
    private readonly Complex[] takenBeyond = new Complex[network.Feeds.Length];
    private readonly Complex[] givenBeyond = new Complex[network.Feeds.Length];
    private readonly double[] lossKva = new double[network.Feeds.Length];
    private readonly (double Fall, double Rise)[] drops = new (double, double)[network.Feeds.Length];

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
}
