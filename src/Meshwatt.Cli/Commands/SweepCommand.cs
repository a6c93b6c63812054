using System.CommandLine;
using Meshwatt.Studies.Batches;

namespace Meshwatt.Cli.Commands;

internal static class SweepCommand
{
    public static Command Create(Terminal terminal)
    {
        var vary = new Option<string[]>("--vary")
        {
            HelpName = "KEY=VALUES",
            Required = true,
            Description = "A list such as 1,2,3, or 1..5/9 for nine even steps. May be repeated.",
        };
        var alone = new Option<bool>("--one-at-a-time") { Description = "Change each key alone, and not in every combination." };
        var samples = CaseCommand.Parsed(
            "--samples",
            "N",
            "Draw this many combinations; a range then needs no count.",
            CaseCommand.ParseCount,
            "a whole number from 1"
        );
        var seed = CaseCommand.Parsed("--seed", "N", "Seeds the samples. Default: 1.", CaseCommand.ParseCount, "a whole number from 1");
        var refine = new Option<bool>("--break-even")
        {
            Description = "Close in on each value at which a technology enters or leaves, by further runs. The default gap is then 0.01%.",
        };
        return new CaseCommand("sweep", "Plan a case over the values of some of its keys.", terminal, run =>
        {
            var given = run.Arguments;
            var sweep = new Sweep(given.GetRequiredValue(vary))
            {
                IsOneAtATime = given.GetValue(alone),
                Samples = given.GetValue(samples),
                Seed = given.GetValue(seed) ?? 1,
                Refines = given.GetValue(refine),
            };
            run =
                sweep.Refines && given.GetResult("--gap") is null
                    ? run with
                    {
                        Options = run.Options with { Gap = BreakEvenSearch.UsualGap },
                    }
                    : run;
            return BatchRunner.Publish(run, batch => sweep.Run(run.File, batch));
        }) { vary, alone, samples, seed, refine };
    }
}
