using System.CommandLine;
using Meshwatt.Commands.Terminals;

namespace Meshwatt.Commands.Studies;

internal sealed class HvacCommand() : StudyCommand("hvac", "Find the zones' best set-points against a price, beside ordinary setback.")
{
    public override MenuEntry Menu => new(11, "Thermostats", "The zones' best set-points, beside ordinary setback.");

    internal override int Place => 9;

    internal override int Run(CaseRun run)
    {
        var site = run.ReadCase();
        return run.Publish(() => Planner.Thermostats(site, run.OptionsNow, run.Cancellation));
    }

    private protected override Command Outline(Terminal terminal)
    {
        var command = base.Outline(terminal);
        command.Subcommands.Add(HvacFitCommand.Create(terminal));
        return command;
    }
}
