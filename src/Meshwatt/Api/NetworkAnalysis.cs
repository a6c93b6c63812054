using Meshwatt.Domain;
using Meshwatt.IO.Cases.Checks;
using Meshwatt.PowerFlow;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>
/// What follows from a site's electric network. A year's flows are too many for a result to hold, so they are solved on request.
/// </summary>
public static class NetworkAnalysis
{
    /// <summary>Solves the exact AC power flow of a plan, a dispatch or a power flow again.</summary>
    /// <param name="result">A result that says how the site runs.</param>
    /// <param name="days">The days to solve, each as its first modelled step and its number of steps; by default every step.</param>
    /// <exception cref="ArgumentException">The result has no dispatch.</exception>
    public static NetworkFlows Flows(StudyResult result, IReadOnlyList<(int First, int Count)>? days = null)
    {
        var (whole, sizes, memory) = result switch
        {
            IOperationResult { Operation: { } dispatch } run => (dispatch, run.Sizes, ControlMemory.WithinDays),
            PowerFlowResult study => (study.Operation, (IReadOnlyList<PlannedSize>)[], ControlMemory.Recorded),
            _ => throw new ArgumentException("The result has no dispatch.", nameof(result)),
        };
        var part = days is null ? whole : Excerpt(whole, days);
        var (voltages, flows) = (new Dictionary<string, double[]>(), new Dictionary<string, double[]>());
        double[] Series(Dictionary<string, double[]> all, string name) =>
            all.TryGetValue(name, out var series) ? series : all[name] = new double[part.Schedule.Steps.Count];
        var exact = new ExactFlows(result.Site) { Memory = memory };
        foreach (var flow in exact.Solve(sizes, part.Schedule, new(exact.Circuit, part)))
        {
            if (flow.Solution is not { } solution)
            {
                continue;
            }

            foreach (var (bus, voltage) in flow.Buses.Zip(solution.Voltages))
            {
                Series(voltages, bus)[flow.Step] = voltage.Magnitude;
            }

            foreach (var (branch, carried) in flow.Island.Branches.Zip(solution.Branches))
            {
                Series(flows, branch.Name)[flow.Step] = Math.CopySign(
                    AcLimits.LoadingKva(branch, carried, solution),
                    carried.AtFrom.Real - carried.AtTo.Real
                );
            }
        }

        return new(ReadOnly(voltages), ReadOnly(flows));
    }

    /// <summary>By line or transformer in service, the kVA that it may carry; null for no limit.</summary>
    public static IReadOnlyDictionary<string, double?> Limits(Site site) =>
        new Circuit(site).Branches.ToDictionary(branch => branch.Name, branch => branch.Kva).AsReadOnly();

    /// <summary>The nodes that use electricity and have no path to any grid connection.</summary>
    public static IReadOnlyList<string> CutOff(Site site) => [.. GridSupply.CutOff(site, withCandidates: false)];

    private static Dispatch Excerpt(Dispatch whole, IReadOnlyList<(int First, int Count)> days)
    {
        var schedule = whole.Schedule;
        var stretches = days.Select(day => new Stretch(schedule.Steps[day.First], day.Count, 1, [schedule.Steps[day.First]]));
        int[] steps = [.. days.SelectMany(day => Enumerable.Range(day.First, day.Count))];
        var traces = whole.Traces.ToDictionary(trace => trace.Key, trace => Array.ConvertAll(steps, step => trace.Value[step]));
        return new(new(schedule.Timeline, [.. stretches], reportsYear: false), traces);
    }

    private static IReadOnlyDictionary<string, IReadOnlyList<double>> ReadOnly(Dictionary<string, double[]> all) =>
        all.ToDictionary(each => each.Key, IReadOnlyList<double> (each) => each.Value.AsReadOnly()).AsReadOnly();
}
