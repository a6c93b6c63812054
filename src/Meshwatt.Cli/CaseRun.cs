using System.CommandLine;
using System.Diagnostics;
using Meshwatt.Cli.Output;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Reports;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Cli;

/// <summary>One run of a command on a case: what was asked, and where the answer goes.</summary>
internal sealed record CaseRun(ParseResult Arguments, Terminal Terminal, CaseFile File, PlanOptions Options)
{
    /// <summary>Reading that takes no longer than this is not taken off the search's time.</summary>
    private static readonly TimeSpan FreeReading = TimeSpan.FromSeconds(0.5);

    /// <summary>Work with nothing to show until it is done may pass the time limit by this much.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);

    private readonly long started = Stopwatch.GetTimestamp();

    /// <summary>The case, which is read when it is first needed.</summary>
    public Site Site
    {
        get => field ??= Read(File.Read);
        init;
    }

    /// <summary>Ctrl-C, SIGTERM or the workbench's Stop.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The options, with the time that reading has left.</summary>
    public PlanOptions OptionsNow =>
        Options with
        {
            TimeLimit = TimeSpan.FromTicks(Math.Clamp((Left + FreeReading).Ticks, 0, Options.TimeLimit.Ticks)),
        };

    public string? Folder { get; init; }

    public OutFolder? Out => Folder is null ? null : new(Folder, Arguments, Terminal);

    public bool Json { get; init; }

    public bool Quiet { get; init; }

    /// <summary>The case with <c>--single-node</c> applied, for studies that take no options.</summary>
    public Site SiteAsAsked => Options.SingleNode ? Site with { IsCollapsed = true } : Site;

    private TimeSpan Left => Options.TimeLimit - Stopwatch.GetElapsedTime(started);

    /// <summary>Runs a study, prints its result and writes its files. An unusable <c>--out</c> is found before the work starts.</summary>
    public int Publish(Func<StudyResult> study)
    {
        _ = Site;
        CheckFolder(Report.StudyFileNames);
        var result = study();
        result = result with
        {
            Inputs = InputsOf(
                CaseInputs.Of(Site),
                [
                    .. ((result as PlanResult)?.Futures ?? [])
                        .Select(future => future.Run.Site)
                        .Prepend(Site)
                        .SelectMany(site => site.Inputs?.Files() ?? [])
                        .Distinct(),
                ]
            ),
        };
        var files = Report.Files(result);
        Show(result.ToJson(), Report.Summary(result));
        Announce(Out?.Replace(files.Select(file => new OutFile(file.Name, writer => file.WriteTo(writer.BaseStream)))));
        if (Folder is null && !Json)
        {
            Terminal.Print("", $"No files were written. Add --out DIR for {Wording.List(files.Select(file => file.Name))}.");
        }

        if (((result as IOperationResult)?.Audit ?? (result as HvacResult)?.Audit) is { Passed: false } audit)
        {
            Terminal.Tell(
                $"meshwatt: the plan failed its audit, so do not use it. The fault is Meshwatt's; please report it with the case. First finding: {audit.Findings[0]}"
            );
            return ExitCode.Fault;
        }

        return ExitCode.Answer;
    }

    public T Read<T>(Func<T> read) => UnlessStopped("the case was read", read);

    /// <summary>Does work that has nothing to show until it is done, and leaves it behind on Ctrl-C or past the time limit.</summary>
    /// <param name="done">What has happened when it is done.</param>
    /// <param name="work">The work.</param>
    /// <param name="isTimed">False where it keeps to the time limit by itself.</param>
    public T UnlessStopped<T>(string done, Func<T> work, bool isTimed = true)
    {
        var run = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var wait = isTimed ? TimeSpan.FromTicks(Math.Max(0, (Left + Grace).Ticks)) : Timeout.InfiniteTimeSpan;
        return Task.WaitAny(run, Task.Delay(wait, Cancellation)) == 0
            ? run.GetAwaiter().GetResult()
            : throw new NoPlanException(
                NoPlanReason.Stopped,
                Cancellation.IsCancellationRequested
                    ? $"Stopped on request before {done}."
                    : $"The time limit came before {done}. Raise --time-limit."
            );
    }

    public Provenance InputsOf(CaseInputs? inputs, IReadOnlyList<FileHash> files) =>
        new(inputs, files) { Command = RepeatCommand.Of(Arguments, inputs), Search = new(Options.Gap, Options.TimeLimit, Options.Method) };

    public void CheckFolder(IEnumerable<string> names)
    {
        if (Folder is not null)
        {
            OutputFile.CheckFolder(Folder, names);
        }
    }

    public void Show(string json, IEnumerable<Section> summary)
    {
        Terminal.ClearStatus();
        Terminal.Supervisor?.Report(summary);
        if (Json)
        {
            Terminal.Output.Write(json);
        }
        else
        {
            Terminal.Print(PlainText.Lines(summary));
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
