using Meshwatt.Cases;
using Meshwatt.Economics;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Outages;
using Meshwatt.Results;

namespace Meshwatt.Studies;

/// <summary>Finds how long a fixed design serves the critical load after the grid fails in each step, with the best dispatch that foresight allows.</summary>
internal sealed class SurvivalStudy
{
    /// <summary>Two weeks.</summary>
    public const double UsualLongestHours = 336;

    /// <summary>In kWh: ten times what a plan may leave, so that sizes rounded in a file still pass.</summary>
    private const double Noise = 1e-3;

    /// <summary>Days that one thread takes in a row, each starting from the answer of the one before.</summary>
    private const int DaysInBatch = 8;

    /// <summary>The share of an outage's length that may be missed for want of a better way to run the sets.</summary>
    private const double Slack = 0.015;

    /// <summary>Where that way has long been as good as a new one, a new one is sought once in this many starts.</summary>
    private const int LongestRest = 12;

    private readonly Design design;
    private readonly PlannedState? state;
    private readonly int[] places;
    private readonly int longest;
    private readonly int goal;

    private SurvivalStudy(Site site, IReadOnlyList<EquipmentSize> sizes, PlannedState? state, double longestHours)
    {
        design = new(site, Schedule.Horizon(site.Timeline), Valuations.Of(site), new() { FixedSizes = sizes });
        this.state = state;
        places = state?.Places(site.Timeline) ?? [];
        longest = IslandGoal.StepsOf(site.Timeline, longestHours);
        goal = Math.Min(longest, IslandGoal.StepsOf(site.Timeline, site.Goals.IslandHours ?? 0));
    }

    /// <param name="site">The case.</param>
    /// <param name="sizes">What is bought beside the existing equipment.</param>
    /// <param name="state">The planned charge. Without it storage is at its <c>initial_soc</c>, else full, and every unit is idle.</param>
    /// <param name="days">The days on which outages start.</param>
    /// <param name="longestHours">The longest outage to try.</param>
    /// <param name="parallel">The threads, and a way to cancel.</param>
    public static SurvivalReport Run(Site site, IReadOnlyList<EquipmentSize> sizes, PlannedState? state, IEnumerable<Day> days, double longestHours, ParallelOptions parallel)
    {
        var study = new SurvivalStudy(site, sizes, state, longestHours);
        var batches = days.Chunk(DaysInBatch).ToArray();
        var found = new List<Survival>[batches.Length];
        Parallel.For(0, batches.Length, parallel, batch => found[batch] = study.Search(batches[batch], parallel.CancellationToken));
        var report = new SurvivalReport(site.Timeline, [.. found.SelectMany(starts => starts)], study.longest * site.Timeline.StepHours, null);
        return report.Worst.Hours < report.LongestHours ? report with { FirstToFail = study.Cause(report.Worst) } : report;
    }

    /// <summary>The largest number up to <paramref name="most"/> that passes, given that 0 does and that all below a passing one do.</summary>
    private static int Largest(int guess, int most, Func<int, bool> passes)
    {
        var (passed, failed) = (0, most + 1);
        for (var (next, jump) = (Math.Max(1, Math.Min(guess, most)), 1); failed - passed > 1; jump *= 2)
        {
            (passed, failed, next) = passes(next) ? (next, failed, next + jump) : (passed, next, next - jump);
            next = next > passed && next < failed ? next : failed > most && next > most ? most : (passed + failed) / 2;
        }

        return passed;
    }

    private List<Survival> Search(Day[] days, CancellationToken cancellation)
    {
        var (found, last, stride) = (new List<Survival>(), longest, new Stride());
        var (renewed, rest, resting) = (longest, 0, 0);
        foreach (var day in days)
        {
            cancellation.ThrowIfCancellationRequested();
            var windows = new Dictionary<int, OutageWindow>();
            bool Passes(int from, int to, int steps, SetCare care = SetCare.Quick)
            {
                // A short outage is tried in a short programme.
                var reach = Math.Min(longest, (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(steps, 16)));
                var window = windows.TryGetValue(reach, out var kept) ? kept : windows[reach] = new(design, day.First, day.Count + reach - 1);
                care = steps == longest && care == SetCare.Quick ? SetCare.Verdict : care;
                return window.WholeShortfall(from, to, to + steps, (key, start) => Planned(key, day.First + start), Noise, care) <= Noise;
            }

            // The sets run as they did from earlier starts, which beside a store may not suit this one.
            int Renewed(int start, int count)
            {
                var next = count + 1 + (int)(Slack * count);
                if (next > longest || !windows.Values.First().SetsAreCoupled || (count >= (1 - Slack) * renewed && --resting >= 0))
                {
                    return count;
                }

                var gains = Passes(start, start, next, SetCare.Verdict);
                resting = rest = gains ? 0 : Math.Min((2 * rest) + 1, Math.Min(LongestRest, count / 8));
                return renewed = !gains ? count : next + Largest(1, longest - next, more => Passes(start, start, next + more, SetCare.Verdict));
            }

            var steps = Enumerable.Repeat(longest, day.Count).ToArray();
            foreach (var start in stride.Failures(day.Count, (from, to) => last == longest && Passes(from, to, longest)))
            {
                last = Renewed(start, Largest(last, longest, count => Passes(start, start, count)));
                var isNearMiss = last < goal && last >= ((1 - (4 * Slack)) * goal) - 1 && windows.Values.First().SetsAreCoupled;
                steps[start] = last = isNearMiss && Passes(start, start, goal, SetCare.Proof) ? goal : last;
            }

            found.AddRange(steps.Select((count, start) => new Survival(day.First + start, count * design.Site.Timeline.StepHours)));
        }

        return found;
    }

    private (string, string)? Cause(Survival worst)
    {
        var steps = (int)Math.Round(worst.Hours / design.Site.Timeline.StepHours) + 1;
        var window = new OutageWindow(design, worst.Step, steps);
        var kwh = window.WholeShortfall(0, 0, steps, (key, _) => Planned(key, worst.Step), 0, SetCare.Amount);
        return double.IsFinite(kwh) ? window.Shortest() : null;
    }

    private double? Planned(Handover key, int step) =>
        state is null || key.Kind == HandoverKind.FuelKwh ? null : state.Values.TryGetValue(key, out var values) ? values[places[step]] : 0;
}
