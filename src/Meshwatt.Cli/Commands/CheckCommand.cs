using System.CommandLine;
using Meshwatt.Reports.Checking;
using Meshwatt.Studies;

namespace Meshwatt.Cli.Commands;

internal static class CheckCommand
{
    /// <summary>Not <c>result.json</c>, which may hold a plan.</summary>
    private const string FileName = "check.json";

    public static Command Create(Terminal terminal) => new CaseCommand("check", "Read and check a case, and say what was understood.", terminal, Check);

    private static int Check(CaseRun run)
    {
        run.CheckFolder([FileName]);
        var overview = new CaseOverview(run.SiteAsAsked, Planning.Measure(run.Site, run.Options));
        var json = CheckJson.Write(overview);
        run.Show(json, CheckSummary.Of(overview));
        run.Save([(FileName, writer => writer.Write(json))]);
        return ExitCode.Answer;
    }
}
