using Meshwatt.Reading;
using Meshwatt.Reports.Batches;
using Meshwatt.Results;
using Meshwatt.Studies.Batches;

namespace Meshwatt.Cli;

/// <summary>Runs a batch for a command: progress, kept runs, the output and the exit code.</summary>
internal static class BatchRunner
{
    public static int Publish(CaseRun run, Func<Batch, BatchResult> study)
    {
        run.CheckFolder(BatchFiles.All.Select(file => file.Name));
        using var interruption = new Interruption(run.Terminal);
        BatchResult result;
        using (var line = run.Quiet ? null : new ProgressLine(run.Terminal, TimeProvider.System))
        {
            result = study(new(run.Options, run.Folder is null ? null : new RunFolder(Path.Combine(run.Folder, "runs")), name => line is null ? null : new Named(name, line), interruption.Token));
        }

        if (!result.Planned.Any())
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(result.Runs[0].Failure!);
        }

        run.Show(result.ToJson(), BatchSections.ForTerminal(result));
        run.Save(BatchFiles.All.Select(file => (file.Name, (Action<TextWriter>)(writer => file.Write(result, writer)))));
        if (result.Planned.FirstOrDefault(each => !each.Plan!.IsAudited) is { } faulty)
        {
            run.Terminal.Tell($"meshwatt: the plan of {faulty.Name} failed its audit, so do not use it. The fault is Meshwatt's; please report it with the case.");
            return ExitCode.Fault;
        }

        return ExitCode.Answer;
    }

    private sealed class Named(string name, IProgress<PlanProgress> line) : IProgress<PlanProgress>
    {
        public void Report(PlanProgress value) => line.Report(value with { Stage = $"{name}: {value.Stage}" });
    }

    private sealed class RunFolder(string folder) : IRunStore
    {
        /// <summary>A file that cannot be read is planned again.</summary>
        public SavedPlan? Find(string key)
        {
            try
            {
                return File.Exists(PathOf(key)) ? SavedDesign.Read(PathOf(key)).AsPlan() : null;
            }
            catch (CaseException)
            {
                return null;
            }
        }

        public void Keep(string key, string json) => OutputFile.Write(PathOf(key), writer => writer.Write(json));

        private string PathOf(string key) => Path.Combine(folder, key + ".json");
    }
}
