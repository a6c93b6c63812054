using System.CommandLine;
using Meshwatt.Reading;
using Meshwatt.Reports.Checking;
using Meshwatt.Reports.Documents;
using Meshwatt.Studies;

namespace Meshwatt.Cli.Commands;

internal static class CheckCommand
{
    /// <summary>Not <c>result.json</c>, which may hold a plan.</summary>
    private const string FileName = "check.json";

    public static Command Create(Terminal terminal)
    {
        var command = new CaseCommand("check", "Read a case, or a meter, price, weather, tariff or network file, and say what was understood.", terminal, Check);
        command.Arguments[0].Description = "The case, or any file that a case can name.";
        var checkCase = (System.CommandLine.Invocation.SynchronousCommandLineAction)command.Action!;
        command.SetAction(parsed => CheckFile(parsed, terminal) ?? checkCase.Invoke(parsed));
        return command;
    }

    private static int Check(CaseRun run)
    {
        run.CheckFolder([FileName]);
        var overview = new CaseOverview(run.SiteAsAsked, Planning.Measure(run.Site, run.Options));
        var json = CheckJson.Write(overview);
        run.Show(json, CheckSummary.Of(overview));
        run.Save([(FileName, writer => writer.Write(json))]);
        return ExitCode.Answer;
    }

    /// <summary>Null where the file is a case.</summary>
    private static int? CheckFile(ParseResult parsed, Terminal terminal)
    {
        var path = parsed.GetRequiredValue<string>("CASE");
        if (InputFile.Describe(path, parsed.GetValue<string[]>("--set") ?? []) is not { } facts)
        {
            return null;
        }

        var (json, isJson) = (FileReport.Json(path, facts), parsed.GetValue<bool>("--json"));
        string[] written = [];
        if (parsed.GetValue<string>("--out") is { } folder)
        {
            OutputFile.CheckFolder(folder, [FileName]);
            OutputFile.Write(Path.Combine(folder, FileName), writer => writer.Write(json));
            written = ["", $"Wrote {Path.Combine(folder, FileName)}."];
        }

        if (isJson)
        {
            terminal.Output.Write(json);
        }
        else
        {
            terminal.Print([.. PlainText.Lines(FileReport.Summary(path, facts)), .. written]);
        }

        return ExitCode.Answer;
    }
}
