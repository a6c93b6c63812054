using Meshwatt.Commands.Options;

namespace Meshwatt.Commands.Studies;

internal sealed class ReliabilityCommand()
    : StudyCommand("reliability", "Find how long outages are survived, what each single failure does, and SAIDI and SAIFI.")
{
    private static readonly CommandOption<double?> Longest = Define.Number(
        "longest",
        "HOURS",
        "The longest outage to try. Default: 336.",
        hours => hours is > 0 and <= ReliabilityOptions.MostHours,
        Invariant($"hours from above 0 to {ReliabilityOptions.MostHours}, such as 72")
    ) with
    {
        Label = "Longest outage, hours",
    };

    public override MenuEntry Menu => new(8, "Reliability", "How long outages are survived, and what each failure does.");

    public override IReadOnlyList<CommandOption> OwnOptions => [DesignOptions.Design, DesignOptions.AsWritten, Longest];

    internal override int Place => 12;

    internal override int Run(CaseRun run)
    {
        var (site, design) = run.ReadCaseAndDesign();
        var asked = new ReliabilityOptions { Design = design, LongestHours = run.Given.Get(Longest) };
        return run.Publish(() => run.UnlessStopped("every outage was tried", Test));

        ReliabilityResult Test()
        {
            try
            {
                return Planner.Reliability(site, asked, run.OptionsNow, run.Cancellation);
            }
            catch (NoPlanException stopped) when (stopped.Reason == NoPlanReason.Stopped)
            {
                throw new NoPlanException(stopped.Reason, $"meshwatt: {stopped.Message}");
            }
        }
    }
}
