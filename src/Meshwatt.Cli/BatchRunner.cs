using System.Runtime.ExceptionServices;
using Meshwatt.Cli.Output;
using Meshwatt.Reports;
using Meshwatt.Results;
using Meshwatt.Studies.Batches;

namespace Meshwatt.Cli;

/// <summary>Runs a batch for a command: progress, kept runs, the output and the exit code.</summary>
internal static class BatchRunner
{
    public static int Publish(CaseRun run, Func<Batch, BatchResult> study)
    {
        run.CheckFolder(Report.BatchFileNames);
        var common = CaseOf(run);
        BatchResult result;
        using (var line = run.Quiet ? null : new ProgressLine(run.Terminal, TimeProvider.System))
        {
            var store = run.Folder is null
                ? null
                : new RunFolder(run.Terminal.Supervisor?.Kept ?? Path.Combine(run.Folder, OutFolder.Runs), warning =>
                    run.Terminal.Tell(warning)
                );
            var batch = new Batch(run.Options, store, name => line is null ? null : new Named(name, line), run.Cancellation)
            {
                Elsewhere = (run.Arguments.RootCommandResult.Command as ISendsRuns)?.Runners(run, line),
            };
            result = study(batch);
            if (batch.Reused > 0 && !run.Quiet)
            {
                run.Terminal.Tell(Invariant($"meshwatt: {batch.Reused:N0} of the runs had been kept from before."));
            }
        }

        if (!result.Planned.Any())
        {
            ExceptionDispatchInfo.Throw(result.Runs[0].Failure!);
        }

        if (result.Planned.DistinctBy(each => each.Plan!.Currency).ToList() is [var one, var other, ..])
        {
            throw new UsageException(
                $"these results are in {one.Plan!.Currency} and in {other.Plan!.Currency} ({one.Name}, {other.Name}); compare plans of one currency."
            );
        }

        result = result with { Inputs = run.InputsOf(common, [.. result.Planned.SelectMany(each => each.Plan!.Files).Distinct()]) };
        run.Show(result.ToJson(), Report.Summary(result));
        var files = Report.Files(result).Select(file => new OutFile(file.Name, writer => file.WriteTo(writer.BaseStream)));
        run.Announce(run.Out?.ReplaceWithBatch(files));
        if (result.Planned.FirstOrDefault(each => !each.Plan!.IsAudited) is { } faulty)
        {
            run.Terminal.Tell(
                $"meshwatt: the plan of {faulty.Name} failed its audit, so do not use it. The fault is Meshwatt's; please report it with the case."
            );
            return ExitCode.Fault;
        }

        if (
            result.Runs.FirstOrDefault(each =>
                each.Failure is not (null or CaseException or NoPlanException or OperationCanceledException)
            ) is
            { } broken
        )
        {
            run.Terminal.Tell($"meshwatt: the run {broken.Name} broke down; the others are not affected.");
            ExceptionDispatchInfo.Throw(broken.Failure!);
        }

        return ExitCode.Answer;
    }

    /// <summary>The case before the runs change it. Several cases have none in common, and one may be complete only with a run's changes.</summary>
    private static IO.Cases.CaseInputs? CaseOf(CaseRun run)
    {
        try
        {
            return
                run.Arguments.CommandResult.Children.OfType<System.CommandLine.Parsing.ArgumentResult>()
                    .Sum(argument => argument.Tokens.Count) == 1
                ? IO.Cases.CaseInputs.Of(run.Site)
                : null;
        }
        catch (CaseException)
        {
            return null;
        }
    }

    private sealed class Named(string name, IProgress<PlanProgress> line) : IProgress<PlanProgress>
    {
        public void Report(PlanProgress value) => line.Report(value with { Stage = $"{name}: {value.Stage}" });
    }
}

/// <summary>The top command of a tool whose batches run on other machines.</summary>
internal interface ISendsRuns
{
    IRunners Runners(CaseRun run, IProgress<PlanProgress>? progress);
}
