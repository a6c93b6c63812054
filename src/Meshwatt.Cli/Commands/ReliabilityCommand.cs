using System.CommandLine;
using Meshwatt.Studies.Reliability;

namespace Meshwatt.Cli.Commands;

internal static class ReliabilityCommand
{
    public static Command Create(Terminal terminal)
    {
        var design = new DesignOption();
        var longest = CaseCommand.Parsed(
            "--longest",
            "HOURS",
            "The longest outage to try. Default: 336.",
            text => CaseCommand.ParseNumber(text) is > 0 and <= 8784 and var hours ? hours : (double?)null,
            "hours from above 0 to 8784, such as 72"
        );
        return new CaseCommand(
            "reliability",
            "Find how long outages are survived, what each single failure does, and SAIDI and SAIFI.",
            terminal,
            run => Test(run, design, run.Arguments.GetValue(longest))
        )
        {
            design,
            design.AsWritten,
            longest,
        };
    }

    private static int Test(CaseRun run, DesignOption design, double? longestHours)
    {
        (run, var saved) = design.Apply(run);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        limit.CancelAfter(run.OptionsNow.TimeLimit);
        var site = run.SiteAsAsked;
        ParallelOptions parallel = new() { MaxDegreeOfParallelism = run.Options.Threads, CancellationToken = limit.Token };
        try
        {
            return run.Publish(() =>
                run.UnlessStopped("every outage was tried", () => ReliabilityStudy.Run(site, saved, longestHours, parallel))
            );
        }
        catch (OperationCanceledException)
        {
            run.Terminal.Tell(
                run.Cancellation.IsCancellationRequested
                    ? "meshwatt: stopped on request before every outage was tried."
                    : "meshwatt: stopped before every outage was tried. Raise --time-limit, or lower --longest."
            );
            return ExitCode.NoAnswerInTime;
        }
    }
}
