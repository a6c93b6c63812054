using Meshwatt.Domain;
using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Common;
using Meshwatt.Results;

namespace Meshwatt.Reports.Diagrams;

/// <summary>Every voltage and flow, step by step, from the exact AC power flow of a dispatch.</summary>
/// <param name="Days">Which of the dispatch's days the series hold, end to end.</param>
/// <param name="Voltages">By bus, per unit; 0 where it has no supply.</param>
/// <param name="Flows">By branch, the kVA or kW that its rating limits; negative where power runs toward its <c>from</c> end.</param>
internal sealed record NetworkStates(
    IReadOnlyList<int> Days,
    IReadOnlyDictionary<string, IReadOnlyList<double>> Voltages,
    IReadOnlyDictionary<string, IReadOnlyList<double>> Flows
)
{
    /// <summary>A page holds about this many values, which take 2.7 MB.</summary>
    private const int MostValues = 1_000_000;

    public static NetworkStates Of(StudyResult result, Dispatch dispatch, int mostValues = MostValues)
    {
        var (site, days) = (result.Site, DispatchSection.Days(dispatch.Schedule).ToList());
        var kept = Kept(result, dispatch.Schedule, days, mostValues);
        int[] steps = [.. kept.SelectMany(day => Enumerable.Range(days[day].First, days[day].Count))];
        var pipes = new Dictionary<string, IReadOnlyList<double>>();
        foreach (var pipe in site.Network.Pipes)
        {
            if (PipeFlow(pipe, dispatch) is { } kw)
            {
                pipes[pipe.Name] = Array.ConvertAll(steps, step => kw[step]);
            }
        }

        if (site.IsPooled(Carrier.Electricity))
        {
            return new(kept, new Dictionary<string, IReadOnlyList<double>>(), pipes);
        }

        var exact = NetworkAnalysis.Flows(
            result,
            kept.Count == days.Count ? null : [.. kept.Select(day => (days[day].First, days[day].Count))]
        );
        return new(kept, exact.Voltages, exact.Flows.Concat(pipes).ToDictionary());
    }

    /// <summary>What enters at the sending end. Null for a pipe that is not in use.</summary>
    public static double[]? PipeFlow(Pipe pipe, Dispatch dispatch)
    {
        IReadOnlyList<double>? At(string node) =>
            dispatch.Values.GetValueOrDefault(new(Element.Pipe, node, pipe.Name, Quantity.Injection, pipe.Carries));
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
