using Meshwatt.Commands.Options;
using Meshwatt.Results;

namespace Meshwatt.Commands.Studies;

internal sealed class ParetoCommand() : BatchCommand("pareto", "Plan from the cheapest design to the cleanest or the most resilient.")
{
    private static readonly CommandOption<Tradeoff?> Against = Define.Choice<Tradeoff>(
        "against",
        "What to trade against cost. Default: co2.",
        InFull
    ) with
    {
        Label = "Against",
    };

    private static readonly CommandOption<int?> Points = Define.Count(
        "points",
        "How many plans, both ends included. Default: 5.",
        least: 2,
        most: ParetoOptions.MostPoints
    ) with
    {
        Label = "Points",
    };

    private static readonly CommandOption<double?> To = Define.Share(
        "to",
        "VALUE",
        "The far end, in kg, as a share, or in hours. Default: the best that can be reached.",
        value => value >= 0,
        "a number from 0"
    ) with
    {
        Label = "Far end",
    };

    public override MenuEntry Menu => new(4, "Trade-off", "What less CO₂, more renewables or a longer island costs.");

    public override IReadOnlyList<CommandOption> OwnOptions => [Against, Points, To, CommonOptions.SampleOnly];

    internal override int Place => 6;

    private protected override CaseRun Prepare(CaseRun run)
    {
        var against = Asked(run.Given).Against;
        if (against != Tradeoff.RenewableShare && run.Given.Text(To) is [.., '%'])
        {
            var unit = against == Tradeoff.Co2 ? "kg of CO2 a year" : "hours";
            throw new UsageException($"--to is in {unit} here, and cannot be a percentage; give the amount itself.");
        }

        return run;
    }

    private protected override BatchResult Plan(CaseRun run, BatchOptions batch, IProgress<PlanProgress>? progress) =>
        Planner.Pareto(run.File, Asked(run.Given), run.Options, batch, progress, run.Cancellation);

    private static ParetoOptions Asked(Given given)
    {
        var usual = new ParetoOptions();
        return new()
        {
            Against = given.Get(Against) ?? usual.Against,
            Points = given.Get(Points) ?? usual.Points,
            To = given.Get(To),
        };
    }

    private static string InFull(string text) =>
        text.Replace('_', '-').ToLowerInvariant() switch
        {
            "renewable" => "renewable-share",
            "island" => "island-hours",
            var word => word,
        };
}
