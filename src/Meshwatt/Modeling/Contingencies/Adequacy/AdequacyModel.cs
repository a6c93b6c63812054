using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>
/// What a contingency leaves, as the sources and loads of a generation adequacy study. It bounds the load that the subproblem sheds
/// from both sides without solving it, and any number of threads may use it.
/// </summary>
internal sealed class AdequacyModel
{
    private readonly Linear[] decisions;
    private readonly StateKey[] states;

    /// <param name="design">The equipment and the network that are left.</param>
    /// <param name="loads">The critical loads.</param>
    /// <param name="keepsGrid">Whether the design's connections are in service.</param>
    public AdequacyModel(Design design, IReadOnlyList<AskedLoad> loads, bool keepsGrid)
    {
        var (assets, circuit) = (OutagePeriod.AssetsOf(design).ToList(), design.Circuit);
        (Design, Grid) = (design, keepsGrid ? design.Site.Grid : []);
        Loads = [.. loads.Where(load => load.Carrier == Carrier.Electricity)];
        bool CanRun(Asset asset) => keepsGrid ? design.CanBeLive(asset.Node) : design.CanIsland(asset.Node);
        Sources = [.. assets.Where(asset => asset.Technology.GivesElectricity && CanRun(asset)).Select(asset => new Source(design, asset))];
        var choices = circuit.Branches.Select(branch => design.Branches[branch.Name]).OfType<BranchDecision>();
        var sizes = Sources.SelectMany(source => new[] { source.Kw, source.Kwh });
        decisions =
        [
            .. sizes.Concat(choices.SelectMany(choice => new[] { choice.IsThere, choice.Carries })).Where(each => !each.IsConstant),
        ];
        states = [.. Sources.Where(source => source.Store is not null || source.StartHours > 0).Select(source => source.State)];

        var makesPower =
            circuit.Branches.Any(branch => branch.R < 0 || branch.EndShunt.Real < 0) || circuit.Shunts.Any(shunt => shunt.Takes.Real < 0);
        Islands = makesPower ? [] : [.. Loads.GroupBy(load => design.IslandOf(load.At)).Select(IslandOf).OfType<Island>()];

        // Any other equipment can stand idle, but a store may have a leak to make up.
        var stores = Sources.Count(source => source is { Store: not null, RunsAsDeclared: true });
        IsComplete =
            Loads.Count == loads.Count
            && stores == assets.Count(asset => asset.Technology.Store is not null)
            && circuit.Shunts.Count + design.Site.Network.Injections.Count == 0;
    }

    public Design Design { get; }

    public Timeline Timeline => Design.Site.Timeline;

    public IReadOnlyList<GridConnection> Grid { get; }

    /// <summary>The electric loads.</summary>
    public IReadOnlyList<AskedLoad> Loads { get; }

    public IReadOnlyList<Source> Sources { get; }

    /// <summary>Those whose supply has a limit.</summary>
    public IReadOnlyList<Island> Islands { get; }

    /// <summary>Whether it leaves out nothing that must be served, so that its dispatches are those of the subproblem too.</summary>
    public bool IsComplete { get; }

    public static SizedSource[] Sized(IEnumerable<Source> sources, Func<Linear, double> value) =>
        [.. sources.Select(source => new SizedSource(source, Size(source.Kw, value), Size(source.Kwh, value)))];

    /// <summary>All that it reads of a design.</summary>
    public double[] DecisionsIn(Func<Linear, double> value) => Array.ConvertAll(decisions, decision => value(decision));

    /// <summary>All that it reads of the state at a start.</summary>
    public double[] StateAt(InitialState initial, int start)
    {
        var values = new double[states.Length];
        for (var i = 0; i < states.Length; i++)
        {
            values[i] = initial(states[i], start) ?? 0;
        }

        return values;
    }

    private static double Size(Linear size, Func<Linear, double> value) => Math.Max(0, value(size));

    private Island? IslandOf(IGrouping<int, AskedLoad> loads)
    {
        var grids = Grid.Where(grid => Design.IslandOf(grid.Node) == loads.Key).ToList();
        var importKw = grids.Sum(grid => Math.Min(grid.ImportLimitKw ?? double.PositiveInfinity, grid.Kva ?? double.PositiveInfinity));
        var hasInjections = grids.Count > 0 && Design.Site.Network.Injections.Count > 0;
        return double.IsInfinity(importKw) || hasInjections
            ? null
            : new(Timeline, [.. loads], [.. Sources.Where(source => Design.Circuit.Islands[source.Bus] == loads.Key)], importKw);
    }
}
