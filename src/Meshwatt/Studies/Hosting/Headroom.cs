using Meshwatt.Domain;
using Meshwatt.PowerFlow;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;

namespace Meshwatt.Studies.Hosting;

/// <summary>
/// How far the exact power flow is from each limit with new PV, given as the kW at each bus. A limit that is broken without it
/// counts only where the PV makes it worse. One instance serves any number of threads.
/// </summary>
internal sealed class Headroom
{
    /// <summary>A bus that is held at the edge of the band is inside it.</summary>
    private const double Rounding = 1e-9;

    private readonly Site site;
    private readonly Schedule schedule;
    private readonly ExactFlows flows;
    private readonly BusPowers powers;
    private readonly double[] sun;
    private readonly Dictionary<(int Step, int Island), (int Limit, double By)[]> broken = [];
    private readonly HashSet<(int Step, int Island)> collapsed = [];

    /// <param name="site">The case.</param>
    /// <param name="dispatch">Everything but the new PV.</param>
    /// <param name="sun">The kW that each new kW gives in each step.</param>
    /// <param name="onFlow">Is called after each flow without new PV, and may end the study.</param>
    public Headroom(Site site, Dispatch dispatch, double[] sun, Action? onFlow = null)
    {
        (this.site, schedule, this.sun, flows) = (site, dispatch.Schedule, sun, new(site) { Memory = ControlMemory.Recorded });
        dispatch = WithPositions(site, dispatch, onFlow);
        powers = new(Circuit, dispatch);
        double[][] inputs = [sun, .. dispatch.Traces.Values, .. site.Grid.Select(grid => schedule.OwnValues(grid.Available))];
        var alike = EqualityComparer<int>.Create(
            (a, b) => Array.TrueForAll(inputs, values => values[a] == values[b]),
            step => inputs.Aggregate(0, (hash, values) => HashCode.Combine(hash, values[step]))
        );
        Steps =
        [
            .. Enumerable
                .Range(0, sun.Length)
                .Where(step => sun[step] > 0 && site.Grid.Any(grid => grid.Available[step] > 0))
                .Distinct(alike),
        ];
        var (none, taken) = (new double[Circuit.Buses.Count], new Dictionary<int, double>());
        foreach (var flow in Steps.SelectMany(step => Flows(none, step, _ => true)))
        {
            onFlow?.Invoke();
            taken[flow.Step] = taken.GetValueOrDefault(flow.Step) + flow.Connections.Sum(connection => connection.Exact.Real);
            if (flow.Solution is null)
            {
                collapsed.Add(Key(flow));
            }
            else if (
                Excesses(flow).Select((each, i) => (i, each.Excess)).Where(each => each.Excess > Rounding).ToArray() is [_, ..] already
            )
            {
                broken[Key(flow)] = already;
            }
        }

        Likeliest =
            Steps.Count == 0 ? [] : [.. new[] { Steps.MaxBy(step => sun[step]), Steps.MinBy(step => taken[step] / sun[step]) }.Distinct()];
    }

    public Circuit Circuit => flows.Circuit;

    /// <summary>The steps with sun and a grid, less those that only repeat another.</summary>
    public IReadOnlyList<int> Steps { get; }

    /// <summary>The step with most sun, and that with least load for its sun.</summary>
    public IReadOnlyList<int> Likeliest { get; }

    /// <summary>The exact flow of the islands that <paramref name="which"/> picks, by their lowest bus.</summary>
    public IEnumerable<IslandFlow> Flows(double[] kw, int step, Func<int, bool> which) =>
        flows.SolveWith(Array.ConvertAll(kw, size => size * sun[step]), schedule, powers, step, island => which(island.Buses[0]));

    public AcSummary NewSummary() => new(site, Circuit, schedule, powers);

    /// <summary>How far each limit of an island is passed, as a share; negative inside it. Null where the flow has no solution.</summary>
    public double[]? Beyond(double[] kw, int step, int island) =>
        Flows(kw, step, each => each == island).FirstOrDefault() is { } flow ? Beyond(flow) : [];

    /// <summary>The limit that is passed by most in a step; null where none is.</summary>
    public (HostingLimit Limit, double Excess)? Worst(double[] kw, int step)
    {
        (HostingLimit Limit, double Excess)? worst = null;
        var withPv = Enumerable.Range(0, kw.Length).Where(bus => kw[bus] > 0).Select(bus => Circuit.Islands[bus]).ToHashSet();
        foreach (var flow in Flows(kw, step, withPv.Contains))
        {
            if (Beyond(flow) is not { } beyond)
            {
                return (new(AcLimit.NoSolution, flow.Reference, step, collapsed.Contains(Key(flow))), double.PositiveInfinity);
            }

            if (beyond.DefaultIfEmpty().Max() is var most && most > (worst?.Excess ?? 0))
            {
                var index = Array.IndexOf(beyond, most);
                var (kind, name, _) = Excesses(flow).ElementAt(index);
                worst = (new(kind, name, step, broken.GetValueOrDefault(Key(flow), []).Any(each => each.Limit == index)), most);
            }
        }

        return worst;
    }

    /// <summary>Adds where the taps and switched shunts are without new PV, which is what they start from with it.</summary>
    private static Dispatch WithPositions(Site site, Dispatch dispatch, Action? onFlow)
    {
        if (!site.Network.HasControls)
        {
            return dispatch;
        }

        var (before, traces) = (new ExactFlows(site) { Memory = ControlMemory.Throughout }, dispatch.Traces.ToDictionary());
        foreach (var flow in before.Solve([], dispatch.Schedule, new(before.Circuit, dispatch)))
        {
            onFlow?.Invoke();
            foreach (var (key, _, position, _) in flow.Controls)
            {
                (traces.TryGetValue(key, out var begun) ? begun : traces[key] = new double[dispatch.Schedule.Steps.Count])[flow.Step] =
                    position;
            }
        }

        return dispatch with
        {
            Traces = traces,
        };
    }

    private static (int, int) Key(IslandFlow flow) => (flow.Step, flow.Island.Buses[0]);

    private double[]? Beyond(IslandFlow flow)
    {
        if (flow.Solution is null || collapsed.Contains(Key(flow)))
        {
            return null;
        }

        double[] beyond = [.. Excesses(flow).Select(each => each.Excess - Rounding)];
        foreach (var (limit, by) in broken.GetValueOrDefault(Key(flow), []))
        {
            beyond[limit] -= by + AcReport.Tolerance;
        }

        return beyond;
    }

    private IEnumerable<(AcLimit Kind, string Name, double Excess)> Excesses(IslandFlow flow)
    {
        var (solution, band, hasNetwork) = (flow.Solution!, site.Network.Voltage, !site.IsPooled(Carrier.Electricity));
        for (var bus = 0; hasNetwork && bus < flow.Buses.Count; bus++)
        {
            var voltage = solution.Voltages[bus].Magnitude;
            yield return (AcLimit.HighVoltage, flow.Buses[bus], voltage - band.Max);
            yield return (AcLimit.LowVoltage, flow.Buses[bus], band.Min - voltage);
        }

        for (var i = 0; i < solution.Branches.Count; i++)
        {
            if (flow.Island.Branches[i] is { Kva: { } kva } branch)
            {
                yield return (AcLimit.BranchLoading, branch.Name, (AcLimits.LoadingKva(branch, solution.Branches[i], solution) / kva) - 1);
            }
        }

        foreach (var (grid, _, exact) in flow.Connections)
        {
            if (grid.Kva is { } kva)
            {
                yield return (AcLimit.GridLoading, grid.Name, (exact.Magnitude / kva) - 1);
            }

            if (grid.ExportLimitKw is { } kw)
            {
                yield return (AcLimit.GridExport, grid.Name, (-exact.Real - kw) / Math.Max(kw, 1));
            }
        }
    }
}
