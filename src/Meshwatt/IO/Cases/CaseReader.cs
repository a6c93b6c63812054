using Meshwatt.Domain;
using Meshwatt.IO.Cases.Checks;
using Meshwatt.IO.Cases.Profiles;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Meters;
using Meshwatt.IO.Networks;

namespace Meshwatt.IO.Cases;

/// <summary>Reads a case, and throws one <see cref="CaseException"/> with every mistake that it has.</summary>
internal static class CaseReader
{
    public const int MaxMegabytes = 32;

    /// <summary>Keys at the top of a case that are accepted and not read, with their JSON types.</summary>
    public static IReadOnlyList<(string Key, string Type, string Help)> IgnoredKeys { get; } =
    [
        (
            Scenario.Section,
            "object",
            "Named variants of the case, each `{set: {KEY: VALUE}, weight: 1}`. "
                + "Only `compare`, `--scenario` and `--across-scenarios` read them."
        ),
        ("$schema", "string", "Where an editor finds the schema."),
    ];

    public static Site Read(string path, IReadOnlyList<string> overrides) => Guard(path, () => Snapshot.Ensure(() =>
            {
                var text = Text(path);
                return NetworkFile.Recognises(path, text)
                    ? NetworkImport.ReadAlone(path, overrides)
                    : Parse(text, path, Path.GetDirectoryName(path) ?? "", overrides);
            }));

    public static string Text(string path) => Guard(path, () => TextFile.Read(path, MaxMegabytes));

    /// <param name="text">YAML or JSON.</param>
    /// <param name="fileName">What messages call it.</param>
    /// <param name="folder">The folder that its paths are relative to.</param>
    /// <param name="overrides">Each <c>KEY=VALUE</c>, applied in order.</param>
    public static Site Parse(string text, string fileName, string folder, IReadOnlyList<string> overrides)
    {
        var problems = new Problems(fileName);
        return Bind(Tree(text, fileName, overrides, problems), fileName, folder, problems);
    }

    /// <summary>The case as it is written, with its overrides.</summary>
    public static YamlMap Tree(string text, string fileName, IReadOnlyList<string> overrides, Problems problems)
    {
        YamlMap root;
        try
        {
            root =
                YamlParser.Parse(text, line => new(fileName, (int)line), problems.Error) as YamlMap
                ?? throw new BadInputException(
                    fileName,
                    1,
                    "this is not a case, which has keys such as `format: 1` and `nodes:`; `meshwatt init` writes one to start from"
                );
        }
        catch (BadInputException error)
        {
            problems.Error(error.Diagnostic!);
            throw problems.ToException();
        }

        return overrides.Aggregate(KeyCase.Fold(root), (tree, assignment) => Overrides.Apply(tree, assignment, problems));
    }

    public static Site Bind(
        YamlMap tree,
        string fileName,
        string folder,
        Problems problems,
        SeriesFiles? files = null,
        int split = 1,
        int? year = null
    )
    {
        // The keys of another format may mean other things, so nothing more is said of them.
        if (tree.Find("format") is { Value: YamlScalar { IsBlank: false, Text: var format } } entry && Numerals.Plain(format) != 1)
        {
            throw new CaseException([
                entry.Place.Says($"this version reads format 1, not {Wording.Quote(format)}; write format: 1, or use a newer Meshwatt"),
            ]);
        }

        if (year is null && Staging.Applies(tree))
        {
            files ??= new(folder);
            return Staging.Read(tree, problems, (then, stage) => AsWritten(Bind(then, fileName, folder, problems, files, split, stage)));

            Site AsWritten(Site stage) => stage with { Inputs = CaseInputs.Of(stage)! with { Written = tree } };
        }

        var import = NetworkImport.Of(tree, fileName, folder, problems);
        var named = import?.Named() ?? tree;
        var root = new Spot(IgnoredKeys.Aggregate(named, (map, ignored) => map.Without(ignored.Key)));
        var binding = new Binding(named, folder, problems) { Files = files ?? new(folder), Split = split };
        binding.Timeline = Horizon.Read(root, binding);
        binding.Weather = WeatherShape.ReadAhead(root, binding);
        var written = (Site)binding.Read(RecordShape.Of(typeof(Site)), root)! with
        {
            Assumptions = [.. binding.Assumptions.Distinct()],
            Inputs = new CaseInputs(fileName, tree, binding.Records, Snapshot.Open),
        };
        var timed = written with { Timeline = binding.Timeline ?? new(new(2017, 1, 1, 0, 0), 1, 60) };
        var site = Completion.Of(import?.Merge(timed) ?? timed, Path.GetFileNameWithoutExtension(fileName));
        binding.Check(site);
        ChargeLimits.Check(site, problems.At(root));
        FinanceChecks.Run(site, problems.At(root));
        if (problems.ErrorCount == 0)
        {
            site = MeteredLoads.Convert(site with { FilesRead = binding.FilesRead.AsReadOnly() }, problems.At(root));
        }

        if (problems.ErrorCount > 0)
        {
            throw problems.ToException();
        }

        Plausibility.Warn(site, import?.Sparing(problems.At(root)) ?? problems.At(root));
        site = Staging.InYear(site, year, problems.At(root));
        return site with
        {
            Assumptions = [.. site.Assumptions, .. DemandFacts.Of(site)],
            Warnings = problems.Warnings,
            MeterStep = MeterSteps.Of(site, parts => Bind(tree, fileName, folder, new(fileName), binding.Files, parts, year)),
        };
    }

    private static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (BadInputException error)
        {
            throw new CaseException([new(path, 0, error.Message)]);
        }
    }
}
