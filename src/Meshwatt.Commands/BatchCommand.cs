using System.CommandLine;
using System.Runtime.ExceptionServices;
using Meshwatt.Commands.Options;
using Meshwatt.Commands.Output;
using Meshwatt.Commands.Terminals;
using Meshwatt.Reports;

namespace Meshwatt.Commands;

/// <summary>A study that makes many plans. They are kept, and other machines may make them.</summary>
public abstract class BatchCommand : StudyCommand
{
    private protected BatchCommand(string name, string description)
        : base(name, description) { }

    /// <summary>The same command, with its runs planned elsewhere.</summary>
    /// <param name="terminal">Takes what it prints.</param>
    /// <param name="further">The options that say where.</param>
    /// <param name="workers">Reaches the workers that those options name.</param>
    public Command ToCommand(Terminal terminal, IReadOnlyList<CommandOption> further, Func<Given, IRunWorkers> workers) =>
        ToCommand(terminal, further, (CaseRun run) => Publish(run, workers));

    internal sealed override int Run(CaseRun run) => Publish(run, workers: null);

    /// <summary>Refuses or completes what was asked, before anything is written or reached.</summary>
    private protected virtual CaseRun Prepare(CaseRun run) => run;

    private protected abstract BatchResult Plan(CaseRun run, BatchOptions batch, IProgress<PlanProgress>? progress);

    private static RunFolder? StoreOf(CaseRun run) =>
        run.Folder is null
            ? null
            : new(run.Terminal.Supervisor?.Kept ?? Path.Combine(run.Folder, OutFolder.Runs), warning => run.Terminal.Tell(warning));

    private static int ExitCodeOf(BatchResult result, Terminal terminal)
    {
        if (result.Planned.FirstOrDefault(run => !run.Plan!.IsAudited) is { } faulty)
        {
            terminal.Tell($"meshwatt: the plan of {faulty.Name} {CaseRun.FailedAudit}");
            return ExitCode.Fault;
        }

        static bool IsExpected(Exception? failure) => failure is null or CaseException or NoPlanException or OperationCanceledException;
        if (result.Runs.FirstOrDefault(run => !IsExpected(run.Failure)) is { } broken)
        {
            terminal.Tell($"meshwatt: the run {broken.Name} broke down; the others are not affected.");
            ExceptionDispatchInfo.Throw(broken.Failure!);
        }

        return ExitCode.Answer;
    }

    private int Publish(CaseRun run, Func<Given, IRunWorkers>? workers)
    {
        run = Prepare(run);
        run.CheckFolder(Report.BatchFileNames);
        var result = run.Following(progress => Plan(run, new() { Store = StoreOf(run), Workers = workers?.Invoke(run.Given) }, progress));
        if (result.ReusedRuns > 0 && !run.Quiet)
        {
            run.Terminal.Tell(Invariant($"meshwatt: {result.ReusedRuns:N0} of the runs had been kept from before."));
        }

        var hasOneCase = result.Inputs?.Values is not null;
        var answer = result.WithCommand(RepeatCommand.Of(run.Given, hasOneCase ? run.File.Path : null), run.Options);
        run.Show(answer);
        run.Announce(run.Out?.ReplaceWithBatch(Report.Files(answer).Select(OutFile.Of)));
        return ExitCodeOf(result, run.Terminal);
    }
}
