using Meshwatt.Commands.Options;

namespace Meshwatt.Commands.Studies;

internal sealed class SweepCommand() : BatchCommand("sweep", "Plan a case over the values of some of its keys.")
{
    private static readonly CommandOption<string[]> Vary = Define.Keys(
        "vary",
        "KEY=VALUES",
        "A list such as 1,2,3, or 1..5/9 for nine even steps. May be repeated."
    ) with
    {
        Label = "Inputs to vary",
        Prominence = 1,
        IsRequired = true,
    };

    private static readonly CommandOption<bool> OneAtATime = Define.Flag(
        "one-at-a-time",
        "Change each key alone, and not in every combination."
    ) with
    {
        Label = "One at a time",
        Prominence = 1,
    };

    private static readonly CommandOption<int?> Samples = Define.Count(
        "samples",
        "Draw this many combinations; a range then needs no count."
    ) with
    {
        Label = "Samples",
    };

    private static readonly CommandOption<int?> Seed = Define.Count("seed", "Seeds the samples. Default: 1.") with { Label = "Seed" };

    private static readonly CommandOption<bool> BreakEven = Define.Flag(
        "break-even",
        "Close in on each value at which a technology enters or leaves, by further runs. The default gap is then 0.01%."
    ) with
    {
        Label = "Find break-even values",
        Prominence = 1,
    };

    public override MenuEntry Menu => new(3, "Sweep", "Plan again and again as prices or other inputs change.");

    public override IReadOnlyList<CommandOption> OwnOptions => [Vary, OneAtATime, Samples, Seed, BreakEven, CommonOptions.SampleOnly];

    internal override int Place => 5;

    private protected override CaseRun Prepare(CaseRun run)
    {
        var gap = run.Given.Get(CommonOptions.Gap) ?? Asked(run.Given).UsualGap;
        return run with { Options = run.Options with { Gap = gap } };
    }

    private protected override BatchResult Plan(CaseRun run, BatchOptions batch, IProgress<PlanProgress>? progress) =>
        Planner.Sweep(run.File, Asked(run.Given), run.Options, batch, progress, run.Cancellation);

    private protected override void ReadInputs(Given given, CaseFile file) => _ = Planner.SweepPoints(file, Asked(given));

    private static SweepOptions Asked(Given given)
    {
        var usual = new SweepOptions(given.Get(Vary)!);
        return usual with
        {
            OneAtATime = given.Get(OneAtATime),
            Samples = given.Get(Samples),
            Seed = given.Get(Seed) ?? usual.Seed,
            BreakEven = given.Get(BreakEven),
        };
    }
}
