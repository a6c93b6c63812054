using System.CommandLine;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Checks;
using Meshwatt.Results;
using Meshwatt.Studies.Futures;
using Meshwatt.Studies.Plans;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal)
    {
        var replay = new Option<bool>("--replay")
        {
            Description = "Run a design made on the days of a CSV file through the whole year too.",
        };
        var mps = new Option<string>("--mps")
        {
            HelpName = "FILE",
            Description = "Write the whole model to this file as MPS before solving it.",
        };
        var across = new Option<bool>("--across-scenarios")
        {
            Description = "Find one design for all the case's scenarios, at the least expected cost.",
        };
        var why = new Option<bool>("--why")
        {
            Description = "Take longer over why the plan is as it is, and try each rejected candidate in a design.",
        };
        var weight = CaseCommand.Parsed(
            "--risk-weight",
            "SHARE",
            "With --across-scenarios: how much the dearest futures' mean cost (CVaR) counts beside the expected cost. Default: 0.",
            text => Shares.Parse(text) is >= 0 and <= 1 and var share ? share : (double?)null,
            "a share from 0 to 1, such as 0.5 or 50%"
        );
        var tail = CaseCommand.Parsed(
            "--risk-tail",
            "SHARE",
            "The probability of those dearest futures together. Default: 10%.",
            text => Shares.Parse(text) is >= 0.001 and < 1 and var share ? share : (double?)null,
            "a share from 0.1% to below 1, such as 0.2 or 20%"
        );
        return new CaseCommand("plan", "Choose, size and site equipment, with its dispatch.", terminal, run => Plan(
                run,
                run.Options with
                {
                    Replay = run.Arguments.GetValue(replay),
                    Why =
                        run.Arguments.GetValue(why) ? WhyEffort.Full
                        : run.Folder is null ? WhyEffort.IfSmall
                        : WhyEffort.Brief,
                },
                run.Arguments.GetValue(mps),
                run.Arguments.GetValue(across),
                RiskOf(run.Arguments.GetValue(weight), run.Arguments.GetValue(tail))
            )) { replay, why, mps, across, weight, tail };
    }

    private static Risk? RiskOf(double? weight, double? tail) =>
        weight is { } given ? new(given, tail ?? Risk.UsualTail)
        : tail is null ? null
        : throw new UsageException(
            "--risk-tail says which futures are the worst, and not how much they count; add --risk-weight, such as 0.5."
        );

    private static int Plan(CaseRun run, PlanOptions options, string? mps, bool isShared, Risk? risk)
    {
        if (risk is not null && !isShared)
        {
            throw new UsageException("--risk-weight weighs the case's scenarios; add --across-scenarios.");
        }

        if (isShared && run.File.Scenario is not null)
        {
            throw new UsageException("--across-scenarios cannot be combined with --scenario; leave out one of them.");
        }

        var futures = new Lazy<FutureSet>(() =>
            isShared ? run.Read(() => FutureSet.OfScenarios(run.File, risk)) : GridSupply.Priced(run.Site)
        );
        if (mps is not null)
        {
            var planned = futures.Value;
            OutputFile.Write(mps, writer => run.UnlessStopped(
                    "the model was written",
                    () =>
                    {
                        Planning.WriteMps(planned, options, writer);
                        return mps;
                    },
                    isTimed: false
                ));
        }

        return run.Publish(() =>
        {
            using var progress = run.Quiet ? null : new ProgressLine(run.Terminal, TimeProvider.System);
            var planned = futures.Value;

            // The model's file has had a time limit of its own.
            var left = mps is null ? options with { TimeLimit = run.OptionsNow.TimeLimit } : options;
            return Planning.Run(planned, left, progress, run.Cancellation);
        });
    }
}
