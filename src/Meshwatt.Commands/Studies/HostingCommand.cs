using Meshwatt.Commands.Options;

namespace Meshwatt.Commands.Studies;

internal sealed class HostingCommand() : StudyCommand("hosting", "Find the most PV that each node, and the whole network, can take.")
{
    private static readonly CommandOption<string> Pv = Define.Text(
        "pv",
        "NAME",
        "The pv technology whose yield to use. Default: the first that is a candidate, else the first."
    ) with
    {
        Label = "PV technology",
    };

    public override MenuEntry Menu => new(10, "Hosting capacity", "The most PV that each node can take.");

    public override IReadOnlyList<CommandOption> OwnOptions => [Pv, DesignOptions.Design, DesignOptions.AsWritten];

    internal override int Place => 11;

    internal override int Run(CaseRun run)
    {
        var (site, design) = run.ReadCaseAndDesign();
        var asked = new HostingOptions { Design = design, Technology = run.Given.Get(Pv) };
        return run.Publish(() => Planner.Hosting(site, asked, run.OptionsNow, run.Cancellation));
    }
}
