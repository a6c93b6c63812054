using System.CommandLine;
using Meshwatt.Studies;
using Meshwatt.Studies.Futures;

namespace Meshwatt.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal)
    {
        var replay = new Option<bool>("--replay") { Description = "Run a design made on the days of a CSV file through the whole year too." };
        var mps = new Option<string>("--mps") { HelpName = "FILE", Description = "Write the whole model to this file as MPS before solving it." };
        var across = new Option<bool>("--across-scenarios") { Description = "Find one design for all the case's scenarios, at the least expected cost." };
        return new CaseCommand("plan", "Choose, size and site equipment, with its dispatch.", terminal, run =>
            Plan(run, run.Options with { Replay = run.Arguments.GetValue(replay) }, run.Arguments.GetValue(mps), run.Arguments.GetValue(across)))
        { replay, mps, across };
    }

    private static int Plan(CaseRun run, PlanOptions options, string? mps, bool isShared)
    {
        if (isShared && (mps ?? run.File.Scenario) is not null)
        {
            throw new UsageException($"--across-scenarios cannot be combined with {(mps is null ? "--scenario" : "--mps")}; leave out one of them.");
        }

        if (mps is not null)
        {
            OutputFile.Write(mps, writer => Planning.WriteMps(run.Site, options, writer));
        }

        using var interruption = new Interruption(run.Terminal);
        return run.Publish(() =>
        {
            using var progress = run.Quiet ? null : new ProgressLine(run.Terminal, TimeProvider.System);
            return isShared ? Planning.Run(Future.In(run.File), options, progress, interruption.Token) : Planning.Run(run.Site, options, progress, interruption.Token);
        });
    }
}
