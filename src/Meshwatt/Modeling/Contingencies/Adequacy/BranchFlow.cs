using System.Numerics;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>The branch flow equations of a radial island, which backward and forward sweeps solve exactly.</summary>
internal sealed class BranchFlow(RadialNetwork network)
{
    /// <summary>Sweeps only come near their answer, so it must keep this share inside each limit.</summary>
    private const double Margin = 1e-4;

    private readonly Feed[] feeds = network.Feeds;
    private readonly Complex[] beyond = new Complex[network.Feeds.Length];
    private readonly double[] squaredVoltages = [.. network.Feeds.Select(_ => 1.0)];

    /// <summary>Whether the last sweep kept every rating and the voltage band.</summary>
    public bool KeepsLimits { get; private set; }

    /// <summary>Finds the flows at the last voltages, and the voltages from them. Gives the kW + j·kvar that are lost.</summary>
    /// <param name="taken">What each bus takes, less what it gives. The root makes up the rest.</param>
    /// <param name="heldVoltage">That of the root, where a grid holds it. Else the highest voltage is at the top of the band.</param>
    public Complex Sweep(Complex[] taken, double? heldVoltage)
    {
        var (loss, (least, most)) = (Complex.Zero, network.SquaredBand);
        taken.CopyTo(beyond, 0);
        KeepsLimits = true;
        for (var i = feeds.Length - 1; i > 0; i--)
        {
            var (feed, arriving) = (feeds[i], beyond[i]);
            var lost = Feed.Squared(arriving) / Math.Max(squaredVoltages[i], least / 2) * feed.Impedance;
            KeepsLimits &= Math.Max(Feed.Squared(arriving), Feed.Squared(arriving + lost)) <= (1 - Margin) * feed.Kva * feed.Kva;
            beyond[feed.From] += arriving + lost;
            (beyond[i], loss) = (arriving + (0.5 * lost), loss + lost);
        }

        var (lowest, highest) = (0.0, 0.0);
        squaredVoltages[0] = 0;
        for (var i = 1; i < feeds.Length; i++)
        {
            squaredVoltages[i] = squaredVoltages[feeds[i].From] - feeds[i].Drop(beyond[i]);
            (lowest, highest) = (Math.Min(lowest, squaredVoltages[i]), Math.Max(highest, squaredVoltages[i]));
        }

        var atRoot = heldVoltage * heldVoltage ?? most - highest - (Margin * (highest - lowest));
        for (var i = 0; i < feeds.Length; i++)
        {
            squaredVoltages[i] += atRoot;
        }

        KeepsLimits &= atRoot + ((1 + Margin) * lowest) >= least && (heldVoltage is null || atRoot + ((1 + Margin) * highest) <= most);
        return loss;
    }
}
