using Meshwatt.Domain;
using Meshwatt.Modeling.Networks;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Feeders;

/// <summary>
/// Chooses the buses that stay in the AC model. No choice can make the bound invalid: more buses only make it closer, and the model slower.
/// </summary>
internal sealed class BusSelection
{
    /// <summary>
    /// A section's losses are known to about the share of the voltage that its own loads drop in it, so it is cut where that is more.
    /// </summary>
    private const double MostOwnDrop = 0.005;

    /// <summary>Likewise for how much its shunts vary over the band, as a share of all the load beyond them.</summary>
    private const double MostShuntSwing = 0.003;

    /// <summary>A lateral that might drop more of the voltage is near collapse, where its bounds no longer converge.</summary>
    private const double MostLateralDrop = 0.25;

    /// <summary>A rating is out of reach where no flow comes closer to it than this.</summary>
    private const double SafeLoading = 0.999;

    private readonly Design design;
    private readonly FeederTree tree;
    private readonly Interval band;
    private readonly bool[] kept;

    /// <summary>Whether a bus, or one beyond it, is kept.</summary>
    private readonly bool[] leadsToKept;

    /// <summary>For each bus, kVA that it and its laterals never pass, and how much of that their shunts take at 1 pu.</summary>
    private readonly (double Kva, double ShuntKva)[] peaks;

    /// <summary>The sum of the peak loads at and beyond each bus.</summary>
    private readonly double[] loadBeyond;

    public BusSelection(Design design, FeederTree tree, Interval band)
    {
        (this.design, this.tree, this.band) = (design, tree, band);
        (kept, loadBeyond) = (Essential(), PeakLoads());
        leadsToKept = [.. kept];
        peaks = [.. loadBeyond.Zip(tree.Shunts, (kva, shunt) => (kva + (shunt.Magnitude * band.High), shunt.Magnitude))];
        FindLaterals();
        Paths().ToList().ForEach(CutForAccuracy);
        Paths().ToList().ForEach(CutAtWeakestBranches);
    }

    /// <summary>Whether every power on the network is given, so that only its own controls act.</summary>
    public bool IsPassive =>
        !design.Branches.HasOpenChoices
        && !Equipment.Any()
        && !Regulators.Any()
        && !design.Site.Network.Injections.Any(injection => design.Site.Grid.Any(grid => grid.Node == injection.Node))
        && design.Circuit.Shunts.All(shunt => shunt.Takes.Real == 0)
        && design.Site.Nodes.All(node => IsConnected(node.Key) && HasFixedLoad(node.Value));

    private IEnumerable<Asset> Equipment =>
        design.Assets.Where(asset => !asset.IsAbsent && asset.Technology.Ports.Any(port => port.Carrier == Carrier.Electricity));

    private IEnumerable<Injection> Regulators => design.Site.Network.Injections.Where(injection => injection.Voltage is not null);

    public bool IsKept(int bus) => kept[bus];

    /// <summary>Whether nothing at or beyond a bus is kept.</summary>
    public bool IsLateral(int bus) => !leadsToKept[bus];

    /// <summary>Each path that leads from one kept bus to the next by way of others, without its first bus.</summary>
    public IEnumerable<int[]> Paths()
    {
        foreach (var end in tree.Inward.Where(bus => kept[bus] && !kept[tree.Parents[bus]]))
        {
            var path = new Stack<int>([end]);
            while (!kept[tree.Parents[path.Peek()]])
            {
                path.Push(tree.Parents[path.Peek()]);
            }

            yield return [.. path];
        }
    }

    private static double Rating(CircuitBranch branch) => (branch.IsRatingIgnored ? null : branch.Kva) ?? double.PositiveInfinity;

    /// <summary>The buses with a decision, a control or a meter, the core, and all that no grid is sure to reach.</summary>
    private bool[] Essential()
    {
        var (site, circuit) = (design.Site, design.Circuit);
        bool IsEssential(string node, int bus) =>
            tree.Parents[bus] < 0
            || !IsConnected(node)
            || !HasFixedLoad(site.Nodes[node])
            || site.Nodes[node].Tariff is not null
            || design.Settings.KeptNodes.Contains(node);
        bool[] essential = [.. circuit.Buses.Select(IsEssential)];
        var shunts = circuit.Shunts.Where(shunt => shunt.Control is not null || shunt.Takes.Real != 0);
        var branches = circuit.Branches.Where(branch => !IsPlain(branch));
        var parallel = tree.Inward.Where(tree.IsFedInParallel).Select(tree.Feeding);
        List<int> others =
        [
            .. Equipment.Select(asset => circuit.BusOf(asset.Node)),
            .. Regulators.Select(injection => circuit.BusOf(injection.Node)),
            .. shunts.Select(shunt => shunt.Bus),
            .. branches.Concat(parallel).SelectMany(branch => new[] { branch.From, branch.To, branch.Control?.Remote ?? branch.To }),
        ];
        others.ForEach(bus => essential[bus] = true);
        return essential;
    }

    private bool IsConnected(string node)
    {
        var separation = design.Branches.Separation;
        return design.Site.Grid.Any(grid => separation.PartOf(grid.Node) == separation.PartOf(node));
    }

    private bool HasFixedLoad(Node node)
    {
        var mayShed = node.LostLoadPerKwh.ContainsKey(Carrier.Electricity) || design.Settings.Penalties.UnservedKwh is not null;
        return node is { Flexibility: null, Vehicles.Count: 0, Zones.Count: 0 }
            && !node.Loads.ContainsKey(Carrier.Either)
            && !(mayShed && node.Loads.ContainsKey(Carrier.Electricity));
    }

    private bool IsPlain(CircuitBranch branch) =>
        branch is { Control: null, IsSourceImpedance: false, R: >= 0, X: >= 0 } && design.Branches[branch.Name] is null;

    private double[] PeakLoads()
    {
        static double Peak(Series? series) => series is null ? 0 : Math.Max(series.Max, -series.Min);
        double PeakKva(Node node) => Peak(node.Loads.GetValueOrDefault(Carrier.Electricity)) * double.Hypot(1, Loads.KvarPerKw(node));
        double[] kva = [.. design.Site.Nodes.Values.Select(PeakKva)];
        foreach (var injection in design.Site.Network.Injections)
        {
            kva[design.Circuit.BusOf(injection.Node)] += double.Hypot(Peak(injection.Kw), Peak(injection.Kvar));
        }

        return kva;
    }

    /// <summary>From the ends inward: a lateral goes on as long as no flow can reach its rating. Junctions of what is left stay.</summary>
    private void FindLaterals()
    {
        var drops = new double[kept.Length];
        foreach (var bus in tree.Inward)
        {
            var parent = tree.Parents[bus];
            var span = Subfeeder.Span.Of(tree.Feeding(bus), bus, parent);
            loadBeyond[parent] += loadBeyond[bus];
            if (!leadsToKept[bus])
            {
                var (shunts, lowest) = (span.Branch.EndShunt.Magnitude * (span.NearRatio + span.FarRatio), band.Low * span.FarRatio);
                var received = peaks[bus].Kva + (shunts * band.High);
                var drop = span.Z * received / lowest;
                var sent = received * (1 + drop);
                var loading = sent / (span.Branch.LimitsCurrent ? Math.Sqrt(band.Low) : 1) / Rating(span.Branch);
                if (loading < SafeLoading && drops[bus] + drop < MostLateralDrop)
                {
                    peaks[parent] = (peaks[parent].Kva + sent, peaks[parent].ShuntKva + peaks[bus].ShuntKva + shunts);
                    drops[parent] = Math.Max(drops[parent], drops[bus] + drop);
                    continue;
                }

                kept[bus] = leadsToKept[bus] = true;
            }

            // A section has no tap.
            var hasTap = span.Branch.Tap != 1;
            kept[bus] |= hasTap;
            kept[parent] |= hasTap || leadsToKept[parent];
            leadsToKept[parent] = true;
        }
    }

    /// <summary>The model holds a section to its ratings at its two ends, so no branch between those may be weaker.</summary>
    private void CutAtWeakestBranches(int[] path)
    {
        if (path.Length < 2)
        {
            return;
        }

        double[] ratings = [.. path.Select(bus => Rating(tree.Feeding(bus)))];
        var (first, last) = (Array.IndexOf(ratings, ratings.Min()), Array.LastIndexOf(ratings, ratings.Min()));
        kept[tree.Parents[path[first]]] = kept[path[last]] = true;
        CutAtWeakestBranches(path[..first]);
        CutAtWeakestBranches(path[(last + 1)..]);
    }

    private void CutForAccuracy(int[] path)
    {
        var (impedance, ownDrop, swing) = (0.0, 0.0, 0.0);
        for (var i = path.Length - 2; i >= 0; i--)
        {
            var (bus, next) = (path[i], tree.Feeding(path[i + 1]));
            var shunts = peaks[bus].ShuntKva + next.EndShunt.Magnitude + tree.Feeding(bus).EndShunt.Magnitude;
            impedance += double.Hypot(next.R, next.X);
            ownDrop += impedance * peaks[bus].Kva / band.Low;
            swing += shunts * band.Width / 2;
            if (ownDrop > MostOwnDrop || swing > MostShuntSwing * loadBeyond[bus])
            {
                (kept[bus], impedance, ownDrop, swing) = (true, 0, 0, 0);
            }
        }
    }
}
