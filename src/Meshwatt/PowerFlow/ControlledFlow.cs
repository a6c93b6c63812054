using System.Collections.Concurrent;
using Meshwatt.Domain;

namespace Meshwatt.PowerFlow;

/// <summary>
/// The power flow of an island whose taps and switched shunts move until they rest. One instance serves any number of threads.
/// </summary>
/// <remarks>
/// Taps act first, from the source outward, and those that are equally far out act together. Shunts then act one at a time, in the order of
/// their names.
/// A control that would bring back an earlier state is hunting, and stays where it is for the rest of the step.
/// </remarks>
internal sealed class ControlledFlow
{
    /// <summary>Networks are kept for the positions that have been met, up to this many buses in all.</summary>
    private const int MostKeptBuses = 100_000;

    /// <summary>Controls that work against each other run to the ends of their ranges in fewer moves than this, for each.</summary>
    private const int MostMoves = 400;

    private readonly Island island;
    private readonly Timeline timeline;
    private readonly NewtonRaphson? uncontrolled;
    private readonly ConcurrentDictionary<string, (Island Island, NewtonRaphson Flow)> networks = [];
    private readonly ConcurrentDictionary<string, int?[]> turns = [];

    public ControlledFlow(Site site, Circuit circuit, Island island)
    {
        (this.island, timeline) = (island, site.Timeline);
        var shunts = island
            .Shunts.Index()
            .Where(each => each.Item.Control is not null)
            .OrderBy(each => each.Item.Label, StringComparer.Ordinal);
        Controls =
        [
            .. island.Branches.Index().Where(each => each.Item.Control is not null).Select(each => new TapRelay(island, each.Index)),
            .. shunts.Select((each, i) => new ShuntRelay(site, circuit, island, each.Index, island.Branches.Count + i)),
        ];
        uncontrolled = Controls.Count == 0 ? new(island) : null;
    }

    public IReadOnlyList<LocalControl> Controls { get; }

    /// <summary>Moves the controls until they rest, or the network has no solution.</summary>
    /// <param name="start">Their positions before the step; null for those that the case states.</param>
    /// <param name="step">The step of the horizon.</param>
    /// <param name="feeding">The buses that a grid holds.</param>
    /// <param name="solve">Solves the step's power flow on a network.</param>
    public SettledFlow Settle(IReadOnlyList<int>? start, int step, int[] feeding, Func<NewtonRaphson, FlowSolution?> solve)
    {
        if (uncontrolled is not null)
        {
            return new(island, solve(uncontrolled), []);
        }

        var (stated, turn) = (Stated(step), (int?[])[.. Turns(feeding)]);
        int[] positions = [.. stated.Select((position, i) => turn[i] is null || start is null ? position : start[i])];
        var met = new HashSet<string> { Key(positions) };
        while (true)
        {
            var (network, flow) = At(positions);
            var solution = solve(flow);
            if (solution is null || met.Count > MostMoves * Controls.Count || Move(solution) is not { } moved)
            {
                return new(network, solution, positions);
            }

            positions = moved;
        }

        int[]? Move(FlowSolution solution)
        {
            var wanted = Wanted(positions, solution, stated, turn, 0);
            var restless = Enumerable.Range(0, wanted.Length).Where(i => wanted[i] != positions[i]);
            foreach (var together in restless.GroupBy(i => turn[i]).OrderBy(each => each.Key))
            {
                int[] next = [.. positions.Select((position, i) => turn[i] == together.Key ? wanted[i] : position)];
                if (met.Add(Key(next)))
                {
                    return next;
                }

                together.ToList().ForEach(i => turn[i] = null);
            }

            return null;
        }
    }

    /// <summary>
    /// For each control, whether it would stay at the given position, with the taps' bands wider by <paramref name="slack"/>.
    /// </summary>
    public bool[] Rests(int[] positions, int step, int[] feeding, Func<NewtonRaphson, FlowSolution?> solve, double slack)
    {
        var (stated, turn) = (Stated(step), Turns(feeding));
        var wanted = solve(At(positions).Flow) is { } solution ? Wanted(positions, solution, stated, turn, slack) : null;
        return [.. positions.Select((position, i) => position == (turn[i] is null ? stated[i] : wanted?[i]))];
    }

    /// <summary>Whether a control has anything to act on.</summary>
    public bool Acts(int control, int[] feeding) => Turns(feeding)[control] is not null;

    private static string Key(int[] numbers) => string.Join(' ', numbers);

    private int[] Stated(int step) => [.. Controls.Select(control => control.Stated(timeline, step))];

    private int?[] Turns(int[] feeding) => turns.GetOrAdd(Key(feeding), _ => [.. Controls.Select(control => control.Turn(feeding))]);

    private int[] Wanted(int[] positions, FlowSolution solution, int[] stated, int?[] turn, double slack) =>
        [.. positions.Select((position, i) => turn[i] is null ? position : Controls[i].Next(position, solution, stated[i], slack))];

    private (Island Island, NewtonRaphson Flow) At(int[] positions) => networks.GetOrAdd(Key(positions), _ =>
        {
            if (networks.Count * island.Buses.Count > MostKeptBuses)
            {
                networks.Clear();
            }

            var (branches, shunts) = (island.Branches.ToArray(), island.Shunts.ToArray());
            foreach (var (control, position) in Controls.Zip(positions))
            {
                if (control is TapRelay tap)
                {
                    branches[tap.Branch] = tap.Unit.AtPosition(position);
                }
                else if (control is ShuntRelay relay)
                {
                    shunts[relay.Index] = relay.Shunt with { Takes = position * relay.Shunt.Takes };
                }
            }

            var network = island with { Branches = branches, Shunts = shunts };
            return (network, new NewtonRaphson(network));
        });
}

/// <summary>An island with its controls at rest.</summary>
/// <param name="Island">Its branches and shunts at those positions.</param>
/// <param name="Solution">Null where there is none.</param>
/// <param name="Positions">Of each control.</param>
internal sealed record SettledFlow(Island Island, FlowSolution? Solution, int[] Positions);
