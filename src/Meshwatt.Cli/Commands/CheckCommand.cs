using System.CommandLine;
using Meshwatt.Cli.Output;
using Meshwatt.IO.Cases;
using Meshwatt.Reports;
using Meshwatt.Reports.Documents;
using Meshwatt.Studies.Checks;
using Meshwatt.Studies.Plans;

namespace Meshwatt.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new CaseCommand(
            "check",
            "Read a case, or a meter, price, weather, tariff or network file, and say what was understood.",
            terminal,
            Check
        )
        {
            // The folder may hold a plan.
            ReplacesRun = false,
        };
        command.Arguments[0].Description = "The case, or any file that a case can name.";
        var checkCase = (System.CommandLine.Invocation.SynchronousCommandLineAction)command.Action!;
        command.SetAction(parsed => CheckFile(parsed, terminal) ?? checkCase.Invoke(parsed));
        return command;
    }

    private static int Check(CaseRun run)
    {
        run.CheckFolder([OutFolder.Check]);
        var site = run.SiteAsAsked;
        var check = run.UnlessStopped("the case was checked", () => CheckStudy.Run(site, PlanSize.Of(run.Site, run.Options)));
        var json = check.ToJson();
        run.Show(json, Report.Summary(check));
        run.Announce(run.Out?.Add(new(OutFolder.Check, writer => writer.Write(json))));
        return ExitCode.Answer;
    }

    /// <summary>Null where the file is a case.</summary>
    private static int? CheckFile(ParseResult parsed, Terminal terminal)
    {
        var (path, folder) = (parsed.GetRequiredValue<string>("CASE"), parsed.GetValue<string>("--out"));
        var output = folder is null ? null : new OutFolder(folder, parsed, terminal);
        output?.Remove(OutFolder.Check);
        if (InputFile.Describe(path, parsed.GetValue<string[]>("--set") ?? []) is not { } facts)
        {
            return null;
        }

        var check = new FileCheckResult(path, facts.Kind, facts.Facts, facts.Warnings);
        var (json, isJson) = (check.ToJson(), parsed.GetValue<bool>("--json"));
        string[] written = [];
        if (output is not null)
        {
            OutputFile.CheckFolder(folder!, [OutFolder.Check]);
            written = ["", $"Wrote {output.Add(new(OutFolder.Check, writer => writer.Write(json)))[0]}."];
        }

        if (isJson)
        {
            terminal.Output.Write(json);
        }
        else
        {
            terminal.Print([.. PlainText.Lines(Report.Summary(check)), .. written]);
        }

        return ExitCode.Answer;
    }
}
