using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Contingencies;
using Meshwatt.Modeling.Contingencies.Adequacy;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Results;

namespace Meshwatt.Studies.Reliability;

/// <summary>
/// Finds the steps that a design survives from each start of days in a row. Each start begins from the answer of the one before.
/// </summary>
/// <param name="design">The equipment and the network.</param>
/// <param name="screen">Bounds what it sheds, from each step of the horizon.</param>
/// <param name="planned">The plan's state in each step of the horizon.</param>
/// <param name="longest">The most steps to try.</param>
/// <param name="closeLooks">For how many starts generator sets may be chosen with an eye on the next few steps.</param>
internal sealed class SurvivalSearch(Design design, AdequacyScreen screen, InitialState planned, int longest, int closeLooks)
{
    /// <summary>In kWh: ten times what a plan may leave, so that sizes rounded in a file still pass.</summary>
    private const double Noise = 1e-3;

    /// <summary>The share of an outage's length that is worth choosing the sets anew for. Twice as much is worth a close look.</summary>
    private const double Slack = 0.015;

    /// <summary>Where the earlier choice has long been as good as a new one, a new one is made once in this many starts.</summary>
    private const int LongestInterval = 12;

    private readonly Dictionary<int, OutageWindow> windows = [];
    private readonly StartBatcher batcher = new();
    private readonly int goal = Math.Min(longest, design.Site.Timeline.StepsCovering(design.Site.Goals.IslandHours ?? 0));
    private readonly bool setsAreCoupled = GeneratorSets.AreIn(design) && new OutageWindow(design, 0, 1).SetsAreCoupled;
    private readonly bool isSolvedSingly = screen.LeavesSingleStarts;
    private (int First, int Count) today;
    private int? last;
    private int renewed = int.MaxValue;
    private int interval;
    private int startsToWait;
    private int looks;

    public int[] StepsFrom(Day day)
    {
        today = (day.First, day.Count);
        windows.Clear();
        var steps = Enumerable.Repeat(longest, day.Count).ToArray();
        foreach (
            var start in batcher.Failures(day.Count, (from, to) => !(last < longest) && Passes(from, to, longest, CommitmentEffort.Quick))
        )
        {
            var count = Largest(last ?? longest, longest, each => Passes(start, start, each, CommitmentEffort.Quick));
            last = steps[start] = setsAreCoupled ? LookedAtClosely(start, Renewed(start, count)) : count;
        }

        return steps;
    }

    /// <summary>
    /// The largest number up to <paramref name="most"/> that passes, given that 0 does and that all below a passing one do.
    /// </summary>
    private static int Largest(int guess, int most, Func<int, bool> passes)
    {
        var (passed, failed) = (0, most + 1);
        for (var (next, jump) = (Math.Max(1, Math.Min(guess, most)), 1); failed - passed > 1; jump *= 2)
        {
            (passed, failed, next) = passes(next) ? (next, failed, next + jump) : (passed, next, next - jump);
            next =
                next > passed && next < failed ? next
                : failed > most && next > most ? most
                : (passed + failed) / 2;
        }

        return passed;
    }

    /// <summary>The sets run as they did from earlier starts, which beside a store may not suit this one.</summary>
    private int Renewed(int start, int count)
    {
        var next = count + 1 + (int)(Slack * count);
        if (next > longest || (count >= (1 - Slack) * renewed && --startsToWait >= 0))
        {
            return count;
        }

        var gains = Passes(start, start, next, CommitmentEffort.Decisive);
        startsToWait = interval = gains ? 0 : Math.Min((2 * interval) + 1, Math.Min(LongestInterval, count / 8));
        return renewed = gains ? Extended(start, next) : count;
    }

    /// <summary>Searches further where the goal is just missed, or where fractions of sets would last notably longer.</summary>
    private int LookedAtClosely(int start, int count)
    {
        if (count < goal && count + 1 >= (1 - (4 * Slack)) * goal && Passes(start, start, goal, CommitmentEffort.Thorough))
        {
            return goal;
        }

        var next = (int)(count / (1 - (2 * Slack))) + 1;
        if (next > longest || looks >= closeLooks || WindowFor(next).Shortfall(OutageSpan.Single(start, next), Planned) > Noise)
        {
            return count;
        }

        looks++;
        return Passes(start, start, next, CommitmentEffort.LookAhead) ? Extended(start, next) : count;
    }

    private int Extended(int start, int count) =>
        count + Largest(1, longest - count, more => Passes(start, start, count + more, CommitmentEffort.Decisive));

    private bool Passes(int from, int to, int steps, CommitmentEffort effort)
    {
        var open = new List<int>();
        for (var start = from; start <= to; start++)
        {
            var step = today.First + start;
            if (screen.MostShed(step, steps, planned) <= Noise)
            {
                continue;
            }

            if (screen.ShedsMoreThan(Noise, step, steps, planned))
            {
                return false;
            }

            open.AddRange(screen.Passes(Noise, step, steps, planned) ? [] : [start]);
        }

        if (open.Count == 0)
        {
            return true;
        }

        if (isSolvedSingly)
        {
            return from == to && PassesAlone(today.First + from, steps);
        }

        effort = steps == longest && effort == CommitmentEffort.Quick ? CommitmentEffort.Decisive : effort;
        return WindowFor(steps).IntegerShortfall(new(open[0], open[^1], steps), Planned, Noise, effort) <= Noise;
    }

    /// <summary>The screen has failed to pass it, so it is likely to fail already with rough losses.</summary>
    private bool PassesAlone(int step, int steps)
    {
        var window = new OutageWindow(design, step, steps) { IsRough = true };
        bool IsServed() => window.Shortfall(OutageSpan.Single(0, steps), (key, _) => planned(key, step)) <= Noise;
        if (!IsServed())
        {
            return false;
        }

        window.IsRough = false;
        return IsServed();
    }

    /// <summary>A short outage is tried in a short programme.</summary>
    private OutageWindow WindowFor(int steps)
    {
        var reach = Math.Min(longest, (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(steps, 16)));
        return windows.TryGetValue(reach, out var kept) ? kept : windows[reach] = new(design, today.First, today.Count + reach - 1);
    }

    private double? Planned(StateKey key, int start) => planned(key, today.First + start);
}
