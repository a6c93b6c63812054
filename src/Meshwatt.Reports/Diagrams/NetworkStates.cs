using Meshwatt.Domain;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Common;
using Meshwatt.Results;

namespace Meshwatt.Reports.Diagrams;

/// <summary>Every voltage and flow, step by step, from the exact AC power flow of a dispatch.</summary>
/// <param name="Days">Which of the dispatch's days the series hold, end to end.</param>
/// <param name="Voltages">By bus, per unit; 0 where it has no supply.</param>
/// <param name="Flows">By branch, the kVA or kW that its rating limits; negative where power runs toward its <c>from</c> end.</param>
internal sealed record NetworkStates(IReadOnlyList<int> Days, Dictionary<string, double[]> Voltages, Dictionary<string, double[]> Flows)
{
    /// <summary>A page holds about this many values, which take 2.7 MB.</summary>
    private const int MostValues = 1_000_000;

    public static NetworkStates Of(StudyResult result, Dispatch dispatch, int mostValues = MostValues)
    {
        var (site, days) = (result.Site, DispatchSection.Days(dispatch.Schedule).ToList());
        var kept = Kept(result, dispatch.Schedule, days, mostValues);
        int[] steps = [.. kept.SelectMany(day => Enumerable.Range(days[day].First, days[day].Count))];
        var states = new NetworkStates(kept, [], []);
        double[] Series(Dictionary<string, double[]> all, string name) =>
            all.TryGetValue(name, out var series) ? series : all[name] = new double[steps.Length];
        foreach (var pipe in site.Network.Pipes)
        {
            if (PipeFlow(pipe, dispatch) is { } kw)
            {
                states.Flows[pipe.Name] = Array.ConvertAll(steps, step => kw[step]);
            }
        }

        if (site.IsPooled(Carrier.Electricity))
        {
            return states;
        }

        var part =
            kept.Count == days.Count
                ? dispatch
                : new Dispatch(
                    new(
                        dispatch.Schedule.Timeline,
                        [
                            .. kept.Select(day => dispatch.Schedule.Steps[days[day].First])
                                .Zip(kept, (first, day) => new Stretch(first, days[day].Count, 1, [first])),
                        ],
                        reportsYear: false
                    ),
                    dispatch.Traces.ToDictionary(trace => trace.Key, trace => Array.ConvertAll(steps, step => trace.Value[step]))
                );
        var exact = new ExactFlows(site) { Memory = result is PowerFlowResult ? ControlMemory.Recorded : ControlMemory.WithinDays };
        foreach (var flow in exact.Solve(result.Sizes, part.Schedule, new(exact.Circuit, part)))
        {
            if (flow.Solution is not { } solution)
            {
                continue;
            }

            foreach (var (bus, voltage) in flow.Buses.Zip(solution.Voltages))
            {
                Series(states.Voltages, bus)[flow.Step] = voltage.Magnitude;
            }

            foreach (var (branch, carried) in flow.Island.Branches.Zip(solution.Branches))
            {
                Series(states.Flows, branch.Name)[flow.Step] = Math.CopySign(
                    AcLimits.Duty(branch, carried, solution),
                    carried.AtFrom.Real - carried.AtTo.Real
                );
            }
        }

        return states;
    }

    /// <summary>What enters at the sending end. Null for a pipe that is not in use.</summary>
    public static double[]? PipeFlow(Pipe pipe, Dispatch dispatch)
    {
        double[]? At(string node) =>
            dispatch.Traces.GetValueOrDefault(new(Element.Pipe, node, pipe.Name, Quantity.Injection, pipe.Carries));
        return At(pipe.From)?.Zip(At(pipe.To)!, (from, to) => from <= to ? -from : to).ToArray();
    }

    /// <summary>All days if they fit; otherwise those of the extremes, and others at even intervals.</summary>
    private static List<int> Kept(StudyResult result, Schedule schedule, List<ChartDay> days, int mostValues)
    {
        var values = (double)(result.Site.Nodes.Count + result.Site.Network.Branches.Count()) * schedule.Steps.Count;
        var every = (int)Math.Ceiling(values / mostValues);
        string?[] extremes = result.AcFlow is { } ac
            ?
            [
                ac.Buses.MinBy(bus => bus.MinVoltage)?.MinAt,
                ac.Buses.MaxBy(bus => bus.MaxVoltage)?.MaxAt,
                ac.Branches.MaxBy(branch => branch.MaxLoading ?? 0)?.MaxAt,
            ]
            : [];
        bool HasExtreme(ChartDay day) =>
            Enumerable.Range(day.First, day.Count).Any(step => extremes.Contains(schedule.Timeline.Label(schedule.Steps[step])));
        return [.. Enumerable.Range(0, days.Count).Where(day => day % every == 0 || HasExtreme(days[day]))];
    }
}
