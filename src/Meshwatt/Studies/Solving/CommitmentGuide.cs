using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Results;

namespace Meshwatt.Studies.Solving;

/// <summary>What a solution with fractions of units tells the days that are committed one by one about the rest of the schedule.</summary>
internal sealed class CommitmentGuide
{
    private readonly Dictionary<string, (double Opening, double[] After)> carried = [];
    private readonly Dictionary<string, double[]> running = [];
    private readonly HashSet<string> rationed = [];

    public CommitmentGuide(Solved relaxed)
    {
        var (design, readout) = (relaxed.Model.Design, relaxed.Readout!);
        (Schedule, Sizes, Cost, Built) = (design.Schedule, readout.Sizes, relaxed.Outcome.Best!.Cost, readout.AsBuilt(design.Site));
        var peaks = Peaks.After(Built, design.Settings.Boundary.Initial.Peaks, readout.Dispatch, Schedule.Steps.Count);
        DailySite = Peaks.Paid(Built with { Goals = Built.Goals.ReserveAlone() }, peaks);
        foreach (var (period, point) in relaxed.Model.Periods.Zip(relaxed.Outcome.Best.Points))
        {
            foreach (var (name, (before, after, _)) in period.Operation.Carried)
            {
                if (!carried.TryGetValue(name, out var state))
                {
                    carried[name] = state = (point[before, 0], new double[Schedule.Timeline.Steps]);
                }

                point[after].CopyTo(state.After, period.HorizonStep(0));
            }

            foreach (var units in period.Operation.Fleets)
            {
                if (!running.TryGetValue(units.Name, out var on))
                {
                    running[units.Name] = on = new double[Schedule.Timeline.Steps];
                }

                point[units.On].CopyTo(on, period.HorizonStep(0));
            }
        }

        var fleets = relaxed.Model.Periods[0].Operation.Fleets;
        rationed.UnionWith(fleets.Where(units => units.Rules.MaxHoursPerYear is not null).Select(units => units.Name));
        static double[] RoundedUp(double[] on) => Array.ConvertAll(on, count => Math.Ceiling(count - 1e-4));
        Ceilings = running.Where(_ => relaxed.Model.Goals.Count > 0).ToDictionary(fleet => fleet.Key, fleet => RoundedUp(fleet.Value));
    }

    public Schedule Schedule { get; }

    public IReadOnlyList<PlannedSize> Sizes { get; }

    public double Cost { get; }

    /// <summary>The case with the network that the solution builds.</summary>
    public Site Built { get; }

    /// <summary>The same as one day sees it: the solution's peaks count as paid, and reserve is the only goal.</summary>
    public Site DailySite { get; }

    /// <summary>Under a yearly goal the solution holds back units that would pay on the day, so no more than these should run.</summary>
    public IReadOnlyDictionary<string, double[]> Ceilings { get; }

    /// <summary>Whether any units may run only so many hours in a year.</summary>
    public bool RationsHours => rationed.Count > 0;

    /// <summary>The carried states before a step of the schedule's only stretch, or before the first step of any.</summary>
    public Dictionary<string, double> Before(int step, Stretch stretch) =>
        step == stretch.First ? carried.ToDictionary(each => each.Key, each => each.Value.Opening) : After(step - 1);

    public Dictionary<string, double> After(int step) => carried.ToDictionary(each => each.Key, each => each.Value.After[step]);

    /// <summary>Adds to the hours run those that the solution spends after a step, so that they are still there when worth most.</summary>
    public Dictionary<string, double> WithHoursAfter(int last, IReadOnlyDictionary<string, double> hoursRun)
    {
        double Later(double[] on) => Schedule.Steps.Select((step, i) => step > last ? Schedule.Weights[i] * on[step] : 0).Sum();
        return rationed.ToDictionary(
            name => name,
            name => hoursRun.GetValueOrDefault(name) + (Schedule.Timeline.StepHours * Later(running[name])) - 1e-6
        );
    }
}
