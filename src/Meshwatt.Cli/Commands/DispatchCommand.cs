using System.CommandLine;
using System.Globalization;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Saved;
using Meshwatt.Results;
using Meshwatt.Studies.Dispatching;

namespace Meshwatt.Cli.Commands;

internal sealed class DispatchCommand
{
    private const double MostHours = Horizon.MaxHours;
    private const double UsualLookAhead = 24;

    private readonly DesignOption design = new();
    private readonly Option<string> start = new("--start")
    {
        HelpName = "TIME",
        Description = "The first step, as 2017-07-01 or 2017-07-01T06:00. Default: that of --state, else the case's.",
    };
    private readonly Option<double?> hours = Hours(
        "--hours",
        "How many hours to schedule. Default: to the end of the case.",
        mayBeZero: false
    );
    private readonly Option<int?> days = CaseCommand.Parsed(
        "--days",
        "N",
        "The same in calendar days, which follow clock changes.",
        text => int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count is > 0 and <= 3660 ? count : (int?)null,
        "a whole number from 1 to 3660"
    );
    private readonly Option<double?> roll = Hours(
        "--roll",
        "Solve window by window, and keep this many hours of each, such as 24.",
        mayBeZero: false
    );
    private readonly Option<double?> lookAhead = Hours(
        "--look-ahead",
        "How far each solve looks beyond what it keeps. Default: 24 with --roll, else 0.",
        mayBeZero: true
    );
    private readonly Option<string> state = new("--state")
    {
        HelpName = "FILE",
        Description = "Start from the state.json of an earlier run.",
    };

    public static Command Create(Terminal terminal)
    {
        var own = new DispatchCommand();
        return new CaseCommand("dispatch", "Schedule the existing equipment: what runs when, at what output.", terminal, own.Schedule)
        {
            own.design,
            own.design.AsWritten,
            own.start,
            own.hours,
            own.days,
            own.roll,
            own.lookAhead,
            own.state,
        };
    }

    private static Option<double?> Hours(string name, string description, bool mayBeZero) =>
        CaseCommand.Parsed(
            name,
            "HOURS",
            description,
            text =>
                CaseCommand.ParseNumber(text) is >= 0 and <= MostHours and var value && (value > 0 || mayBeZero) ? value : (double?)null,
            $"hours {(mayBeZero ? "from 0 up" : "above 0")}, such as 24"
        );

    private static string Span(Timeline timeline) =>
        $"the case runs from {ResultFormat.Time(timeline, 0)} to {ResultFormat.Time(timeline, timeline.Steps)}";

    /// <summary>A time without an offset is the first step that has it.</summary>
    private static int? StepAt(Timeline timeline, string text)
    {
        var time = text.Trim().Replace('T', ' ');
        time = time.Length == "2017-01-01".Length ? time + " 00:00" : time;
        return Enumerable
            .Range(0, timeline.Steps)
            .Cast<int?>()
            .FirstOrDefault(step =>
                timeline.Label(step!.Value) is var label
                && time.StartsWith(label, StringComparison.Ordinal)
                && (time == label || time == label + ":00" || time == ResultFormat.Time(timeline, step.Value))
            );
    }

    private static int StepsOf(Timeline timeline, string option, double length) =>
        length / timeline.StepHours is var steps && Math.Abs(steps - Math.Round(steps)) <= 1e-9 * steps
            ? (int)Math.Round(steps)
            : throw new UsageException($"{option} is not a whole number of the case's steps of {timeline.StepMinutes} minutes.");

    private int Schedule(CaseRun run)
    {
        (run, var saved) = design.Apply(run);
        var site = saved?.AsExisting(run.Site) ?? run.Site;
        var asked = Asked(run.Arguments, site);
        return run.Publish(() =>
        {
            using var progress = run.Quiet ? null : new ProgressLine(run.Terminal, TimeProvider.System);
            return DispatchStudy.Run(site, asked, run.Options, progress, run.Cancellation);
        });
    }

    private DispatchRun Asked(ParseResult arguments, Site site)
    {
        var timeline = site.Timeline;
        var saved = arguments.GetValue(state) is { } path ? SavedState.Read(path, site) : null;
        int? resumed = saved is null
            ? null
            : StepAt(timeline, saved.Time)
                ?? throw new UsageException(
                    $"the state is that of {IO.Wording.Quote(saved.Time)}, but {Span(timeline)}. Move its time.start there, in the file or with --set."
                );
        var first = arguments.GetValue(start) is not { } text
            ? resumed ?? 0
            : StepAt(timeline, text)
                ?? throw new UsageException(
                    $"--start {text} is no step of the case. Write it as 2017-07-01 or 2017-07-01T06:00; {Span(timeline)}, which --set time.start=... and --set time.hours=... change."
                );
        if (resumed is not null && resumed != first)
        {
            throw new UsageException(
                $"the state is that of {saved!.Time}, but --start is {ResultFormat.Time(timeline, first)}. Leave out --start, or use the state that ends there."
            );
        }

        var steps = (arguments.GetValue(hours), arguments.GetValue(days)) switch
        {
            (not null, not null) => throw new UsageException("--hours and --days both give the length; keep one."),
            ({ } length, _) => StepsOf(timeline, "--hours", length),
            (_, { } count) => DispatchRun.DaysAfter(timeline, first, count) - first,
            _ => timeline.Steps - first,
        };
        if (first + steps > timeline.Steps)
        {
            throw new UsageException(
                $"the run would end at {ResultFormat.Time(timeline, first + steps)}, but {Span(timeline)}. Shorten it, or raise time.hours, in the file or with --set."
            );
        }

        var (kept, ahead) = (arguments.GetValue(roll), arguments.GetValue(lookAhead));
        _ = (StepsOf(timeline, "--roll", kept ?? 0), StepsOf(timeline, "--look-ahead", ahead ?? 0));
        return new(first, steps)
        {
            RollHours = kept,
            LookAheadHours = ahead ?? (kept is null ? 0 : UsualLookAhead),
            State = saved?.State,
        };
    }
}
