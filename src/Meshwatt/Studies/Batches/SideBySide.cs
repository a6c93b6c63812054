using Meshwatt.IO.Saved;
using Meshwatt.Results;

namespace Meshwatt.Studies.Batches;

/// <summary>Plans several cases, and sets them beside results that are finished already.</summary>
internal static class SideBySide
{
    private const string ResultName = "result.json";

    /// <param name="given">Each a case, a folder of cases, or a result.</param>
    /// <param name="batch">Plans the cases.</param>
    public static BatchResult Run(IReadOnlyList<CaseFile> given, Batch batch)
    {
        var files = given.SelectMany(file => HoldsCases(file) ? CasesIn(file) : [file]).ToList();
        var runs = files.Where(file => !IsCase(file)).Distinct().ToDictionary(file => file, file => Finished(file.Path));
        var cases = files.Where(IsCase).Distinct().ToList();
        var planned = batch.RunAll(cases.ConvertAll(file => new RunOrder(NameAmong(cases, file), file, [])));
        foreach (var (file, run) in cases.Zip(planned))
        {
            runs[file] = run;
        }

        var result = new BatchResult(
            BatchKind.Compare,
            cases.Count == 0 ? "Finished plans" : "Cases",
            [.. files.Select(file => runs[file])]
        );
        if (result.Planned.DistinctBy(run => run.Plan!.Horizon).ToList() is [var first, var second, ..])
        {
            throw new UsageException(
                $"{Described(first)}, and {Described(second)}; compare plans with plans, and dispatches of one horizon."
            );
        }

        return result;
    }

    /// <summary>Variants of one file are told apart by their changes, and cases without a file by their places.</summary>
    private static string NameAmong(List<CaseFile> cases, CaseFile file)
    {
        if (cases.Count(other => other.Path == file.Path) == 1)
        {
            return file.Path;
        }

        var name = file.InMemory is null ? file.Path : Invariant($"{file.Path} {cases.IndexOf(file) + 1}");
        return string.Join(", ", [name, .. file.Scenario is { } scenario ? [scenario] : Array.Empty<string>(), .. file.Overrides]);
    }

    private static BatchRun Finished(string path)
    {
        var name = Path.GetFileName(path) == ResultName && Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : path;
        return new(name, [], SavedDesign.Read(path).AsPlan(), null);
    }

    private static string Described(BatchRun run) =>
        $"{run.Name} is {(run.Plan!.Horizon is { } horizon ? $"a dispatch {horizon}" : "a plan")}";

    private static bool IsCase(CaseFile file) =>
        file.InMemory is not null || Path.GetExtension(file.Path).ToUpperInvariant() is ".YAML" or ".YML";

    private static bool HoldsCases(CaseFile file) =>
        file.InMemory is null && Directory.Exists(file.Path) && !File.Exists(Path.Combine(file.Path, ResultName));

    private static List<CaseFile> CasesIn(CaseFile folder)
    {
        var paths = Directory.EnumerateFiles(folder.Path, "*", new EnumerationOptions { RecurseSubdirectories = true });
        var cases = paths.Order(StringComparer.Ordinal).Select(path => folder with { Path = path }).Where(IsCase).ToList();
        return cases.Count > 0
            ? cases
            : throw new UsageException(
                $"{folder.Path} holds neither a result.json nor any .yaml file; "
                    + "name a folder of cases, or one that `meshwatt plan --out` wrote."
            );
    }
}
