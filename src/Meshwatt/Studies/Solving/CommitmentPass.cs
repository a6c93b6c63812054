using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Demand;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Solving;

/// <summary>
/// Commits the units of one design through a schedule, each day from the state that the last one left. Runs of days are first drafted
/// side by side, each from the guide's state. A day's start is soon forgotten, so joining them solves only a few days again.
/// The runs do not depend on the number of threads.
/// </summary>
/// <param name="guide">Where each look-ahead ends.</param>
/// <param name="settings">Those of the whole schedule, with the design and whole units.</param>
/// <param name="allowedLoss">What all the days together may cost above their relaxations before HiGHS is asked.</param>
/// <param name="options">The time and the threads.</param>
internal sealed class CommitmentPass(CommitmentGuide guide, ModelSettings settings, double allowedLoss, SolveOptions options)
{
    private const int DaysPerDraft = 46;

    /// <summary>A day is a small part of the whole cost, so closing its last fraction of a per cent buys little.</summary>
    private const double DailyGap = 0.001;

    /// <summary>A hard day may take this many days' share of the time that is left.</summary>
    private const double MostDaysOfTime = 20;

    /// <summary>In kWh, kW or °C.</summary>
    private const double SameState = 1e-5;

    private readonly Site site = guide.DailySite;
    private readonly List<CommitmentWindow> windows = CommitmentWindow.Of(guide.DailySite, guide.Schedule);
    private readonly bool hasRamps = guide.DailySite.Technologies.Values.Any(technology => technology.Rules?.RampPerHour is not null);

    /// <summary>After <see cref="Run"/> has failed, the steps that have no solution and how they begin.</summary>
    public (BoundaryConditions Boundary, Stretch Steps) Failure { get; private set; }

    /// <summary>The decisions by name and step of the horizon; null where a day has no solution.</summary>
    public Dictionary<string, double[]>? Run()
    {
        var days = Drafts();
        for (var i = 0; i < windows.Count; i++)
        {
            var state = StateBefore(i, days);
            if (days[i] is { } draft && (windows[i].OpensStretch || (draft.Start is { } start && AreSame(start, state))))
            {
                continue;
            }

            days[i] = Solve(i, state, windows[i].Held) ?? Reconsider(i, days);
            if (days[i] is null)
            {
                Failure = (BoundaryOf(windows[i], state), windows[i].Steps);
                return null;
            }
        }

        var names = days.SelectMany(day => day!.Decisions.Keys).Distinct();
        var decisions = names.ToDictionary(name => name, _ => new double[site.Timeline.Steps]);
        foreach (var (window, day) in windows.Zip(days))
        {
            foreach (var (name, values) in day!.Decisions)
            {
                values.CopyTo(decisions[name], window.Steps.First);
            }
        }

        return decisions;
    }

    /// <summary>Running hours that are limited add up from day to day, and so leave nothing to draft.</summary>
    private Day?[] Drafts()
    {
        var days = new Day?[windows.Count];
        var size = guide.Schedule.Stretches.Count > 1 ? 1 : DaysPerDraft;
        var runs = Enumerable.Range(0, guide.RationsHours ? 0 : windows.Count).Chunk(size);
        Workers.Each([.. runs.Where(run => size > 1 || windows[run[0]].IsWholeStretch)], options.Threads, run =>
        {
            foreach (var i in run)
            {
                var isGuessed = i == run[0] && !windows[i].OpensStretch;
                var state = i == run[0] ? GuessedState(windows[i]) : days[i - 1]!.End;
                if (Solve(i, state, windows[i].Held, isGuessed) is not { } day)
                {
                    break;
                }

                days[i] = day;
            }
        });
        return days;
    }

    private RunState GuessedState(CommitmentWindow window)
    {
        var initial = settings.Boundary.Initial;
        initial = guide.Schedule.ReportsYear ? initial with { HoursRun = new Dictionary<string, double>() } : initial;
        return window.IsWholeStretch ? initial : initial with { Carried = guide.Before(window.Steps.First, window.Stretch) };
    }

    private RunState StateBefore(int index, Day?[] days) =>
        index == 0 ? GuessedState(windows[0])
        : windows[index].OpensStretch ? GuessedState(windows[index]) with { HoursRun = days[index - 1]!.End.HoursRun }
        : days[index - 1]!.End;

    /// <summary>Fractions of units in a look-ahead can hide a dead end, so the day before is solved again with whole ones.</summary>
    private Day? Reconsider(int index, Day?[] days)
    {
        if (windows[index].OpensStretch || Solve(index - 1, StateBefore(index - 1, days), windows[index - 1].Steps.Count) is not { } before)
        {
            return null;
        }

        days[index - 1] = before;
        return Solve(index, before.End, windows[index].Held);
    }

    private Day? Solve(int index, RunState state, int wholeSteps, bool isGuessed = false)
    {
        var window = windows[index];
        var solved = Attempts(window, state, wholeSteps, isGuessed)
            .Select(each => Solve(index, each))
            .FirstOrDefault(each => each is not null);
        if (solved is null)
        {
            return null;
        }

        var (period, point) = (solved.Model.Periods[0], solved.Outcome.Best!.Points[0]);
        double[] Kept(Linear decision) => Array.ConvertAll(point[decision][..window.Kept], Math.Round);
        var hoursRun = period.Operation.Fleets.ToDictionary(
            units => units.Name,
            units => state.HoursRun.GetValueOrDefault(units.Name) + (period.WeightedHours * Kept(units.On).Sum())
        );
        var decisions = period.Operation.Decisions.ToDictionary(each => each.Key, each => Kept(each.Value));
        return new(isGuessed ? null : state, decisions, FinalState.Of(solved, window.Kept) with { HoursRun = hoursRun });
    }

    /// <summary>From the one that follows the guide most closely to the one that does not at all.</summary>
    private IEnumerable<ModelSettings> Attempts(CommitmentWindow window, RunState state, int wholeSteps, bool isGuessed)
    {
        var (whole, boundary) = (settings.Commitment!, BoundaryOf(window, state));
        var startsFree = isGuessed || (whole.StartsFree && window.OpensStretch);
        var commitment = whole with { IsPart = true, HasCuts = true, WholeSteps = wholeSteps, StartsFree = startsFree };
        if (guide.RationsHours || guide.Ceilings.Count > 0)
        {
            var rationed = state with { HoursRun = guide.WithHoursAfter(window.LastStep, state.HoursRun) };
            yield return settings with
            {
                Commitment = commitment with { Ceilings = guide.Ceilings },
                Boundary = boundary with { Initial = rationed },
            };
        }

        yield return settings with
        {
            Commitment = commitment,
            Boundary = boundary,
        };
        yield return settings with
        {
            Commitment = commitment,
            Boundary = boundary with { IsEndFree = true },
        };
    }

    private BoundaryConditions BoundaryOf(CommitmentWindow window, RunState state)
    {
        var given = settings.Boundary.InitialDemand;
        return new()
        {
            Initial = state,
            InitialDemand = window.IsWholeStretch || (window.OpensStretch && given is not null) ? given : new(state.Carried),
            Targets = window.IsWholeStretch ? settings.Boundary.Targets : guide.After(window.LastStep),
        };
    }

    private Solved? Solve(int index, ModelSettings asked)
    {
        var (window, schedule) = (windows[index], guide.Schedule);
        var steps = new Schedule(site.Timeline, [window.Steps], reportsYear: false);
        var daily = new SolveOptions(DailyGap, options.Budget.Part(Math.Min(0.5, MostDaysOfTime / (windows.Count - index))))
        {
            AbsoluteGap = allowedLoss * window.Kept * window.Stretch.Weight / schedule.Stretches.Sum(each => each.Count * each.Weight),
            DivesFirst = true,
        };
        var ready = Thermostats.FindWaysBack(site, steps, asked, new(0, daily.Budget));
        var model = new SiteModel(site, steps, SolveMethod.Whole, ready, budget: daily.Budget);

        // What is paid whatever the day does says nothing of its gap.
        model.Problem.Shared.Offset = 0;
        var outcome = model.Solve(daily);
        return Readout.Of(model, outcome) is { } readout ? new(model, outcome, readout) : null;
    }

    private bool AreSame(RunState first, RunState second)
    {
        static bool AreNear(double? a, double? b) => a == b || Math.Abs(a - b ?? double.NaN) <= SameState;
        bool AreAlike(UnitState a, UnitState? b) =>
            a.On == b?.On
            && (!hasRamps || AreNear(a.Kw, b.Kw))
            && a.StartedHoursAgo.SequenceEqual(b.StartedHoursAgo)
            && a.StoppedHoursAgo.SequenceEqual(b.StoppedHoursAgo);
        return first.Carried.All(each => AreNear(each.Value, second.Carried.GetValueOrDefault(each.Key, double.NaN)))
            && first.Units.All(each => AreAlike(each.Value, second.Units.GetValueOrDefault(each.Key)));
    }

    /// <summary>The decisions of a day's steps, and the states before and after them. A start that was guessed is null.</summary>
    private sealed record Day(RunState? Start, Dictionary<string, double[]> Decisions, RunState End);
}
