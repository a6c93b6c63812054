using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>A design after one failure and the switching that follows it.</summary>
internal sealed class PostContingencyState
{
    /// <summary>IEEE 1366 leaves out interruptions of up to five minutes.</summary>
    public const double MomentaryHours = (5.0 / 60) + 1e-4;

    private readonly Design intact;
    private readonly List<Asset> left;
    private readonly StateKey? weakened;
    private readonly double unitKw;
    private readonly double mostKw;
    private readonly HashSet<string> cutOff;
    private readonly ReducedSystem critical;
    private readonly ReducedSystem whole;

    /// <param name="intact">The design.</param>
    /// <param name="failure">What fails.</param>
    /// <param name="fault">What that does to the network.</param>
    /// <param name="failed">The equipment that fails, if any does.</param>
    /// <param name="firmKw">What is left of it.</param>
    /// <param name="isThere">Whether a branch is built and not replaced.</param>
    public PostContingencyState(Design intact, Failure failure, Fault fault, Asset? failed, Linear firmKw, Func<Branch, bool> isThere)
    {
        (this.intact, Failure, Fault) = (intact, failure, fault);
        left =
        [
            .. intact
                .Assets.Where(asset => !(asset.Technology.GivesElectricity && fault.Dead.Contains(asset.Node)))
                .Select(asset => ReferenceEquals(asset, failed) ? asset with { NewKw = firmKw, NewKwh = 0, Kept = 0 } : asset)
                .Where(asset => !asset.IsAbsent),
        ];
        Closed = [.. fault.Ties.Where(isThere)];
        var branches = Intact.Network.Branches.ToDictionary(branch => branch.Name);
        Linear There(TopologyCondition condition) =>
            Linear.Sum(condition.Branches.Select(name => intact.Branches[name]?.IsThere ?? (isThere(branches[name]) ? 1 : 0)));
        Otherwise = Linear.Sum(
            fault
                .Conditions.DistinctBy(condition => (condition.IsThere, string.Join('\n', condition.Branches)))
                .Select(condition => condition.IsThere ? 1 - There(condition) : There(condition))
        );
        (weakened, unitKw) = failed is null
            ? (null, 0)
            : ((StateKey?)new(StateKind.RunningKw, failed.Node, failed.Name), failed.Fitness * failed.Technology.UnitKw ?? 0);
        mostKw = failed is null ? 0 : intact.Problem.UpperBoundOf(failed.Kw);
        Remains = failed is null ? fault.Remains : failure.Title;

        var site = Intact with { Network = fault.After(), Grid = fault.Grid };
        var circuit = new Circuit(site, withCandidates: true);
        var live = fault
            .Grid.Select(grid => grid.Node)
            .Concat(left.Where(asset => asset.Technology.FormsGrid).Select(asset => asset.Node))
            .Select(node => circuit.Islands[circuit.BusOf(node)])
            .ToHashSet();
        cutOff = [.. Intact.Nodes.Keys.Where(node => !live.Contains(circuit.Islands[circuit.BusOf(node)]))];
        Struck =
        [
            .. Intact.Nodes.Where(node =>
                (cutOff.Contains(node.Key) || fault.Tripped.Contains(node.Key))
                && (node.Value.CustomerCount > 0 || node.Value.Loads.ContainsKey(Carrier.Electricity))
            ),
        ];
        bool IsSure(CircuitBranch branch) =>
            intact.Branches[branch.Name] is not { } choice
            || (isThere(branches[branch.Name]) && !choice.IsSized && branch is { Kva: not null, IsRatingIgnored: false });
        var reduces = !site.Network.HasVoltages && site.Network.Shunts.Count + site.Network.Injections.Count == 0;
        (critical, whole) = (
            Reduce(site, reduces ? circuit : null, isWhole: false, IsSure),
            Reduce(site, reduces ? circuit : null, isWhole: true, IsSure)
        );
    }

    public Failure Failure { get; }

    public Fault Fault { get; }

    /// <summary>The case before the failure.</summary>
    public Site Intact => intact.Site;

    /// <summary>The equipment before the failure.</summary>
    public IEnumerable<Asset> Equipment => intact.Assets.Where(asset => !asset.IsAbsent);

    public IReadOnlyList<Branch> Closed { get; }

    /// <summary>The nodes with a load or customers that trip, or that nothing can feed.</summary>
    public IReadOnlyList<KeyValuePair<string, Node>> Struck { get; }

    /// <summary>Whether some load is left that nothing can feed.</summary>
    public bool CutsOff => Struck.Any(node => IsCutOff(node.Key));

    /// <summary>0 in the designs that it holds for, and at least 1 in all others.</summary>
    public Linear Otherwise { get; }

    /// <summary>The same for two failures of one design that leave the same.</summary>
    public string Remains { get; }

    /// <summary>How long the tripped nodes are out.</summary>
    public double TrippedHours =>
        Fault.Tripped.Count == 0 ? 0 : Math.Min(Intact.Network.SwitchingHours, Failure.RepairHours ?? double.PositiveInfinity);

    /// <summary>Whether no grid and no source could hold the voltage at a node.</summary>
    public bool IsCutOff(string node) => cutOff.Contains(node);

    /// <summary>What is left to decide about the critical load or, where it <paramref name="isWhole"/>, about all electricity and whatever else has a price.</summary>
    public ReducedSystem Left(bool isWhole) => isWhole ? whole : critical;

    /// <summary>The critical load with all of the network, whose flows can be checked.</summary>
    public ReducedSystem Unreduced() =>
        new(LoadsOf(isWhole: false), () => DesignOf(Fault.After(), left, isWhole: false), Intact.Timeline.Steps);

    /// <summary>Whether the trip alone interrupts a node's customers.</summary>
    public bool Interrupts(string node) => TrippedHours > MomentaryHours && Fault.Tripped.Contains(node);

    /// <summary>How much of what the plan hands over goes with the failure. The unit that fails is one that was running.</summary>
    public double Lost(StateKey key, double handed) => key == weakened && handed > Tolerance.Zero ? Math.Min(unitKw, handed) : 0;

    /// <summary>Whether <see cref="Lost"/> takes from this handover. What is left of it is then not concave, so tangents to it are no valid cuts.</summary>
    public bool Weakens(StateKey key) => key == weakened && unitKw > 0;

    /// <summary>The most that is left of a handover, as a share of it. That is reached with all units running.</summary>
    public double MostShareLeft(StateKey key) => Weakens(key) ? 1 - (unitKw / Math.Max(mostKw, unitKw)) : 1;

    private static OrderedDictionary<string, T> Map<T>(IEnumerable<KeyValuePair<string, T>> map, Func<string, T, T> change) =>
        new(map.Select(entry => KeyValuePair.Create(entry.Key, change(entry.Key, entry.Value))));

    private bool Counts(string carrier) =>
        carrier == Carrier.Electricity || Intact.Nodes.Values.Any(node => node.LostLoadPerKwh.GetValueOrDefault(carrier) > 0);

    private List<AskedLoad> LoadsOf(bool isWhole)
    {
        var (counted, all, none) = (
            Intact.Nodes.Values.SelectMany(node => node.Loads.Keys).Distinct().Where(carrier => isWhole && Counts(carrier)).ToList(),
            (Series)1,
            (Series)0
        );
        return
        [
            .. AskedLoad
                .Of(Intact, (node, carrier) => !isWhole ? node.CriticalShare(carrier)
                    : counted.Contains(carrier) ? all
                    : none)
                .Where(load => load.Carrier != Carrier.Electricity || !IsCutOff(load.Name)),
        ];
    }

    private ReducedSystem Reduce(Site site, Circuit? circuit, bool isWhole, Func<CircuitBranch, bool> isSure)
    {
        var (loads, steps) = (LoadsOf(isWhole), Intact.Timeline.Steps);
        if (circuit is null)
        {
            return new(loads, () => DesignOf(Fault.After(), left, isWhole), steps);
        }

        var isThermal =
            loads.Exists(load => load.Carrier != Carrier.Electricity) || left.Any(asset => asset.Technology.PowerNeedsOtherCarrier);
        var reduction = new Reduction(
            site,
            circuit,
            loads,
            left.Where(asset => isThermal || asset.Technology.GivesElectricity).Select(asset => asset.Node),
            isSure
        );
        List<AskedLoad> open =
        [
            .. loads.Where(load => !reduction.IsCleared(load.Name)).Select(load => load with { At = reduction.HostOf(load.Name) }),
        ];
        return open.Count == 0
            ? new(open, () => DesignOf(Fault.After(), left, isWhole), steps)
            : new(open, Lean(site.Network, reduction, isWhole), steps);
    }

    private Func<Design> Lean(Network network, Reduction reduction, bool isWhole) =>
        () =>
        {
            T[] Needed<T>(IEnumerable<T> branches)
                where T : Branch =>
                [.. branches.Select(branch => reduction.Needs(branch) ? branch : branch with { Switch = SwitchState.Open })];

            return DesignOf(
                network with
                {
                    Lines = Needed(network.Lines),
                    Transformers = Needed(network.Transformers),
                },
                left.FindAll(asset => !reduction.IsCleared(asset.Node)),
                isWhole
            );
        };

    private Design DesignOf(Network network, List<Asset> assets, bool isWhole)
    {
        var there = assets.Select(asset => (asset.Node, asset.Name)).ToHashSet();
        var site = Intact with
        {
            Network = network,
            Grid = [.. Fault.Grid.Select(grid => grid with { Tariff = null })],
            Fuels =
                Failure.Kind == FailureKind.Grid && Fault.Grid.Count == 0
                    ? Intact.Fuels
                    : Map(Intact.Fuels, (_, fuel) => fuel with { AvailableInOutage = true }),
            Nodes = Map(Intact.Nodes, (name, node) =>
                node.Existing.Count + node.Candidates.Count == 0 && !isWhole
                    ? node
                    : node with
                    {
                        Existing = new OrderedDictionary<string, Existing>(node.Existing.Where(each => there.Contains((name, each.Key)))),
                        Candidates = new OrderedDictionary<string, Candidate>(
                            node.Candidates.Where(each => there.Contains((name, each.Key)))
                        ),
                        Critical = isWhole
                            ? new(node.Loads.ToDictionary(load => load.Key, load => (Series)(Counts(load.Key) ? 1 : 0)))
                            : node.Critical,
                    }
            ),
        };
        return new(intact, site, assets);
    }
}
