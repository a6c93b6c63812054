using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>A design after the loss of one connection, branch or unit, with the fault isolated and the ties closed.</summary>
internal sealed class PostFaultState : PostContingencyState
{
    private readonly SystemReducer reducer;

    /// <param name="intact">The design.</param>
    /// <param name="failure">What fails.</param>
    /// <param name="fault">What that does to the network.</param>
    /// <param name="failed">The equipment that fails, if any does.</param>
    /// <param name="firmKw">What is left of it.</param>
    /// <param name="isThere">Whether a branch is built and not replaced.</param>
    public PostFaultState(Design intact, Failure failure, Fault fault, Asset? failed, Linear firmKw, Func<Branch, bool> isThere)
        : base(intact)
    {
        (Failure, Fault, Key) = (failure, fault, failed is null ? fault.Remains : failure.Title);
        Closed = [.. fault.Ties.Where(isThere)];
        var branches = Intact.Network.Branches.ToDictionary(branch => branch.Name);
        Linear IsMet(TopologyCondition condition) =>
            Linear.Sum(condition.Branches.Select(name => intact.Branches[name]?.IsThere ?? (isThere(branches[name]) ? 1 : 0)));
        var conditions = fault.Conditions.DistinctBy(condition => (condition.IsThere, string.Join('\n', condition.Branches)));
        TopologyMismatch = Linear.Sum(conditions.Select(condition => condition.IsThere ? 1 - IsMet(condition) : IsMet(condition)));
        if (failed?.Fitness * failed?.Technology.UnitKw is > 0 and var unitKw)
        {
            LostUnit = new(new(StateKind.RunningKw, failed!.Node, failed.Name), unitKw, intact.Problem.UpperBoundOf(failed.Kw));
        }

        var left = intact
            .Assets.Where(asset => !(asset.Technology.GivesElectricity && fault.Dead.Contains(asset.Node)))
            .Select(asset => ReferenceEquals(asset, failed) ? asset with { NewKw = firmKw, NewKwh = 0, Kept = 0 } : asset)
            .Where(asset => !asset.IsAbsent);
        bool IsFirm(CircuitBranch branch) =>
            intact.Branches[branch.Name] is not { } choice
            || (isThere(branches[branch.Name]) && !choice.IsSized && branch is { Kva: not null, IsRatingIgnored: false });
        reducer = new(intact, failure, fault, [.. left], IsFirm);
        Interrupted =
        [
            .. from node in Intact.Nodes
            where IsDeEnergised(node.Key) || IsTripped(node.Key)
            where node.Value.CustomerCount > 0 || node.Value.Loads.ContainsKey(Carrier.Electricity)
            select node,
        ];
    }

    public Failure Failure { get; }

    public Fault Fault { get; }

    /// <summary>The ties that close.</summary>
    public IReadOnlyList<Branch> Closed { get; }

    public override string Key { get; }

    public override bool KeepsGrid => true;

    public override double SwitchingHours =>
        Fault.Tripped.Count == 0 ? 0 : Math.Min(Intact.Network.SwitchingHours, Failure.RepairHours ?? double.PositiveInfinity);

    public override bool IsTripped(string node) => Fault.Tripped.Contains(node);

    public override bool IsDeEnergised(string node) => reducer.DeEnergised.Contains(node);

    public override ReducedSystem SystemFor(LoadScope scope) => scope == LoadScope.All ? reducer.All : reducer.Critical;

    /// <summary>The critical load with all of the network, whose flows can be checked.</summary>
    public ReducedSystem Unreduced() => reducer.Unreduced(LoadScope.Critical);
}
