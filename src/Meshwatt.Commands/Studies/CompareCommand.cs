using System.CommandLine;
using Meshwatt.Commands.Options;
using Meshwatt.Commands.Terminals;

namespace Meshwatt.Commands.Studies;

internal sealed class CompareCommand()
    : BatchCommand("compare", "Plan each scenario of a case, or set several cases or finished results side by side.")
{
    public override MenuEntry Menu => new(2, "Scenarios", "Plan each of the case's scenarios, side by side.");

    public override IReadOnlyList<CommandOption> OwnOptions => [CommonOptions.SampleOnly];

    internal override int Place => 4;

    private protected override BatchResult Plan(CaseRun run, BatchOptions batch, IProgress<PlanProgress>? progress)
    {
        List<CaseFile> files = [.. run.Given.Arguments.Select(path => run.File with { Path = path })];
        return files.Count > 1 || Directory.Exists(run.File.Path)
            ? Planner.CompareCases(files, run.Options, batch, progress, run.Cancellation)
            : Planner.Compare(run.File, run.Options, batch, progress, run.Cancellation);
    }

    private protected override void ReadInputs(Given given, CaseFile file) => ReadEachScenario(file);

    private protected override Command Outline(Terminal terminal)
    {
        const string Help =
            "More cases, folders of cases, or result.json files of plans or dispatches, "
            + "to set beside CASE, which may then be any of these.";
        var command = base.Outline(terminal);
        command.Arguments.Add(new Argument<string[]>("MORE") { Arity = ArgumentArity.ZeroOrMore, Description = Help });
        return command;
    }
}
