using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.PowerFlow.Checking;

/// <summary>Holds an exact power flow against the site's limits, and against the plan.</summary>
internal static class AcLimits
{
    public const double ToleranceKw = 0.001;

    private const double ShareOfLosses = 0.03;
    private const double ShareOfLoad = 0.0001;
    private const double ConnectionShareOfLoad = 0.01;

    /// <summary>What a branch's rating limits at its worse end: its apparent power, or its current as kVA at 1 pu.</summary>
    public static double LoadingKva(CircuitBranch branch, BranchFlow flow, FlowSolution solution) =>
        branch.LimitsCurrent
            ? Math.Max(
                flow.AtFrom.Magnitude / solution.Voltages[branch.From].Magnitude,
                flow.AtTo.Magnitude / solution.Voltages[branch.To].Magnitude
            )
            : flow.Kva;

    public static IEnumerable<AcViolation> Broken(Site site, IslandFlow flow)
    {
        if (flow.Solution is not { } solution)
        {
            yield return new(AcLimit.NoSolution, flow.Step, flow.Reference, flow.LoadKw);
            yield break;
        }

        var (band, hasNetwork) = (site.Network.Voltage, !site.IsPooled(Carrier.Electricity));
        for (var bus = 0; hasNetwork && bus < flow.Buses.Count; bus++)
        {
            var voltage = solution.Voltages[bus].Magnitude;
            var excess = Math.Max(band.Min - voltage, voltage - band.Max);
            if (excess > AcReport.Tolerance)
            {
                yield return new(voltage < band.Min ? AcLimit.LowVoltage : AcLimit.HighVoltage, flow.Step, flow.Buses[bus], excess);
            }
        }

        for (var i = 0; i < solution.Branches.Count; i++)
        {
            var branch = flow.Island.Branches[i];
            if (Beyond(LoadingKva(branch, solution.Branches[i], solution), branch.Kva) is { } kva)
            {
                yield return new(AcLimit.BranchLoading, flow.Step, branch.Name, kva / branch.Kva!.Value);
            }
        }

        foreach (var (grid, _, exact) in flow.Connections)
        {
            if (Beyond(exact.Magnitude, grid.Kva) is { } kva)
            {
                yield return new(AcLimit.GridLoading, flow.Step, grid.Name, kva / grid.Kva!.Value);
            }

            if (Beyond(exact.Real, grid.ImportLimitKw) is { } import)
            {
                yield return new(AcLimit.GridImport, flow.Step, grid.Name, import);
            }

            if (Beyond(-exact.Real, grid.ExportLimitKw) is { } export)
            {
                yield return new(AcLimit.GridExport, flow.Step, grid.Name, export);
            }
        }
    }

    /// <summary>Where the slack buses must give other power than planned. Only the <c>ac</c> model claims to know the losses.</summary>
    public static IEnumerable<AcViolation> Imbalances(Site site, IslandFlow flow)
    {
        if (flow.Solution is not { } solution || site.Network.Model != NetworkModel.Ac || site.IsPooled(Carrier.Electricity))
        {
            yield break;
        }

        var allowed = (ShareOfLosses * solution.LossKw) + (ShareOfLoad * flow.LoadKw) + ToleranceKw;
        var total = Math.Abs(solution.Slack.Sum(power => power.Real)) - allowed;
        if (total > 0)
        {
            yield return new(AcLimit.Imbalance, flow.Step, flow.Reference, total);
            yield break;
        }

        // One connection may have to cover the whole error in the losses, so it is never held tighter than the island.
        var allowedEach = Math.Max(allowed, ConnectionShareOfLoad * flow.LoadKw);
        foreach (var (grid, planned, exact) in flow.Connections)
        {
            var excess = Math.Abs(exact.Real - planned.Real) - allowedEach;
            if (excess > 0)
            {
                yield return new(AcLimit.Imbalance, flow.Step, grid.Name, excess);
            }
        }
    }

    /// <summary>
    /// Where the plan has a control at a position at which it cannot rest. Only the <c>ac</c> model claims to know the positions.
    /// </summary>
    public static IEnumerable<AcViolation> RefusedPositions(Site site, IslandFlow flow) =>
        from control in flow.Controls
        where control.IsRefused && site.Network.Model == NetworkModel.Ac && !site.IsPooled(Carrier.Electricity)
        select new AcViolation(AcLimit.Control, flow.Step, control.Name, Math.Abs(control.Planned!.Value - control.Position));

    /// <summary>How far a value passes its limit; null where that is within the tolerance.</summary>
    public static double? Beyond(double value, double? limit) =>
        value > (limit * (1 + AcReport.Tolerance)) + ToleranceKw ? value - limit : null;
}
