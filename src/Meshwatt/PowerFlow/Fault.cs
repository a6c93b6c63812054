using Meshwatt.Domain;

namespace Meshwatt.PowerFlow;

/// <summary>
/// What a failure does to the electric network: what trips, what stays dead, and which switches move. Where candidates are not yet decided,
/// it is worked out for one choice of them, and says what it took for granted. Any choice that agrees with that fares no better.
/// </summary>
internal sealed class Fault
{
    private readonly Topology topology;
    private readonly Site site;
    private readonly Func<Branch, bool> isThere;
    private readonly List<Branch> all;
    private readonly HashSet<Branch> removed = new(ReferenceEqualityComparer.Instance);
    private readonly List<TopologyCondition> conditions = [];

    /// <param name="topology">The case's network.</param>
    /// <param name="failure">What fails, which must be there.</param>
    /// <param name="isThere">Whether a branch is built and not replaced.</param>
    /// <param name="gridFormingNodes">The nodes with a grid-forming source that is there, or may yet be bought.</param>
    public Fault(Topology topology, Failure failure, Func<Branch, bool> isThere, IEnumerable<string> gridFormingNodes)
    {
        (this.topology, site, all, this.isThere) = (topology, topology.Site, topology.Branches, isThere);
        var faulted = failure.Kind is FailureKind.Grid or FailureKind.Unit
            ? null
            : site.Network.Branches.First(branch => branch.Name == failure.Name);
        string[] ends = faulted is null or Pipe ? [] : [faulted.From, faulted.To];
        if (faulted is not null)
        {
            conditions.Add(new([faulted.Name], true));
            removed.UnionWith(site.Network.Branches.Where(branch => Route(branch) == Route(faulted)));
        }

        Dead = Reach(faulted?.Switch is null ? ends : [], branch => branch.Switch is null, addsConditions: true);
        removed.UnionWith(all.Where(branch => Dead.Contains(branch.From) || Dead.Contains(branch.To)));
        Grid = [.. site.Grid.Where(grid => !Dead.Contains(grid.Node) && !(failure.Kind == FailureKind.Grid && grid.Name == failure.Name))];
        Opened = [.. site.Network.Branches.Where(Isolates)];
        Tripped = Trip(failure, faulted, ends, gridFormingNodes);
        Ties = ends.Length > 0 || faulted is null ? TiesFor(faulted) : [];
        FixIslands();
    }

    /// <summary>The nodes that the nearest switches cannot part from the fault. They wait for the repair.</summary>
    public IReadOnlySet<string> Dead { get; }

    /// <summary>The nodes that lose their supply until the switching is done.</summary>
    public IReadOnlySet<string> Tripped { get; }

    /// <summary>The connections that are left.</summary>
    public IReadOnlyList<GridConnection> Grid { get; }

    /// <summary>The switches that isolate the fault.</summary>
    public IReadOnlyList<Branch> Opened { get; }

    /// <summary>The normally open branches that close, if they are there.</summary>
    public IReadOnlyList<Branch> Ties { get; }

    public IReadOnlyList<TopologyCondition> Conditions => conditions;

    /// <summary>The branches that are left in the network though they are not there, and so carry nothing.</summary>
    public IEnumerable<Branch> Absent => all.Where(branch => !isThere(branch) && IsLeft(branch));

    /// <summary>The same for two faults that leave the same network.</summary>
    public string Remains =>
        string.Join(
            '\n',
            [
                .. removed.Select(branch => branch.Name).Order(StringComparer.Ordinal),
                "",
                .. Ties.Select(tie => tie.Name),
                "",
                .. Grid.Select(grid => grid.Name),
            ]
        );

    /// <summary>How many times its usual limit a branch may carry while something has failed.</summary>
    public static double Overload(Site site, Branch branch) =>
        branch.EmergencyKva / (branch.StatedRating(site) * ((branch as Transformer)?.MaxLoading ?? 1)) ?? 1;

    /// <summary>The network after the switching, at its emergency ratings.</summary>
    public Network After()
    {
        T Switched<T>(T branch)
            where T : Branch =>
            removed.Contains(branch) ? branch with { Switch = SwitchState.Open }
            : Ties.Contains(branch) ? branch with { Switch = SwitchState.Closed }
            : branch;

        var network = site.Network;
        return network with
        {
            Lines = [.. network.Lines.Select(Switched).Select(AtEmergencyRating)],
            Transformers = [.. network.Transformers.Select(Switched).Select(AtEmergencyRating)],
            Pipes = [.. network.Pipes.Select(Switched)],
        };
    }

    /// <summary>A branch and those that would replace it are one route, of which one is there.</summary>
    private static string Route(Branch branch) => branch.Replaces ?? branch.Name;

    private Line AtEmergencyRating(Line line)
    {
        var times = Overload(site, line);
        if (times == 1)
        {
            return line;
        }

        var choice = line.Choice is null ? null : line.Choice with { Kw = line.Choice.Kw * times };
        return line with { Kva = line.Kva * times, Amps = line.Amps * times, Choice = choice };
    }

    private Transformer AtEmergencyRating(Transformer unit) => unit with { MaxLoading = unit.MaxLoading * Overload(site, unit) };

    private bool Isolates(Branch branch)
    {
        var hasClosedSwitch = branch is not Pipe && branch.Switch is SwitchState.Closed or SwitchState.Breaker;
        var isInsideDeadZone = Dead.Contains(branch.From) && Dead.Contains(branch.To);
        return hasClosedSwitch && removed.Contains(branch) && isThere(branch) && !isInsideDeadZone;
    }

    private bool IsLeft(Branch branch) => !removed.Contains(branch) && (branch.Switch != SwitchState.Open || Ties.Contains(branch));

    /// <summary>A fault trips all up to the nearest breakers, and what was fed through that.</summary>
    private HashSet<string> Trip(Failure failure, Branch? faulted, string[] ends, IEnumerable<string> gridFormingNodes)
    {
        if (failure.Kind is FailureKind.Unit or FailureKind.Pipe)
        {
            return [];
        }

        string[] first = faulted is null ? [site.Grid.First(grid => grid.Name == failure.Name).Node] : ends;
        var tripped = Reach(
            faulted?.Switch == SwitchState.Breaker ? [] : first,
            branch => branch.Switch is null or SwitchState.Closed,
            addsConditions: true
        );
        bool Carries(Branch branch) =>
            branch.Switch != SwitchState.Open
            && !ReferenceEquals(branch, faulted)
            && !tripped.Contains(branch.From)
            && !tripped.Contains(branch.To);
        var together = Reach(first, branch => branch.Switch != SwitchState.Open, addsConditions: false);
        if (together.IsSubsetOf(tripped))
        {
            return tripped;
        }

        // Without any grid, a part rides through if it has a source of its own.
        var sources = site.Grid.Any(grid => together.Contains(grid.Node)) ? Grid.Select(grid => grid.Node) : gridFormingNodes;
        var fed = Reach(sources.Except(tripped), Carries, addsConditions: false);
        together.ExceptWith(fed);
        if (!together.IsSubsetOf(tripped))
        {
            _ = Reach(
                first,
                branch => branch.Switch != SwitchState.Open && (together.Contains(branch.From) || together.Contains(branch.To)),
                addsConditions: true
            );
            bool IsOnBoundary(Branch branch) => together.Contains(branch.From) != together.Contains(branch.To);
            var missingFeeds = all.Where(branch => Carries(branch) && IsOnBoundary(branch) && !isThere(branch) && !topology.IsIdle(branch));
            conditions.AddRange(missingFeeds.Select(branch => new TopologyCondition([branch.Name], false)));
        }

        return [.. together.Union(tripped)];
    }

    /// <summary>
    /// A tie closes if it reaches a part without a grid. Where the fault only opens a loop, those do that can share one with it. Candidates
    /// have no say, so that the rule is the same in every design.
    /// </summary>
    private List<Branch> TiesFor(Branch? faulted)
    {
        var ties = all.FindAll(branch => branch.Switch == SwitchState.Open && !removed.Contains(branch));
        if (ties.Count == 0)
        {
            return ties;
        }

        var parts = Parts(branch => !branch.IsCandidate && branch.Switch != SwitchState.Open && !removed.Contains(branch));
        var fed = Grid.Select(grid => parts[grid.Node]).ToHashSet();
        bool RestoresLoop(Branch tie) =>
            faulted is not null && parts[faulted.From] == parts[faulted.To] && topology.ShareLoop(tie, faulted);
        bool ReachesUnfed(Branch tie) =>
            parts[tie.From] != parts[tie.To] && !(fed.Contains(parts[tie.From]) && fed.Contains(parts[tie.To]));
        return ties.FindAll(tie => RestoresLoop(tie) || ReachesUnfed(tie));
    }

    /// <summary>Which parts are islands decides what may run in them, so it must not hang on a candidate.</summary>
    private void FixIslands()
    {
        if (!all.Exists(branch => branch is { IsCandidate: true, Choice: null }))
        {
            return;
        }

        var parts = Parts(branch => IsLeft(branch) && isThere(branch));
        foreach (var branch in all.Where(branch => IsLeft(branch) && parts[branch.From] != parts[branch.To]).ToList())
        {
            conditions.AddRange(topology.IsIdle(branch) ? [] : [new([branch.Name], false)]);
            removed.Add(branch);
        }

        // Cut off by a candidate that is not built, a source would give reactive power, and a shunt would take none.
        var sure = Parts(branch => IsLeft(branch) && !branch.IsCandidate);
        var isReactive = site.Network.Model == NetworkModel.Ac || site.Nodes.Values.Any(node => node.PowerFactor < 1);
        bool ReachesGrid(Dictionary<string, int> partOf, string node) => Grid.Any(grid => partOf[grid.Node] == partOf[node]);
        bool FormsGridWithoutKva(string technology) => site.Technologies[technology] is { RatedKvaPerKw: null, FormsGrid: true };
        bool GivesKvarOnlyInIsland(string name, Node node) =>
            isReactive && ReachesGrid(parts, name) && node.Existing.Keys.Union(node.Candidates.Keys).Any(FormsGridWithoutKva);
        var loose = site.Nodes.Where(node =>
            !ReachesGrid(sure, node.Key) && (topology.HasFixedPowers || GivesKvarOnlyInIsland(node.Key, node.Value))
        );
        foreach (var node in loose.DistinctBy(node => parts[node.Key]))
        {
            _ = Reach([node.Key], IsLeft, addsConditions: true);
        }
    }

    /// <summary>The nodes that can be reached, by way of as few candidates as may be.</summary>
    /// <param name="from">Where to start.</param>
    /// <param name="passes">Which branches lead on, if they are there.</param>
    /// <param name="addsConditions">Whether the routes that are taken become conditions.</param>
    private HashSet<string> Reach(IEnumerable<string> from, Func<Branch, bool> passes, bool addsConditions)
    {
        var reached = new HashSet<string>();
        var next = new PriorityQueue<(string Node, Branch? By), bool>(from.Select(node => ((node, (Branch?)null), false)));
        if (site.IsPooled(Carrier.Electricity))
        {
            return next.Count == 0 ? [] : [.. site.Nodes.Keys];
        }

        var open = all.Where(passes).ToList();
        var routes = open.ToLookup(Route);
        var links = open.Where(isThere)
            .SelectMany(branch => new[] { (Near: branch.From, Far: branch.To, branch), (Near: branch.To, Far: branch.From, branch) })
            .ToLookup(link => link.Near);
        while (next.TryDequeue(out var step, out _))
        {
            if (reached.Add(step.Node))
            {
                if (addsConditions && step.By is not null)
                {
                    conditions.Add(new([.. routes[Route(step.By)].Select(branch => branch.Name)], true));
                }

                next.EnqueueRange(
                    links[step.Node]
                        .Where(link => !reached.Contains(link.Far))
                        .Select(link => ((link.Far, (Branch?)link.branch), link.branch is { IsCandidate: true, Replaces: null }))
                );
            }
        }

        return reached;
    }

    /// <summary>For each node, a number that it shares with those that the branches join it to.</summary>
    private Dictionary<string, int> Parts(Func<Branch, bool> joins)
    {
        var parts = topology.Parts(joins);
        return topology.Places.ToDictionary(place => place.Key, place => parts[place.Value]);
    }
}

/// <summary>That one of some branches, which exclude each other, is there; or that none is.</summary>
internal sealed record TopologyCondition(IReadOnlyList<string> Branches, bool IsThere);
