using Meshwatt.Commands.Options;
using Meshwatt.Commands.Output;

namespace Meshwatt.Commands.Studies;

internal sealed class DispatchCommand() : StudyCommand("dispatch", "Schedule the existing equipment: what runs when, at what output.")
{
    private static readonly CommandOption<string> Start = Define.Text(
        "start",
        "TIME",
        "The first step, as 2017-07-01 or 2017-07-01T06:00. Default: that of --state, else the case's."
    ) with
    {
        Label = "Start",
    };

    private static readonly CommandOption<double?> Hours = Length(
        "hours",
        "How many hours to schedule. Default: to the end of the case."
    ) with
    {
        Label = "Hours",
    };

    private static readonly CommandOption<int?> Days = Define.Count(
        "days",
        "The same in calendar days, which follow clock changes.",
        most: DispatchOptions.MostHours / 24
    ) with
    {
        Label = "Days",
    };

    private static readonly CommandOption<double?> Roll = Length(
        "roll",
        "Solve window by window, and keep this many hours of each, such as 24."
    ) with
    {
        Label = "Roll, hours",
    };

    private static readonly CommandOption<double?> LookAhead = Define.Number(
        "look-ahead",
        "HOURS",
        "How far each solve looks beyond what it keeps. Default: 24 with --roll, else 0.",
        hours => hours is >= 0 and <= DispatchOptions.MostHours,
        "hours from 0 up, such as 24"
    ) with
    {
        Label = "Look ahead, hours",
    };

    private static readonly CommandOption<string> State = Define.RunFile(
        "state",
        "FILE",
        OutFolder.State,
        "Start from the state.json of an earlier run."
    ) with
    {
        Label = "Continue from",
        Prominence = 1,
    };

    public override MenuEntry Menu => new(7, "Dispatch", "What runs when, for the equipment that is there or a planned design.");

    public override IReadOnlyList<CommandOption> OwnOptions =>
        [DesignOptions.Design, DesignOptions.AsWritten, Start, Hours, Days, Roll, LookAhead, State];

    internal override int Place => 8;

    internal override int Run(CaseRun run)
    {
        var (site, design) = run.ReadCaseAndDesign();
        var asked = new DispatchOptions
        {
            Design = design,
            State = run.Given.Get(State) is { } path ? DispatchState.Load(path) : null,
            Start = run.Given.Get(Start),
            Hours = run.Given.Get(Hours),
            Days = run.Given.Get(Days),
            RollHours = run.Given.Get(Roll),
            LookAheadHours = run.Given.Get(LookAhead),
        };
        return run.Publish(() => run.Following(progress => Planner.Dispatch(site, asked, run.Options, progress, run.Cancellation)));
    }

    private static CommandOption<double?> Length(string name, string help) =>
        Define.Number(name, "HOURS", help, hours => hours is > 0 and <= DispatchOptions.MostHours, "hours above 0, such as 24");
}
