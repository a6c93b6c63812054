using System.CommandLine;
using Meshwatt.Commands.Options;
using Meshwatt.Commands.Output;
using Meshwatt.Commands.Terminals;

namespace Meshwatt.Commands.Studies;

internal sealed class CheckCommand()
    : StudyCommand("check", "Read a case, or a meter, price, weather, tariff or network file, and say what was understood.")
{
    public override MenuEntry? Menu => null;

    public override IReadOnlyList<CommandOption> OwnOptions => [CommonOptions.SampleOnly];

    internal override int Place => 1;

    /// <summary>The folder may hold a plan.</summary>
    private protected override bool ReplacesRun => false;

    internal override int Run(CaseRun run)
    {
        run.Out?.Remove(OutFolder.Check);
        CheckResult? check = run.UnlessStopped(
            "the case was read",
            () => DataFile.Check(run.File.Path, run.File.Overrides),
            isTimed: false
        );
        run.CheckFolder([OutFolder.Check]);
        if (check is null)
        {
            var site = run.ReadCase();
            check = run.UnlessStopped("the case was checked", () => Planner.Check(site, run.Options));
        }

        run.Show(check);
        run.Announce(run.Out?.Add(new(OutFolder.Check, writer => writer.Write(check.ToJson()))));
        return ExitCode.Answer;
    }

    private protected override Command Outline(Terminal terminal) =>
        new(Name, Description) { new Argument<string>("CASE") { Description = "The case, or any file that a case can name." } };
}
