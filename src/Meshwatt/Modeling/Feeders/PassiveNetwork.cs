using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.PowerFlow;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Feeders;

/// <summary>
/// A network on which nothing is to be decided, as in most baselines. Its exact power flow then takes the place of its model, with the
/// controls where they settle.
/// </summary>
internal sealed class PassiveNetwork(Site site, NetworkReduction reduction)
{
    /// <summary>A bus that is held at the edge of the band is inside it.</summary>
    private const double Rounding = 1e-9;

    private readonly ExactFlows flows = new(site);

    /// <summary>What the grid gives each of its buses in each step; null where a limit is broken, for the model to explain.</summary>
    public Dictionary<int, Complex[]>? Imports(Period period)
    {
        var imports = site
            .Grid.Select(grid => flows.Circuit.BusOf(grid.Node))
            .Distinct()
            .ToDictionary(bus => bus, _ => new Complex[period.Steps]);
        foreach (var flow in Solve(period))
        {
            if (flow.Solution is not { } solution || !KeepsLimits(flow.Island, solution))
            {
                return null;
            }

            foreach (var connection in flow.Connections)
            {
                imports[flows.Circuit.BusOf(connection.Grid.Node)][flow.Step] += connection.Exact;
            }
        }

        return imports;
    }

    public void Write(Period period, FlowTraces traces)
    {
        foreach (var flow in Solve(period))
        {
            traces.Write(flow, flow.Solution!);
        }
    }

    private IEnumerable<IslandFlow> Solve(Period period) => flows.Solve([], period.Schedule, new(reduction.Draws(period)));

    private bool KeepsLimits(Island island, FlowSolution solution)
    {
        var band = reduction.Band;
        for (var bus = 0; bus < island.Buses.Count; bus++)
        {
            var voltage = solution.Voltages[bus];
            var squared = (voltage.Real * voltage.Real) + (voltage.Imaginary * voltage.Imaginary);
            if (squared < band.Low - Rounding || squared > band.High + Rounding)
            {
                return false;
            }
        }

        bool IsOverloaded(CircuitBranch branch, BranchFlow carried) =>
            branch is { IsRatingIgnored: false, Kva: { } rating } && AcLimits.LoadingKva(branch, carried, solution) > rating;
        return !island.Branches.Zip(solution.Branches, IsOverloaded).Contains(true);
    }
}
