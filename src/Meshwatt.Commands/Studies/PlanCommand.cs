using Meshwatt.Commands.Options;
using Meshwatt.Commands.Output;

namespace Meshwatt.Commands.Studies;

internal sealed class PlanCommand() : StudyCommand("plan", "Choose, size and site equipment, with its dispatch.")
{
    private static readonly CommandOption<bool> Replay = Define.Flag(
        "replay",
        "Run a design made on the days of a CSV file through the whole year too."
    ) with
    {
        Label = "Replay the whole year",
    };

    private static readonly CommandOption<bool> Why = Define.Flag(
        "why",
        "Take longer over why the plan is as it is, and try each rejected candidate in a design."
    ) with
    {
        Label = "Explain why",
    };

    private static readonly CommandOption<string> Mps = Define.Text(
        "mps",
        "FILE",
        "Write the whole model to this file as MPS before solving it."
    ) with
    {
        IsIncidental = true,
    };

    private static readonly CommandOption<bool> Across = Define.Flag(
        "across-scenarios",
        "Find one design for all the case's scenarios, at the least expected cost."
    ) with
    {
        Label = "One design for all scenarios",
        Prominence = 1,
        NeedsScenarios = true,
    };

    private static readonly CommandOption<double?> RiskWeight = Define.Share(
        "risk-weight",
        "SHARE",
        "With --across-scenarios: how much the dearest futures' mean cost (CVaR) counts beside the expected cost. Default: 0.",
        share => share is >= 0 and <= 1,
        "a share from 0 to 1, such as 0.5 or 50%"
    ) with
    {
        Label = "Weight on the worst futures",
        Prominence = 1,
        NeedsScenarios = true,
    };

    private static readonly CommandOption<double?> RiskTail = Define.Share(
        "risk-tail",
        "SHARE",
        "The probability of those dearest futures together. Default: 10%.",
        share => share is >= 0.001 and < 1,
        "a share from 0.1% to below 1, such as 0.2 or 20%"
    ) with
    {
        Label = "Share of futures that are worst",
        Prominence = 1,
        NeedsScenarios = true,
    };

    public override MenuEntry Menu => new(1, "Plan", "What to buy, how large and where; also one design for many futures.");

    public override IReadOnlyList<CommandOption> OwnOptions => [CommonOptions.SampleOnly, Replay, Why, Mps, Across, RiskWeight, RiskTail];

    internal override int Place => 3;

    internal override int Run(CaseRun run)
    {
        var (weight, tail) = (run.Given.Get(RiskWeight), run.Given.Get(RiskTail));
        if (weight is not null && !run.Given.Get(Across))
        {
            throw new UsageException("--risk-weight weighs the case's scenarios; add --across-scenarios.");
        }

        if (run.Options.SampleOnly && run.Given.Get(Why))
        {
            throw new UsageException("--why explains a plan from the year's own search, which --sample-only skips; leave one of them out.");
        }

        // A tail alone is refused by the scenarios, with its remedy.
        if (run.Given.Get(Across) || tail is not null)
        {
            var scenarios = run.Read(() => ScenarioSet.Read(run.File, weight, tail));
            return Plan(
                run,
                (options, writer) => Planner.WriteMps(scenarios, options, writer),
                (options, progress) => Planner.PlanAcrossScenarios(scenarios, options, progress, run.Cancellation)
            );
        }

        var site = run.ReadCase();
        return Plan(
            run,
            (options, writer) => Planner.WriteMps(site, options, writer),
            (options, progress) => Planner.Plan(site, options, progress, run.Cancellation)
        );
    }

    private protected override void ReadInputs(Given given, CaseFile file)
    {
        if (given.Get(Across))
        {
            ReadEachScenario(file);
        }
        else
        {
            base.ReadInputs(given, file);
        }
    }

    private static int Plan(
        CaseRun run,
        Action<PlanOptions, TextWriter> writeMps,
        Func<PlanOptions, IProgress<PlanProgress>?, PlanResult> search
    )
    {
        var unasked = run.Folder is null ? WhyEffort.IfSmall : WhyEffort.Brief;
        var options = run.Options with { Replay = run.Given.Get(Replay), Why = run.Given.Get(Why) ? WhyEffort.Full : unasked };
        var mps = run.Given.Get(Mps);
        if (mps is not null)
        {
            OutputFile.Write(mps, writer => run.UnlessStopped("the model was written", () => Written(writer), isTimed: false));
        }

        // The model's file has had a time limit of its own.
        var left = mps is null ? options with { TimeLimit = run.OptionsNow.TimeLimit } : options;
        return run.Publish(() => run.Following(progress => search(left, progress)));

        TextWriter Written(TextWriter writer)
        {
            writeMps(options, writer);
            return writer;
        }
    }
}
