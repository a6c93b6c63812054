using System.Diagnostics;
using Meshwatt.Commands.Options;
using Meshwatt.Commands.Output;
using Meshwatt.Commands.Terminals;
using Meshwatt.Reports;
using Meshwatt.Reports.Documents;

namespace Meshwatt.Commands;

/// <summary>One run of a command on a case: what was asked, and where the answer goes.</summary>
internal sealed record CaseRun(Given Given, Terminal Terminal, CaseFile File, PlanOptions Options)
{
    public const string FailedAudit = "failed its audit, so do not use it. The fault is Meshwatt's; please report it with the case.";

    /// <summary>Reading that takes no longer than this is not taken off the search's time.</summary>
    private static readonly TimeSpan FreeReading = TimeSpan.FromSeconds(0.5);

    /// <summary>Work with nothing to show until it is done may pass the time limit by this much.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);

    private readonly long started = Stopwatch.GetTimestamp();

    /// <summary>Ctrl-C, SIGTERM or the workbench's Stop.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The options, with the time that reading has left.</summary>
    public PlanOptions OptionsNow =>
        Options with
        {
            TimeLimit = TimeSpan.FromTicks(Math.Clamp((Left + FreeReading).Ticks, 1, Options.TimeLimit.Ticks)),
        };

    public string? Folder { get; init; }

    public OutFolder? Out => Folder is null ? null : new(Folder, Given, Terminal) { Threads = Options.Threads };

    public bool Json { get; init; }

    public bool Quiet { get; init; }

    private TimeSpan Left => Options.TimeLimit - Stopwatch.GetElapsedTime(started);

    public Case ReadCase() => Read(() => Case.Read(File));

    /// <summary>The design of <c>--design</c>, if there is one, and the case as it was planned on.</summary>
    public (Case Case, PlannedDesign? Design) ReadCaseAndDesign()
    {
        if (Given.Get(DesignOptions.Design) is not { } path)
        {
            return (ReadCase(), null);
        }

        var file = Directory.Exists(path) ? Path.Combine(path, OutFolder.Result) : path;
        if (Folder is not null && Path.GetFullPath(Path.Combine(Folder, OutFolder.Result)) == Path.GetFullPath(file))
        {
            throw new UsageException($"--out {Folder} would overwrite the design that --design names; give another folder.");
        }

        var design = PlannedDesign.Load(path);
        return (Read(() => design.CaseFor(File, Given.Get(DesignOptions.AsWritten))), design);
    }

    public T Read<T>(Func<T> read) => UnlessStopped("the case was read", read);

    /// <summary>Runs a study, prints its result and writes its files. An unusable <c>--out</c> is found before the work starts.</summary>
    public int Publish(Func<StudyResult> study)
    {
        CheckFolder(Report.StudyFileNames);
        var result = study().WithCommand(RepeatCommand.Of(Given, File.Path), Options);
        var files = Report.Files(result);
        Show(result);
        Announce(Out?.Replace(files.Select(OutFile.Of)));
        if (Folder is null && !Json)
        {
            Terminal.Print("", $"No files were written. Add --out DIR for {Wording.List(files.Select(file => file.Name))}.");
        }

        if (((result as IOperationResult)?.Audit ?? (result as HvacResult)?.Audit) is { Passed: false } audit)
        {
            Terminal.Tell($"meshwatt: the plan {FailedAudit} First finding: {audit.Findings[0]}");
            return ExitCode.Fault;
        }

        return ExitCode.Answer;
    }

    /// <summary>Shows the progress of a search while it goes.</summary>
    public T Following<T>(Func<IProgress<PlanProgress>?, T> search)
    {
        using var line = Quiet ? null : new ProgressLine(Terminal, TimeProvider.System);
        return search(line);
    }

    /// <summary>Does work that has nothing to show until it is done, and leaves it behind on Ctrl-C or past the time limit.</summary>
    /// <param name="done">What has happened when it is done.</param>
    /// <param name="work">The work.</param>
    /// <param name="isTimed">False where it keeps to the time limit by itself.</param>
    public T UnlessStopped<T>(string done, Func<T> work, bool isTimed = true)
    {
        var run = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var wait = isTimed ? TimeSpan.FromTicks(Math.Max(0, (Left + Grace).Ticks)) : Timeout.InfiniteTimeSpan;
        if (Task.WaitAny(run, Task.Delay(wait, Cancellation)) == 0)
        {
            return run.GetAwaiter().GetResult();
        }

        throw new NoPlanException(
            NoPlanReason.Stopped,
            Cancellation.IsCancellationRequested
                ? $"Stopped on request before {done}."
                : $"The time limit came before {done}. Raise --time-limit."
        );
    }

    public void CheckFolder(IEnumerable<string> names)
    {
        if (Folder is not null)
        {
            OutputFile.CheckFolder(Folder, names);
        }
    }

    public void Show(IStudyResult result)
    {
        Terminal.ClearStatus();
        Terminal.Supervisor?.Report(Report.Summary(result));
        if (Json)
        {
            Terminal.Output.Write(result.ToJson());
        }
        else
        {
            Terminal.Print(PlainText.Lines(Report.Summary(result)));
        }
    }

    /// <summary>Names the files that were written, if any were.</summary>
    public void Announce(IEnumerable<string>? paths)
    {
        if (paths is not null && !Json)
        {
            Terminal.Print("", $"Wrote {Wording.List(paths)}.");
        }
    }
}
