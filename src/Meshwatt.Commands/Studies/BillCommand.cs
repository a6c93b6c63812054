namespace Meshwatt.Commands.Studies;

internal sealed class BillCommand() : StudyCommand("bill", "Price the electric loads as they are, month by month and line by line.")
{
    public override MenuEntry Menu => new(6, "Bill", "Today's electricity bill, month by month.");

    internal override int Place => 2;

    internal override int Run(CaseRun run)
    {
        var site = run.ReadCase();
        return run.Publish(() => run.UnlessStopped("the bill was made", () => Planner.Bill(site, run.Options)));
    }
}
