namespace Meshwatt.Commands.Studies;

internal sealed class PowerFlowCommand()
    : StudyCommand("powerflow", "Run the exact AC power flow of the loads as they are, from a case or a network file.")
{
    public override MenuEntry Menu => new(9, "Power flow", "Voltages and loadings with the loads as they are.");

    internal override int Place => 10;

    internal override int Run(CaseRun run)
    {
        var site = run.ReadCase();
        return run.Publish(() => run.UnlessStopped("every step was solved", () => Planner.PowerFlow(site, run.Options)));
    }
}
