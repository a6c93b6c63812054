using System.CommandLine;
using Meshwatt.Studies.Batches;

namespace Meshwatt.Cli.Commands;

internal static class AlternativesCommand
{
    public static Command Create(Terminal terminal)
    {
        var within = CaseCommand.Parsed(
            "--within",
            "SHARE",
            "How much more than the best plan they may cost. Default: 5%.",
            text => Shares.Parse(text) is > 0 and < 1 and var share ? share : (double?)null,
            "a share above 0 and below 1, such as 0.05 or 5%"
        );
        var count = CaseCommand.Parsed(
            "--count",
            "N",
            "How many to look for, beside the best plan. Default: 3.",
            CaseCommand.ParseCount,
            "a whole number from 1"
        );
        return new CaseCommand("alternatives", "Find really different designs that cost nearly as little as the best.", terminal, run =>
            BatchRunner.Publish(run, batch =>
                new Alternatives(run.Arguments.GetValue(within) ?? 0.05, run.Arguments.GetValue(count) ?? 3).Run(run.File, batch)
            )
        )
        {
            within,
            count,
        };
    }
}
