using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Saved;
using Meshwatt.Results;
using Meshwatt.Studies.Dispatching;

namespace Meshwatt;

/// <summary>Finds the steps of a case that a dispatch's times and lengths stand for.</summary>
internal sealed class DispatchHorizon(Timeline timeline, DispatchOptions asked)
{
    private const double UsualLookAhead = 24;

    private string Span => $"the case runs from {Time(0)} to {Time(timeline.Steps)}";

    /// <exception cref="UsageException">They do not fit the case, the state or each other.</exception>
    public DispatchRun Run(SavedState? state)
    {
        var first = First(state);
        var steps = Length(first);
        if (first + steps > timeline.Steps)
        {
            throw new UsageException(
                $"the run would end at {Time(first + steps)}, but {Span}. Shorten it, or raise time.hours, in the file or with --set."
            );
        }

        _ = WholeSteps("--roll", asked.RollHours ?? 0);
        _ = WholeSteps("--look-ahead", asked.LookAheadHours ?? 0);
        return new(first, steps)
        {
            RollHours = asked.RollHours,
            LookAheadHours = asked.LookAheadHours ?? (asked.RollHours is null ? 0 : UsualLookAhead),
            State = state?.State,
        };
    }

    private int First(SavedState? state)
    {
        int? resumed = state is null ? null : StepOf(state);
        if (asked.Start is not { } start)
        {
            return resumed ?? 0;
        }

        var first = StepAt(start)
            ?? throw new UsageException(
                $"--start {start} is no step of the case. Write it as 2017-07-01 or 2017-07-01T06:00; "
                    + $"{Span}, which --set time.start=... and --set time.hours=... change."
            );
        return state is null || resumed == first
            ? first
            : throw new UsageException(
                $"the state is that of {state.Time}, but --start is {Time(first)}. Leave out --start, or use the state that ends there."
            );
    }

    private int Length(int first) =>
        (asked.Hours, asked.Days) switch
        {
            (not null, not null) => throw new UsageException("--hours and --days both give the length; keep one."),
            ({ } hours, _) => WholeSteps("--hours", hours),
            (_, { } days) => DispatchRun.DaysAfter(timeline, first, days) - first,
            _ => timeline.Steps - first,
        };

    private int StepOf(SavedState state) =>
        StepAt(state.Time)
        ?? throw new UsageException(
            $"the state is that of {Wording.Quote(state.Time)}, but {Span}. Move its time.start there, in the file or with --set."
        );

    /// <summary>A time without an offset is the first step that has it.</summary>
    private int? StepAt(string text)
    {
        var time = text.Trim().Replace('T', ' ');
        time = time.Length == "2017-01-01".Length ? time + " 00:00" : time;
        for (var step = 0; step < timeline.Steps; step++)
        {
            var label = timeline.Label(step);
            if (time.StartsWith(label, StringComparison.Ordinal) && (time == label || time == label + ":00" || time == Time(step)))
            {
                return step;
            }
        }

        return null;
    }

    private int WholeSteps(string option, double hours)
    {
        var steps = hours / timeline.StepHours;
        return Math.Abs(steps - Math.Round(steps)) <= 1e-9 * steps
            ? (int)Math.Round(steps)
            : throw new UsageException($"{option} is not a whole number of the case's steps of {timeline.StepMinutes} minutes.");
    }

    private string Time(int step) => ResultFormat.Time(timeline, step);
}
