using Meshwatt.Commands.Options;

namespace Meshwatt.Commands.Studies;

internal sealed class AlternativesCommand()
    : BatchCommand("alternatives", "Find really different designs that cost nearly as little as the best.")
{
    private static readonly CommandOption<double?> Within = Define.Share(
        "within",
        "SHARE",
        "How much more than the best plan they may cost. Default: 5%.",
        share => share is > 0 and < 1,
        "a share above 0 and below 1, such as 0.05 or 5%"
    ) with
    {
        Label = "Within",
    };

    private static readonly CommandOption<int?> Count = Define.Count(
        "count",
        "How many to look for, beside the best plan. Default: 3."
    ) with
    {
        Label = "How many",
    };

    public override MenuEntry Menu => new(5, "Alternatives", "Really different designs that cost nearly as little.");

    public override IReadOnlyList<CommandOption> OwnOptions => [Within, Count, CommonOptions.SampleOnly];

    internal override int Place => 7;

    private protected override BatchResult Plan(CaseRun run, BatchOptions batch, IProgress<PlanProgress>? progress)
    {
        var usual = new AlternativesOptions();
        var asked = usual with { Within = run.Given.Get(Within) ?? usual.Within, Count = run.Given.Get(Count) ?? usual.Count };
        return Planner.Alternatives(run.File, asked, run.Options, batch, progress, run.Cancellation);
    }
}
