using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Feeders;

/// <summary>The subfeeders that leave a design's AC model, and what is left of its network. It holds while a grid feeds them.</summary>
internal sealed class NetworkReduction
{
    /// <summary>Removing fewer buses saves too little time to be worth any of the bound.</summary>
    private const int LeastRemoved = 8;

    private readonly Design design;
    private readonly (int Subfeeder, int Index)?[] places;
    private readonly Dictionary<string, int> sectionOfBranch = [];
    private readonly (Series? Kw, double KvarPerKw)[] loads;
    private readonly NamedGroup?[] bands;

    private NetworkReduction(Design design, FeederTree tree, BusSelection selection)
    {
        (this.design, Tree) = (design, tree);
        var circuit = design.Circuit;
        var roots = Enumerable
            .Range(0, circuit.Buses.Count)
            .Where(bus => selection.IsKept(bus) && tree.Children[bus].Any(selection.IsLateral));
        Subfeeders =
        [
            .. roots.Select(root => new Subfeeder(tree, root, [], selection.IsLateral)),
            .. selection.Paths().Select(path => new Subfeeder(tree, tree.Parents[path[0]], path, selection.IsLateral)),
        ];
        (places, bands) = (new (int, int)?[circuit.Buses.Count], new NamedGroup?[circuit.Buses.Count]);
        foreach (var (number, subfeeder) in Subfeeders.Index())
        {
            for (var i = 1; i < subfeeder.Count; i++)
            {
                places[subfeeder.Buses[i]] = subfeeder.IsRemoved(i) ? (number, i) : null;
                if (i <= subfeeder.FarEnd && subfeeder.Spans[i].Branch is { IsRatingIgnored: false, Kva: not null })
                {
                    sectionOfBranch[subfeeder.Spans[i].Branch.Name] = number;
                }
            }
        }

        Branches = [.. circuit.Branches.Where(branch => !Removes(branch.From) && !Removes(branch.To))];
        loads = [.. design.Site.Nodes.Values.Select(node => (node.Loads.GetValueOrDefault(Carrier.Electricity), Loads.KvarPerKw(node)))];
        Injections = design.Site.Network.Injections.ToLookup(injection => circuit.BusOf(injection.Node));
        Shunts = circuit.Shunts.ToLookup(shunt => shunt.Bus);

        // A dispatch takes its prices from the model.
        var isGiven = selection.IsPassive && design.Schedule.ReportsYear && design.Settings.KeptNodes.IsEmpty;
        Passive = isGiven ? new(design.Site, this) : null;
    }

    public FeederTree Tree { get; }

    public IReadOnlyList<Subfeeder> Subfeeders { get; }

    /// <summary>Null where anything on the network is to be decided.</summary>
    public PassiveNetwork? Passive { get; }

    /// <summary>The branches that stay as they are.</summary>
    public IReadOnlyList<CircuitBranch> Branches { get; }

    /// <summary>By bus.</summary>
    public ILookup<int, Injection> Injections { get; }

    /// <summary>By bus.</summary>
    public ILookup<int, CircuitShunt> Shunts { get; }

    /// <summary>The band of the squared voltage.</summary>
    public Interval Band => BandOf(design.Site);

    /// <summary>How many branches the model has, with a section as one.</summary>
    public int BranchCount => Branches.Count + Subfeeders.Count(subfeeder => subfeeder.FarEnd > 0);

    /// <summary>Null where the whole network stays.</summary>
    public static NetworkReduction? Of(Design design)
    {
        var buses = design.Circuit.Buses.Count;
        if (!ElectricFlow.IsAc(design.Site) || buses <= LeastRemoved)
        {
            return null;
        }

        var tree = new FeederTree(design.Site, design.Circuit);
        var selection = new BusSelection(design, tree, BandOf(design.Site));
        return Enumerable.Range(0, buses).Count(bus => !selection.IsKept(bus)) < LeastRemoved ? null : new(design, tree, selection);
    }

    /// <summary>Whether a grid feeds every subfeeder in each step of a period.</summary>
    public bool HoldsIn(Period period)
    {
        var separation = design.Branches.Separation;
        var connected = design.Site.Grid.Select(grid => grid.Node).DistinctBy(separation.PartOf);
        return connected.All(node => period.Grid.MayBeCutOff(node).Max() == 0);
    }

    public bool Removes(int bus) => places[bus] is not null;

    /// <inheritdoc cref="Voltages.BandAt"/>
    public NamedGroup BandAt(int bus) => bands[bus] ??= Voltages.BandAt(design.Site, design.Circuit.Buses[bus]);

    /// <summary>The subfeeder of a bus, and its number there; null for one that is kept.</summary>
    public (int Subfeeder, int Index)? PlaceOf(int bus) => places[bus];

    /// <summary>The subfeeder along whose section a rated branch lies, if any.</summary>
    public int? SectionOf(string branch) => sectionOfBranch.TryGetValue(branch, out var number) ? number : null;

    /// <summary>A bus's electric load in each step, as kW + j·kvar; null where it has none.</summary>
    public Complex[]? Load(Period period, int bus)
    {
        var (kw, kvarPerKw) = loads[bus];
        return kw is null ? null : Array.ConvertAll(period.Values(kw), value => new Complex(value, kvarPerKw * value));
    }

    /// <summary>For each bus and step, its load less its injections.</summary>
    public Complex[][] Draws(Period period)
    {
        var (draws, none) = (new Complex[loads.Length][], new Complex[period.Steps]);
        for (var bus = 0; bus < draws.Length; bus++)
        {
            draws[bus] = Load(period, bus) ?? (Injections.Contains(bus) ? new Complex[period.Steps] : none);
        }

        foreach (var (bus, injection) in Injections.SelectMany(same => same, (same, each) => (same.Key, each)))
        {
            var (kw, kvar) = (period.Values(injection.Kw), period.Values(injection.Kvar));
            for (var step = 0; step < period.Steps; step++)
            {
                draws[bus][step] -= new Complex(kw[step], kvar[step]);
            }
        }

        return draws;
    }

    private static Interval BandOf(Site site) => new(Math.Pow(site.Network.Voltage.Min, 2), Math.Pow(site.Network.Voltage.Max, 2));
}
