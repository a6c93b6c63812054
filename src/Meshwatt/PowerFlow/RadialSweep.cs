using System.Numerics;

namespace Meshwatt.PowerFlow;

/// <summary>
/// The exact AC power flow of a radial island with one source, by backward/forward sweeps. One instance serves any number of threads.
/// </summary>
/// <remarks>
/// It starts from the unloaded network, and gives up unless each sweep at least halves the change. At a collapsed solution a change
/// grows, so it never ends on one.
/// </remarks>
/// <param name="branches">A tree.</param>
/// <param name="ratios">The voltage behind each branch's tap over that before it.</param>
/// <param name="shunts">The admittance from each bus to earth.</param>
internal sealed class RadialSweep(CircuitBranch[] branches, Complex[] ratios, Complex[] shunts)
{
    private const double Contraction = 0.5;

    /// <summary>The last sweep moves no voltage by more than this many per unit.</summary>
    private const double Accuracy = 1e-11;

    /// <summary>For each bus that has been the source, the branches from there outward.</summary>
    private readonly Link[]?[] orders = new Link[]?[shunts.Length];

    /// <summary>
    /// Each bus's voltage, and the current through each impedance toward its <c>To</c> end. Null where several buses are held, or the
    /// sweeps do not converge quickly.
    /// </summary>
    public (Complex[] Voltages, Complex[] Currents)? Solve(Complex[] power, double[] held)
    {
        var source = held.AsSpan().IndexOfAnyExcept(0);
        if (source != held.AsSpan().LastIndexOfAnyExcept(0))
        {
            return null;
        }

        var links = orders[source] ??= Outward(source);
        var (voltages, drawn) = (new Complex[power.Length], new Complex[power.Length]);
        voltages[source] = held[source];
        Forward(links, voltages, drawn);
        for (var (change, last) = (double.MaxValue, double.PositiveInfinity); change > Accuracy; last = change)
        {
            Backward(links, voltages, power, drawn);
            change = Forward(links, voltages, drawn);
            if (!double.IsFinite(change) || change > Math.Max(Contraction * last, Accuracy))
            {
                return null;
            }
        }

        var currents = new Complex[branches.Length];
        foreach (var link in links)
        {
            var isForward = branches[link.Branch].To == link.Bus;
            currents[link.Branch] = isForward ? drawn[link.Bus] : -drawn[link.Bus] * Complex.Conjugate(link.Ratio);
        }

        return (voltages, currents);
    }

    /// <summary>Drops each bus's voltage from its parent's, and gives the largest change.</summary>
    private static double Forward(Link[] links, Complex[] voltages, Complex[] drawn)
    {
        var change = 0.0;
        foreach (ref readonly var link in links.AsSpan())
        {
            var before = link.HasTap ? link.Ratio * voltages[link.Parent] : voltages[link.Parent];
            var voltage = before - (link.Impedance * drawn[link.Bus]);
            var moved = voltage - voltages[link.Bus];
            change = Math.Max(change, Math.Abs(moved.Real) + Math.Abs(moved.Imaginary));
            voltages[link.Bus] = voltage;
        }

        return change;
    }

    /// <summary>Sums the current that is drawn at and beyond each bus.</summary>
    private void Backward(Link[] links, Complex[] voltages, Complex[] power, Complex[] drawn)
    {
        for (var bus = 0; bus < drawn.Length; bus++)
        {
            var voltage = voltages[bus];
            var overSquared = 1 / ((voltage.Real * voltage.Real) + (voltage.Imaginary * voltage.Imaginary));
            drawn[bus] = (shunts[bus] - (Complex.Conjugate(power[bus]) * overSquared)) * voltage;
        }

        for (var i = links.Length - 1; i >= 0; i--)
        {
            ref readonly var link = ref links[i];
            drawn[link.Parent] += link.HasTap ? Complex.Conjugate(link.Ratio) * drawn[link.Bus] : drawn[link.Bus];
        }
    }

    private Link[] Outward(int source)
    {
        var ends = branches.SelectMany((branch, i) => new[] { (Bus: branch.From, Branch: i), (Bus: branch.To, Branch: i) });
        var (touching, links) = (ends.ToLookup(end => end.Bus, end => end.Branch), new List<Link>());
        for (var i = -1; i < links.Count; i++)
        {
            var (parent, feeding) = i < 0 ? (source, -1) : (links[i].Bus, links[i].Branch);
            links.AddRange(touching[parent].Where(branch => branch != feeding).Select(branch => LinkFrom(parent, branch)));
        }

        return [.. links];
    }

    /// <summary>A tap at the far end is moved before the impedance, which that scales.</summary>
    private Link LinkFrom(int parent, int index)
    {
        var (branch, ratio) = (branches[index], ratios[index]);
        var impedance = new Complex(branch.R, branch.X);
        return branch.From == parent
            ? new(index, parent, branch.To, ratio, impedance, ratio != 1)
            : new(index, parent, branch.From, 1 / ratio, impedance * branch.Tap * branch.Tap, ratio != 1);
    }

    /// <summary>A branch as an ideal ratio at its parent's end, and then an impedance.</summary>
    private readonly record struct Link(int Branch, int Parent, int Bus, Complex Ratio, Complex Impedance, bool HasTap);
}
