using System.CommandLine;
using Meshwatt.Reading;
using Meshwatt.Results;

namespace Meshwatt.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        var others = new Argument<string[]>("RESULTS") { Arity = ArgumentArity.ZeroOrMore, Description = "With these, CASE is a result.json too, and nothing is planned." };
        return new CaseCommand("compare", "Plan each scenario of a case, or set finished results side by side.", terminal, run =>
            BatchRunner.Publish(run, batch => run.Arguments.GetValue(others) is [_, ..] paths ? Finished([run.File.Path, .. paths]) : batch.Compare(run.File)))
        { others };
    }

    private static BatchResult Finished(string[] paths)
    {
        var result = new BatchResult("compare", "Finished plans", [.. paths.Select(path => new BatchRun(NameOf(path), [], SavedDesign.Read(path).AsPlan(), null))]);
        return result.Runs.Select(run => run.Plan!.Currency).Distinct().ToList() is [var one, var other, ..]
            ? throw new UsageException($"these results are in {one} and in {other}; compare plans of one currency.")
            : result;
    }

    private static string NameOf(string path) => Path.GetFileName(path) == "result.json" && Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : path;
}
