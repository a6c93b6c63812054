using System.CommandLine;
using Meshwatt.Studies;

namespace Meshwatt.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal)
    {
        var replay = new Option<bool>("--replay") { Description = "Run a design made on the days of a CSV file through the whole year too." };
        var mps = new Option<string>("--mps") { HelpName = "FILE", Description = "Write the whole model to this file as MPS before solving it." };
        return new CaseCommand("plan", "Choose, size and site equipment, with its dispatch.", terminal, run =>
            Plan(run, run.Options with { Replay = run.Arguments.GetValue(replay) }, run.Arguments.GetValue(mps)))
        { replay, mps };
    }

    private static int Plan(CaseRun run, PlanOptions options, string? mps)
    {
        if (mps is not null)
        {
            OutputFile.Write(mps, writer => Planning.WriteMps(run.Site, options, writer));
        }

        using var interruption = new Interruption(run.Terminal);
        return run.Publish(() =>
        {
            using var progress = run.Quiet ? null : new ProgressLine(run.Terminal, TimeProvider.System);
            return Planning.Run(run.Site, options, progress, interruption.Token);
        });
    }
}
