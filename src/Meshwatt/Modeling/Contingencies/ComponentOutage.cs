using System.Collections.Concurrent;
using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>The loss of one connection, branch or unit.</summary>
internal sealed class ComponentOutage : Contingency
{
    private readonly Design design;
    private readonly Topology topology;
    private readonly Asset? asset;
    private readonly Linear firmKw = 0;
    private readonly List<Linear> units = [];
    private readonly Branch? faulted;
    private readonly ConcurrentDictionary<string, PostFaultState> byTopology = [];
    private readonly ConcurrentDictionary<string, PostFaultState> distinct = [];

    private ComponentOutage(Design design, Topology topology, Failure failure, Asset? asset, bool countsRates)
    {
        (this.design, this.topology, Failure, this.asset) = (design, topology, failure, asset);
        faulted = failure.Kind is FailureKind.Grid or FailureKind.Unit
            ? null
            : design.Site.Network.Branches.First(branch => branch.Name == failure.Name);
        if (asset is not null)
        {
            firmKw = Failure.UnitKwOf(asset.Technology) is { } unit ? FailingUnits.FirmKw(design, asset, unit) : 0;
            units = countsRates && failure.IsRated ? FailingUnits.Each(design, asset) : [];
        }
    }

    public Failure Failure { get; }

    public override IEnumerable<Linear> Uses => units.Append(firmKw);

    /// <param name="design">The design.</param>
    /// <param name="which">The failures that matter.</param>
    /// <param name="countsRates">Whether their rates matter.</param>
    public static List<ComponentOutage> Of(Design design, Func<Failure, bool> which, bool countsRates)
    {
        var assets = design.Assets.Where(asset => !asset.IsAbsent).ToDictionary(asset => (asset.Node, asset.Name));
        var topology = new Topology(design.Site);
        return
        [
            .. from failure in Failure.All(design.Site).Where(which)
            let asset = assets.GetValueOrDefault((failure.Node, failure.Name))
            where failure.Kind != FailureKind.Unit || asset is not null
            select new ComponentOutage(design, topology, failure, asset, countsRates),
        ];
    }

    /// <summary>Whether the grid serves every load with only the branches that all designs have, so that no unit's loss matters.</summary>
    public static bool GridServesAll(Design design)
    {
        var nothing = new Failure(FailureKind.Unit, "", 0, null);
        var isThere = IsThere(design, decision => decision.IsConstant ? decision.Constant(0) : 0);
        var state = new PostFaultState(design, nothing, new(new(design.Site), nothing, isThere, []), null, 0, isThere);
        return !state.DeEnergisesLoad
            && !state.SystemFor(LoadScope.All).NeedsDispatch
            && !state.SystemFor(LoadScope.Critical).NeedsDispatch;
    }

    public override PostFaultState? StateAt(OperatingPoint point)
    {
        var isAbsent = faulted is not null && design.Branches[faulted.Name] is { } choice && point.Value(choice.IsThere) <= 0.5;
        return isAbsent ? null : byTopology.GetOrAdd(point.Topology, _ => Analyse(IsThere(design, point.Value)));
    }

    /// <summary>How many like things can fail, and what is at least 1 in every design that has fewer.</summary>
    public (int Count, Linear Fewer) CountAt(OperatingPoint point)
    {
        var there = units.FindAll(unit => point.Value(unit) > 0.5);
        return (asset is null ? 1 : there.Count, Linear.Sum(there.Distinct().Select(unit => 1 - unit)));
    }

    /// <summary>Whether a branch is built and not replaced.</summary>
    private static Func<Branch, bool> IsThere(Design design, Func<Linear, double> value)
    {
        var branches = design.Site.Network.Branches;
        var absent = branches
            .Where(branch =>
                design.Branches[branch.Name] is { } choice
                    ? value(choice.IsThere) <= 0.5
                    : branch is { IsCandidate: true, Choice: not { Built: true } }
            )
            .Select(branch => branch.Name)
            .Concat(branches.Where(branch => branch.Choice is { Built: true }).Select(branch => branch.Replaces).OfType<string>())
            .ToHashSet();
        return branch => !absent.Contains(branch.Name);
    }

    /// <summary>Topologies that differ only where the fault does not reach share one state.</summary>
    private PostFaultState Analyse(Func<Branch, bool> isThere)
    {
        var fault = new Fault(topology, Failure, isThere, design.Formers.Select(former => former.Node));
        string[] signature =
        [
            fault.Remains,
            .. fault.Dead.Order(StringComparer.Ordinal),
            "",
            .. fault.Tripped.Order(StringComparer.Ordinal),
            "",
            .. fault.Absent.Select(branch => branch.Name),
            .. fault.Conditions.SelectMany(condition => condition.Branches.Prepend($"{condition.IsThere}")),
        ];
        return distinct.GetOrAdd(string.Join('\n', signature), _ => new(design, Failure, fault, asset, firmKw, isThere));
    }
}
