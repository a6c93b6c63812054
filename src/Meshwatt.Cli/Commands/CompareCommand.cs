using System.CommandLine;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Saved;
using Meshwatt.Results;
using Meshwatt.Studies.Batches;

namespace Meshwatt.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        var others = new Argument<string[]>("MORE")
        {
            Arity = ArgumentArity.ZeroOrMore,
            Description =
                "More cases, folders of cases, or result.json files of plans or dispatches, to set beside CASE, which may then be any of these.",
        };
        return new CaseCommand(
            "compare",
            "Plan each scenario of a case, or set several cases or finished results side by side.",
            terminal,
            run =>
                BatchRunner.Publish(run, batch =>
                    run.Arguments.GetValue(others) is [_, ..] || Directory.Exists(run.File.Path)
                        ? SideBySide([run.File.Path, .. run.Arguments.GetValue(others) ?? []], run.File, batch)
                        : batch.Compare(run.File)
                )
        )
        {
            others,
        };
    }

    private static BatchResult SideBySide(string[] given, CaseFile changes, Batch batch)
    {
        var paths = given.SelectMany(path => HoldsCases(path) ? CasesIn(path) : [path]).ToList();
        var finished = paths
            .Where(path => !IsCase(path))
            .Distinct()
            .ToDictionary(path => path, path => new BatchRun(NameOf(path), [], SavedDesign.Read(path).AsPlan(), null));
        var cases = paths.Where(IsCase).Distinct().ToList();
        var planned = cases
            .Zip(batch.RunAll([.. cases.Select(path => new RunOrder(path, changes with { Path = path }, []))]))
            .ToDictionary();
        var result = new BatchResult(
            BatchKind.Compare,
            cases.Count == 0 ? "Finished plans" : "Cases",
            [.. paths.Select(path => (IsCase(path) ? planned : finished)[path])]
        );
        return result.Planned.DistinctBy(run => run.Plan!.Horizon).ToList() is [var first, var second, ..]
            ? throw new UsageException(
                $"{Described(first)}, and {Described(second)}; compare plans with plans, and dispatches of one horizon."
            )
            : result;
    }

    private static string Described(BatchRun run) =>
        $"{run.Name} is {(run.Plan!.Horizon is { } horizon ? $"a dispatch {horizon}" : "a plan")}";

    private static bool IsCase(string path) => Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML";

    private static bool HoldsCases(string path) => Directory.Exists(path) && !File.Exists(Path.Combine(path, "result.json"));

    private static List<string> CasesIn(string folder) =>
        Directory
            .EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true })
            .Where(IsCase)
            .Order(StringComparer.Ordinal)
            .ToList()
            is [_, ..] cases
            ? cases
            : throw new UsageException(
                $"{folder} holds neither a result.json nor any .yaml file; name a folder of cases, or one that `meshwatt plan --out` wrote."
            );

    private static string NameOf(string path) =>
        Path.GetFileName(path) == "result.json" && Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : path;
}
