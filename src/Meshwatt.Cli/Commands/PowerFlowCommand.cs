using System.CommandLine;
using Meshwatt.Studies.PowerFlows;

namespace Meshwatt.Cli.Commands;

internal static class PowerFlowCommand
{
    public static Command Create(Terminal terminal) =>
        new CaseCommand(
            "powerflow",
            "Run the exact AC power flow of the loads as they are, from a case or a network file.",
            terminal,
            run => run.Publish(() => run.UnlessStopped("every step was solved", () => PowerFlowStudy.Run(run.SiteAsAsked)))
        );
}
