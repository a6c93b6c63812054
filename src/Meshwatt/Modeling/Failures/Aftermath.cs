using Meshwatt.Cases;
using Meshwatt.Networks;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Failures;

/// <summary>A design after one failure and the switching that follows it.</summary>
internal sealed class Aftermath
{
    /// <summary>IEEE 1366 leaves out interruptions of up to five minutes.</summary>
    public const double MomentaryHours = (5.0 / 60) + 1e-4;

    private readonly Handover? weakened;
    private readonly double unitKw;

    /// <param name="intact">The design.</param>
    /// <param name="failure">What fails.</param>
    /// <param name="fault">What that does to the network.</param>
    /// <param name="failed">The equipment that fails, if any does.</param>
    /// <param name="firmKw">What is left of it.</param>
    /// <param name="isThere">Whether a branch is built and not replaced.</param>
    public Aftermath(Design intact, Failure failure, Fault fault, Asset? failed, Linear firmKw, Func<Branch, bool> isThere)
    {
        (Failure, Fault, Intact) = (failure, fault, intact.Site);
        List<Asset> left = [.. intact.Assets.Where(asset => !(asset.Technology is IElectricSource && fault.Dead.Contains(asset.Node)))
            .Select(asset => ReferenceEquals(asset, failed) ? asset with { NewKw = firmKw, NewKwh = 0, Kept = 0 } : asset)];
        var site = Left(fault, left, losesFuel: failure.Kind == FailureKind.Grid && fault.Grid.Count == 0);
        Critical = new(intact, site, left);
        Whole = new(intact, site with { Nodes = Map(site.Nodes, (_, node) => node with { Critical = new(node.Loads.ToDictionary(load => load.Key, load => (Series)(Counts(load.Key) ? 1 : 0))) }) }, left);
        Closed = [.. fault.Ties.Where(isThere)];
        var branches = Intact.Network.Branches.ToDictionary(branch => branch.Name);
        Linear There(Premise premise) => Linear.Sum(premise.Branches.Select(name => intact.Branches[name]?.IsThere ?? (isThere(branches[name]) ? 1 : 0)));
        Otherwise = Linear.Sum(fault.Premises.DistinctBy(premise => (premise.IsThere, string.Join('\n', premise.Branches))).Select(premise => premise.IsThere ? 1 - There(premise) : There(premise)));
        (weakened, unitKw) = failed is null ? (null, 0) : ((Handover?)new(HandoverKind.RunningKw, failed.Node, failed.Name), failed.Fitness * failed.Technology.UnitKw ?? 0);
        Remains = failed is null ? fault.Remains : failure.Title;
    }

    public Failure Failure { get; }

    public Fault Fault { get; }

    /// <summary>The case before the failure.</summary>
    public Site Intact { get; }

    /// <summary>What is left, to serve the critical load.</summary>
    public Design Critical { get; }

    /// <summary>What is left, to serve all electricity and whatever else has a price.</summary>
    public Design Whole { get; }

    public IReadOnlyList<Branch> Closed { get; }

    /// <summary>0 in the designs that it holds for, and at least 1 in all others.</summary>
    public Linear Otherwise { get; }

    /// <summary>The same for two failures of one design that leave the same.</summary>
    public string Remains { get; }

    /// <summary>How long the tripped nodes are out.</summary>
    public double TrippedHours => Fault.Tripped.Count == 0 ? 0 : Math.Min(Intact.Network.SwitchingHours, Failure.RepairHours ?? double.PositiveInfinity);

    /// <summary>Whether the trip alone interrupts a node's customers.</summary>
    public bool Interrupts(string node) => TrippedHours > MomentaryHours && Fault.Tripped.Contains(node);

    /// <summary>How much of what the plan hands over goes with the failure. The unit that fails is one that was running.</summary>
    public double Lost(Handover key, double handed) => key == weakened && handed > Tolerance.Zero ? Math.Min(unitKw, handed) : 0;

    private static OrderedDictionary<string, T> Map<T>(IEnumerable<KeyValuePair<string, T>> map, Func<string, T, T> change) =>
        new(map.Select(entry => KeyValuePair.Create(entry.Key, change(entry.Key, entry.Value))));

    private bool Counts(string carrier) => carrier == Carrier.Electricity || Intact.Nodes.Values.Any(node => node.LostLoadPerKwh.GetValueOrDefault(carrier) > 0);

    private Site Left(Fault fault, List<Asset> left, bool losesFuel)
    {
        var there = left.Where(asset => !asset.IsAbsent).Select(asset => (asset.Node, asset.Name)).ToHashSet();
        return Intact with
        {
            Network = fault.After(),
            Grid = [.. fault.Grid.Select(grid => grid with { Tariff = null })],
            Fuels = losesFuel ? Intact.Fuels : Map(Intact.Fuels, (_, fuel) => fuel with { AvailableInOutage = true }),
            Nodes = Map(Intact.Nodes, (name, node) => node with
            {
                Existing = new OrderedDictionary<string, Existing>(node.Existing.Where(each => there.Contains((name, each.Key)))),
                Candidates = new OrderedDictionary<string, Candidate>(node.Candidates.Where(each => there.Contains((name, each.Key)))),
            }),
        };
    }
}
