using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Modeling.Networks;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>
/// Makes the smallest system that a fault's subproblem needs. Where the network has no voltages, an island is left out if the grid alone
/// can serve every peak in it, and feeders are folded. Either step only takes limits away, so what is left never sheds more than the
/// whole network does in any design, and it sheds the same in this one.
/// </summary>
internal sealed class SystemReducer
{
    private readonly Design intact;
    private readonly Failure failure;
    private readonly Fault fault;
    private readonly List<Asset> equipment;

    /// <param name="intact">The design.</param>
    /// <param name="failure">What fails.</param>
    /// <param name="fault">What that does to the network.</param>
    /// <param name="equipment">The equipment that is left.</param>
    /// <param name="isFirm">Whether a branch can be counted on for its rating.</param>
    public SystemReducer(Design intact, Failure failure, Fault fault, List<Asset> equipment, Func<CircuitBranch, bool> isFirm)
    {
        (this.intact, this.failure, this.fault, this.equipment) = (intact, failure, fault, equipment);
        var network = fault.After();
        var circuit = new Circuit(Site with { Network = network, Grid = fault.Grid }, withCandidates: true);
        var formers = equipment.Where(asset => asset.Technology.FormsGrid).Select(asset => asset.Node);
        var live = fault.Grid.Select(grid => grid.Node).Concat(formers).Select(node => IslandOf(circuit, node)).ToHashSet();
        DeEnergised = Site.Nodes.Keys.Where(node => !live.Contains(IslandOf(circuit, node))).ToHashSet();
        var reduces = !network.HasVoltages && network.Shunts.Count + network.Injections.Count == 0;
        ReducedSystem For(LoadScope scope) => reduces ? Reduce(scope, network, circuit, isFirm) : Unreduced(scope);
        (Critical, All) = (For(LoadScope.Critical), For(LoadScope.All));
    }

    /// <summary>The nodes at which no grid and no source could hold the voltage.</summary>
    public IReadOnlySet<string> DeEnergised { get; }

    public ReducedSystem Critical { get; }

    public ReducedSystem All { get; }

    private Site Site => intact.Site;

    public ReducedSystem Unreduced(LoadScope scope) => Unreduced(LoadsOf(scope), scope);

    private static int IslandOf(Circuit circuit, string node) => circuit.Islands[circuit.BusOf(node)];

    private static OrderedDictionary<string, T> Map<T>(IEnumerable<KeyValuePair<string, T>> map, Func<string, T, T> change) =>
        new(map.Select(entry => KeyValuePair.Create(entry.Key, change(entry.Key, entry.Value))));

    private static Complex[] Peaks(Circuit circuit, List<AskedLoad> loads)
    {
        var peaks = new Complex[circuit.Buses.Count];
        foreach (var load in loads.Where(load => load.Carrier == Carrier.Electricity))
        {
            peaks[circuit.BusOf(load.Name)] += load.Kw.Max * load.Share.Max * new Complex(1, Loads.KvarPerKw(load.Node));
        }

        return peaks;
    }

    private ReducedSystem Unreduced(List<AskedLoad> loads, LoadScope scope) =>
        new(loads, () => DesignOf(fault.After(), equipment, scope), Site.Timeline.Steps);

    private ReducedSystem Reduce(LoadScope scope, Network network, Circuit circuit, Func<CircuitBranch, bool> isFirm)
    {
        var loads = LoadsOf(scope);
        var feeders = new FeederReduction(circuit, Peaks(circuit, loads), isFirm);
        var thermal = loads.Where(load => load.Carrier != Carrier.Electricity).Select(load => load.Name).ToList();

        // Chillers and heat pumps would add to what the grid must give.
        var islands = (thermal.Count > 0 ? circuit.Islands : BeyondTheGrid(circuit, feeders)).ToHashSet();
        bool IsLeft(string node) => islands.Contains(IslandOf(circuit, node));
        if (!loads.Exists(load => IsLeft(load.Name)))
        {
            return Unreduced([], scope);
        }

        var isThermal = thermal.Count > 0 || equipment.Exists(asset => asset.Technology.PowerNeedsOtherCarrier);
        var equipped = equipment.Where(asset => isThermal || asset.Technology.GivesElectricity).Select(asset => asset.Node);
        var active = equipped.Concat(thermal).Concat(fault.Grid.Select(grid => grid.Node)).Select(circuit.BusOf).ToHashSet();
        feeders.FoldRadial(bus => !active.Contains(bus));
        feeders.FoldMeshed(bus => !active.Contains(bus));

        string HostOf(string node) =>
            circuit.BusOf(node) is var bus && feeders.HostOf(bus) is var host && host != bus ? circuit.Buses[host] : node;
        bool IsNeeded(Branch branch) => IsLeft(branch.From) && HostOf(branch.From) == branch.From && HostOf(branch.To) == branch.To;
        T[] Needed<T>(IEnumerable<T> branches)
            where T : Branch => [.. branches.Select(branch => IsNeeded(branch) ? branch : branch with { Switch = SwitchState.Open })];
        Design Reduced() =>
            DesignOf(
                network with
                {
                    Lines = Needed(network.Lines),
                    Transformers = Needed(network.Transformers),
                },
                equipment.FindAll(asset => IsLeft(asset.Node)),
                scope
            );
        return new(
            [.. loads.Where(load => IsLeft(load.Name)).Select(load => load with { At = HostOf(load.Name) })],
            Reduced,
            Site.Timeline.Steps
        );
    }

    /// <summary>The islands in which the connections alone do not serve every peak.</summary>
    private IEnumerable<int> BeyondTheGrid(Circuit circuit, FeederReduction feeders)
    {
        var grids = fault
            .Grid.Where(grid => grid.Available.Min > 0)
            .DistinctBy(grid => circuit.BusOf(grid.Node))
            .ToDictionary(grid => circuit.BusOf(grid.Node));
        var (supplied, unserved) = feeders.FeedFrom(grids.Keys);
        var overloaded = grids.Keys.Where(bus => supplied[bus].Real > grids[bus].ImportLimitKw || supplied[bus].Magnitude > grids[bus].Kva);
        return unserved.Concat(overloaded).Select(bus => circuit.Islands[bus]);
    }

    private bool Counts(string carrier) =>
        carrier == Carrier.Electricity || Site.Nodes.Values.Any(node => node.LostLoadPerKwh.GetValueOrDefault(carrier) > 0);

    private List<AskedLoad> LoadsOf(LoadScope scope)
    {
        var loads = AskedLoad.Critical(Site);
        if (scope == LoadScope.All)
        {
            var counted = Site.Nodes.Values.SelectMany(node => node.Loads.Keys).Distinct().Where(Counts).ToList();
            var (all, none) = ((Series)1, (Series)0);
            loads = AskedLoad.Of(Site, (_, carrier) => counted.Contains(carrier) ? all : none);
        }

        return [.. loads.Where(load => load.Carrier != Carrier.Electricity || !DeEnergised.Contains(load.Name))];
    }

    private Design DesignOf(Network network, List<Asset> assets, LoadScope scope)
    {
        var there = assets.Select(asset => (asset.Node, asset.Name)).ToHashSet();
        OrderedDictionary<string, T> Left<T>(string node, IReadOnlyDictionary<string, T> all) =>
            new(all.Where(each => there.Contains((node, each.Key))));
        Node Faulted(string name, Node node)
        {
            if (node.Existing.Count + node.Candidates.Count > 0)
            {
                node = node with { Existing = Left(name, node.Existing), Candidates = Left(name, node.Candidates) };
            }

            return scope == LoadScope.All
                ? node with
                {
                    Critical = new(node.Loads.ToDictionary(load => load.Key, load => (Series)(Counts(load.Key) ? 1 : 0))),
                }
                : node;
        }

        // Fuel stops coming only with the last connection.
        var losesGrid = failure.Kind == FailureKind.Grid && fault.Grid.Count == 0;
        var site = Site with
        {
            Network = network,
            Grid = [.. fault.Grid.Select(grid => grid with { Tariff = null })],
            Fuels = losesGrid ? Site.Fuels : Map(Site.Fuels, (_, fuel) => fuel with { AvailableInOutage = true }),
            Nodes = Map(Site.Nodes, Faulted),
        };
        return new(intact, site, assets);
    }
}
