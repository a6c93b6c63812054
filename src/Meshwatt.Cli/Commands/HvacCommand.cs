using System.CommandLine;
using Meshwatt.Studies.Demand;

namespace Meshwatt.Cli.Commands;

internal static class HvacCommand
{
    public static Command Create(Terminal terminal) =>
        new CaseCommand("hvac", "Find the zones' best set-points against a price, beside ordinary setback.", terminal, Compare)
        {
            new HvacFitCommand(terminal),
        };

    private static int Compare(CaseRun run) => run.Publish(() => HvacStudy.Run(run.SiteAsAsked, run.OptionsNow, run.Cancellation));
}
