using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.PowerFlow.Checking;

/// <summary>
/// Chooses each island's slack buses, step by step, and solves its power flow. One instance serves any number of threads.
/// </summary>
internal sealed class ExactFlows
{
    /// <summary>Less than this many kW is the optimiser's rounding, and does not make an island live.</summary>
    private const double NoPower = 1e-5;

    private readonly Site site;
    private readonly Part[] parts;

    public ExactFlows(Site site)
    {
        this.site = site;
        Circuit = new(site);
        parts = [.. Island.Split(Circuit).Select(PartOf)];
    }

    public Circuit Circuit { get; }

    public ControlMemory Memory { get; init; }

    /// <summary>Further steps of the horizon in which controls start from their stated positions.</summary>
    public IReadOnlyCollection<int> FreshStarts { get; init; } = [];

    /// <summary>The largest equipment that can hold the voltage of the island around a bus.</summary>
    public PlannedSize? FormingSource(IReadOnlyList<PlannedSize> sizes, int bus) =>
        sizes
            .Where(size =>
                size.Kw > NoPower
                && site.Technologies[size.Technology].FormsGrid
                && Circuit.Islands[Circuit.BusOf(size.Node)] == Circuit.Islands[bus]
            )
            .MaxBy(size => size.Kw);

    /// <summary>Every live island in every step, in the order of time.</summary>
    public IEnumerable<IslandFlow> Solve(IReadOnlyList<PlannedSize> sizes, Schedule schedule, BusPowers powers)
    {
        var forming = Array.ConvertAll(parts, part =>
            FormingSource(sizes, part.Island.Buses[0]) is { } source
                ? Array.IndexOf(part.Names, Circuit.Buses[Circuit.BusOf(source.Node)])
                : (int?)null
        );
        var days = Memory == ControlMemory.WithinDays ? schedule.Timeline.Days.Select(day => day.First) : [];
        var (fresh, before) = (days.Concat(FreshStarts).ToHashSet(), new int[]?[parts.Length]);
        for (var step = 0; step < schedule.Steps.Count; step++)
        {
            var follows = step > 0 && schedule.Steps[step] == schedule.Steps[step - 1] + 1 && !fresh.Contains(schedule.Steps[step]);
            for (var i = 0; i < parts.Length; i++)
            {
                var start =
                    Memory == ControlMemory.Recorded ? parts[i].Controls.Recorded(powers, step)
                    : follows ? before[i]
                    : null;
                var flow = Solve(parts[i], forming[i], powers, step, schedule.Steps[step], start);
                before[i] = flow?.Solution is null ? null : [.. flow.Controls.Select(control => control.Position)];
                if (flow is not null)
                {
                    yield return flow;
                }
            }
        }
    }

    /// <summary>
    /// The islands that a grid feeds in one step, with further kW put in at each bus. Controls start from where the dispatch has them.
    /// </summary>
    public IEnumerable<IslandFlow> SolveWith(double[] addedKw, Schedule schedule, BusPowers powers, int step, Func<Island, bool> which) =>
        parts
            .Where(part =>
                which(part.Island) && Array.Exists(part.Connections, connection => connection.Grid.Available[schedule.Steps[step]] > 0)
            )
            .Select(part => Solve(part, null, powers, step, schedule.Steps[step], part.Controls.Recorded(powers, step), addedKw)!);

    private Part PartOf(Island island)
    {
        int[] buses = [.. island.Buses];
        var connections = site.Grid.Select(grid => new Connection(grid, Array.IndexOf(buses, Circuit.BusOf(grid.Node))));
        var regulators = site.Network.Injections.ToLookup(injection => Circuit.BusOf(injection.Node), injection => injection.Voltage);
        double[] regulated = [.. buses.Select(bus => regulators[bus].Max() ?? 0)];
        string[] names = [.. buses.Select(bus => Circuit.Buses[bus])];
        var controls = new IslandControls(new(site, Circuit, island), names);
        return new(island, names, controls, [.. connections.Where(each => each.Bus >= 0)], regulated.Max() > 0 ? regulated : null);
    }

    private IslandFlow? Solve(Part part, int? forming, BusPowers powers, int step, int horizonStep, int[]? start, double[]? addedKw = null)
    {
        var buses = part.Island.Buses;
        var (power, held) = (new Complex[buses.Count], new double[buses.Count]);
        var (load, largest, mostGiven) = (0.0, 0, 0.0);
        for (var bus = 0; bus < buses.Count; bus++)
        {
            (power[bus], var taken, var given) = powers.At(buses[bus], step);
            power[bus] += addedKw?[buses[bus]] ?? 0;
            load += taken;
            (largest, mostGiven) = given > mostGiven ? (bus, given) : (largest, mostGiven);
        }

        var feeding = Array.FindAll(part.Connections, connection => connection.Grid.Available[horizonStep] > 0);
        foreach (var (grid, bus) in feeding)
        {
            held[bus] = held[bus] > 0 ? held[bus] : grid.Voltage;
        }

        var own = forming ?? largest;
        if (feeding.Length == 0)
        {
            if (load <= NoPower && mostGiven <= NoPower && Array.TrueForAll(power, net => net.Magnitude <= NoPower))
            {
                return null;
            }

            held[own] = powers.PlannedVoltage(buses[own], step) ?? 1;
        }

        // Injections trip without a grid, and at a connection's own bus the utility holds the voltage.
        double[]? regulated =
            feeding.Length > 0 && part.Regulated is { } voltages
                ? [.. voltages.Select((voltage, bus) => held[bus] > 0 ? 0 : voltage)]
                : null;
        FlowSolution? Flow(NewtonRaphson network) => network.Solve(power, held, regulated);
        var sources = Array.ConvertAll(feeding, connection => connection.Bus);
        var settled = part.Controls.Flow.Settle(start, horizonStep, sources, Flow);
        var solution = settled.Solution;
        var controls = solution is null ? [] : part.Controls.States(settled, powers, step, sources);
        if (Memory == ControlMemory.WithinDays)
        {
            controls = part.Controls.Judged(controls, part.Controls.Recorded(powers, step), horizonStep, sources, Flow);
        }

        var planned = Array.ConvertAll(feeding, connection => powers.Import(buses[connection.Bus], connection.Grid.Name, step));
        ConnectionFlow FlowAt(Connection connection, int i)
        {
            var slack = Share(feeding, planned, i) * solution!.Slack[connection.Bus];
            return new(connection.Grid, planned[i], planned[i] + slack);
        }

        var connections = solution is null ? [] : feeding.Select(FlowAt).ToArray();
        var reference = feeding.Length > 0 ? feeding[0].Grid.Name : part.Names[own];
        return new(step, settled.Island, part.Names, reference, load, solution, connections)
        {
            Controls = controls,
            IsFreshStart = start is null,
        };
    }

    /// <summary>
    /// Physics does not divide a bus's slack among connections at that same bus: they share as planned, else by rating, else equally.
    /// </summary>
    private static double Share(Connection[] feeding, Complex[] planned, int which)
    {
        if (feeding.Length == 1)
        {
            return 1;
        }

        int[] together = [.. Enumerable.Range(0, feeding.Length).Where(i => feeding[i].Bus == feeding[which].Bus)];
        return By(i => planned[i].Magnitude)
            ?? By(i => feeding[i].Grid.Kva ?? feeding[i].Grid.ImportLimitKw ?? double.NaN)
            ?? 1.0 / together.Length;

        double? By(Func<int, double> weight) => together.Sum(weight) is > NoPower and var total ? weight(which) / total : null;
    }

    private sealed record Connection(GridConnection Grid, int Bus);

    private sealed record Part(Island Island, string[] Names, IslandControls Controls, Connection[] Connections, double[]? Regulated);
}
