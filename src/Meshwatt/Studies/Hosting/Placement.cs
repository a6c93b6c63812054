using Meshwatt.Optimization;
using Meshwatt.Optimization.Mip;
using Meshwatt.Results;

namespace Meshwatt.Studies.Hosting;

/// <summary>
/// Moves PV among the sites so that the total grows. Each round takes the slopes of the exact power flow, lets a linear programme choose a
/// move,
/// and keeps it only if the exact flow confirms a larger total. The result is feasible and locally best, but comes with no bound.
/// </summary>
/// <param name="headroom">The limits.</param>
/// <param name="growth">Finds the most PV in given shares.</param>
/// <param name="alone">By bus, what each site takes alone, which scales its moves.</param>
/// <param name="budget">Ends the search early.</param>
internal sealed class Placement(Headroom headroom, Growth growth, IReadOnlyList<(int Bus, double Kw)> alone, Budget budget)
{
    private const int MostRounds = 60;
    private const double FirstReach = 0.25;
    private const double LeastReach = 1e-3;
    private const double LeastGain = 1e-4;

    /// <summary>Slopes are taken over this share of what a site takes alone.</summary>
    private const double Nudge = 1e-4;

    /// <summary>The best shares that are found from the given ones, and the amount that they allow.</summary>
    public (double[] Shares, HostingCapacity Capacity) Improve(double[] shares, HostingCapacity start)
    {
        var best = (Shares: shares, Capacity: start);
        for (var known = -1; known < growth.Steps.Count && alone.Count > 1 && !budget.IsSpent; )
        {
            known = growth.Steps.Count;
            var (moved, kw) = Climb(best.Shares, best.Capacity.Kw!.Value);
            if (growth.Largest(moved, kw) is { IsProved: true, Kw: not null } proved && proved.Kw > best.Capacity.Kw)
            {
                best = (moved, proved);
            }
        }

        return best;
    }

    private (double[] Shares, double Kw) Climb(double[] shares, double total)
    {
        List<(double Room, double[] Slopes)>? limits = null;
        var reach = FirstReach;
        for (var round = 0; round < MostRounds && reach > LeastReach && !budget.IsSpent; round++)
        {
            var kw = Growth.Times(shares, total);
            if (Move(kw, limits ??= Slopes(kw), reach) is not { } moved || moved.Sum() is var hoped && hoped <= (1 + LeastGain) * total)
            {
                break;
            }

            var trial = Growth.Times(moved, 1 / hoped);
            if (growth.LargestOnSteps(trial, hoped).Kw is { } reached && reached > total)
            {
                (reach, shares, total, limits) = (reached - total > (hoped - total) / 2 ? reach : reach / 2, trial, reached, null);
            }
            else
            {
                reach /= 2;
            }
        }

        return (shares, total);
    }

    /// <summary>
    /// For each limit in each known step, the room that is left, and how much of it each site uses by growing its own size.
    /// </summary>
    private List<(double Room, double[] Slopes)> Slopes(double[] kw)
    {
        var limits = new List<(double, double[])>();
        foreach (var step in growth.Steps)
        {
            foreach (var island in alone.Index().GroupBy(site => headroom.Circuit.Islands[site.Item.Bus]))
            {
                var now = headroom.Beyond(kw, step, island.Key) ?? [];
                var slopes = Array.ConvertAll(now, _ => new double[alone.Count]);
                foreach (var (i, (bus, size)) in island.TakeWhile(_ => !budget.IsSpent))
                {
                    // Downward, since the way up may have no solution.
                    double[] nudged = [.. kw];
                    nudged[bus] -= Nudge * size;
                    foreach (var (limit, then) in (headroom.Beyond(nudged, step, island.Key) ?? now).Take(now.Length).Index())
                    {
                        slopes[limit][i] = (now[limit] - then) / Nudge;
                    }
                }

                limits.AddRange(now.Zip(slopes, (beyond, slope) => (Math.Max(0, -beyond), slope)));
            }
        }

        return limits;
    }

    private double[]? Move(double[] kw, List<(double Room, double[] Slopes)> limits, double reach)
    {
        var problem = new Problem();
        var block = problem.AddBlock("hosting", 1);
        Linear[] moves = [.. alone.Select(site => block.Variable(new("move"), Math.Max(-reach, -kw[site.Bus] / site.Kw), reach))];
        block.Minimise(-Linear.Sum(moves.Zip(alone, (move, site) => site.Kw * move)));
        foreach (var (room, slopes) in limits.Where(limit => reach * limit.Slopes.Sum(Math.Abs) > limit.Room + Tolerance.Zero))
        {
            block.Require(
                new("limit"),
                Linear.Sum(moves.Zip(slopes, (move, slope) => Math.Abs(slope) > Tolerance.Zero ? slope * move : 0)) <= room
            );
        }

        if (MonolithicSolver.Solve(problem, new(0, budget)).Best is not { } best)
        {
            return null;
        }

        double[] moved = [.. kw];
        foreach (var (move, (bus, size)) in moves.Zip(alone))
        {
            moved[bus] = Math.Max(0, kw[bus] + (size * best.Points[0][move, 0]));
        }

        return moved;
    }
}
