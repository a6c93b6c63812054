using System.Numerics;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Feeders;

/// <summary>
/// A radial piece of a network that leaves the model. It is either the laterals of one kept bus, or a section: the path from that bus to
/// another kept one, with the laterals along it.
/// </summary>
/// <remarks>
/// Its buses are numbered from 0 at the root, along the section to its far end, and then through the laterals, each after its parent.
/// A branch has the number of the bus that it feeds.
/// </remarks>
internal sealed class Subfeeder
{
    /// <param name="tree">The network.</param>
    /// <param name="root">The kept bus nearer the grid.</param>
    /// <param name="path">The buses of the section after the root, its far end included; none for laterals alone.</param>
    /// <param name="isLateral">Whether nothing at or beyond a bus is kept.</param>
    public Subfeeder(FeederTree tree, int root, IReadOnlyList<int> path, Func<int, bool> isLateral)
    {
        FarEnd = path.Count;
        List<(int Bus, int Parent)> members = [(root, -1), .. path.Select((bus, i) => (bus, i))];
        for (var i = 0; i < members.Count; i++)
        {
            if (FarEnd == 0 || IsRemoved(i))
            {
                members.AddRange(tree.Children[members[i].Bus].Where(isLateral).Select(child => (child, i)));
            }
        }

        Buses = [.. members.Select(member => member.Bus)];
        Spans = [default, .. members.Skip(1).Select(member => Span.Of(tree.Feeding(member.Bus), member.Bus, member.Parent))];
        (Anchors, Admittances) = (new int[Count], new Complex[Count]);
        for (var i = 1; i < Count; i++)
        {
            var span = Spans[i];
            Anchors[i] = i <= FarEnd ? i : Anchors[span.Parent];
            Admittances[i] += (span.Branch.EndShunt * span.FarRatio) + (IsRemoved(i) ? tree.Shunts[Buses[i]] : 0);
            Admittances[span.Parent] += span.Branch.EndShunt * span.NearRatio;
        }

        var section = Spans[1..(FarEnd + 1)];
        Impedance = new(section.Sum(span => span.R), section.Sum(span => span.X));
        Distances = new double[FarEnd + 1];
        var length = section.Sum(span => span.Z);
        for (var i = 1; i <= FarEnd; i++)
        {
            Distances[i] = Distances[i - 1] + (Spans[i].Z / length);
        }
    }

    /// <summary>The circuit's number for each bus.</summary>
    public int[] Buses { get; }

    public int Count => Buses.Length;

    /// <summary>The kept bus that ends the section; 0 where it has laterals alone.</summary>
    public int FarEnd { get; }

    /// <summary>The branch that feeds each bus but the root.</summary>
    public Span[] Spans { get; }

    /// <summary>For each bus, where its lateral leaves the section or the root. Those buses are their own.</summary>
    public int[] Anchors { get; }

    /// <summary>The kW + j·kvar that its shunts, those of its branches included, take at each bus at 1 pu.</summary>
    public Complex[] Admittances { get; }

    /// <summary>Of the section.</summary>
    public Complex Impedance { get; }

    /// <summary>For each bus of the section, the share of its impedance that lies before it.</summary>
    public double[] Distances { get; }

    public bool IsRemoved(int i) => i != 0 && i != FarEnd;

    /// <summary>A branch's share of the section's impedance; 0 in a lateral.</summary>
    public double ShareOfSection(int branch) => branch <= FarEnd ? Distances[branch] - Distances[branch - 1] : 0;

    /// <summary>A branch as seen from the grid's side.</summary>
    /// <param name="Branch">The branch.</param>
    /// <param name="Parent">The bus that feeds it.</param>
    /// <param name="R">Resistance.</param>
    /// <param name="X">Reactance.</param>
    /// <param name="Z">The magnitude of both.</param>
    /// <param name="NearRatio">The squared voltage before its impedance, over that of the parent.</param>
    /// <param name="FarRatio">That after its impedance, over that of the bus which it feeds.</param>
    internal readonly record struct Span(CircuitBranch Branch, int Parent, double R, double X, double Z, double NearRatio, double FarRatio)
    {
        public static Span Of(CircuitBranch branch, int fed, int parent)
        {
            var behindTap = 1 / (branch.Tap * branch.Tap);
            var (near, far) = branch.To == fed ? (behindTap, 1.0) : (1.0, behindTap);
            return new(branch, parent, branch.R, branch.X, double.Hypot(branch.R, branch.X), near, far);
        }
    }
}
