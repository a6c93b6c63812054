using System.Text.RegularExpressions;
using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Checks;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Meters;

namespace Meshwatt;

/// <summary>Reads a case and its scenarios once, and traces each message back to its value.</summary>
internal sealed partial class CaseReviewer(YamlMap root, string file, string folder)
{
    /// <summary>Each is read like a case, and an editor asks after every edit.</summary>
    private const int MostScenarios = 12;

    private readonly NumberedTree tree = new(root, file);
    private readonly SeriesFiles files = new(folder);
    private readonly List<CaseFinding> found = [];

    public CaseReview Run(FileNetwork? network)
    {
        var site = Read(tree.Root, new(file), "");
        var problems = new Problems(file);
        var scenarios = Scenario.In(tree.Root, problems);
        Add(problems.ToException(), "");
        foreach (var scenario in scenarios.Where(scenario => site is not null && scenario.Changes.Count > 0).Take(MostScenarios))
        {
            var own = new Problems(file);
            var changed = scenario.ApplyTo(tree.Root, own);
            Read(changed, own, $"in the scenario {Wording.Quote(scenario.Name)}, ");
            found.AddRange(IdleChanges(scenario, changed));
        }

        found.AddRange(root.Entries.SelectMany(section => Unfilled(section, network)));
        found.AddRange(site?.Warnings.Select(doubt => Locate(doubt, isError: false)) ?? []);
        return new(site, network, [.. found]);
    }

    private static IReadOnlyList<YamlEntry> Entries(YamlNode? node) => (node as YamlMap)?.Entries ?? [];

    private static bool Mentions(YamlNode? node, string name) =>
        node switch
        {
            YamlScalar scalar => scalar.Text == name,
            YamlList list => list.Items.Any(item => Mentions(item, name)),
            _ => Entries(node).Any(entry => Mentions(entry.Value, name)),
        };

    private Site? Read(YamlMap keys, Problems problems, string prefix)
    {
        try
        {
            var site = CaseReader.Bind(keys, file, folder, problems, files);
            foreach (var (path, message) in UnservedLoads.In(site))
            {
                if (!found.Exists(known => known.Path?.SequenceEqual(path) == true))
                {
                    found.Add(At(path, prefix + message, isError: true));
                }
            }

            return site;
        }
        catch (CaseException mistakes)
        {
            Add(mistakes, prefix);
            return null;
        }
    }

    private void Add(CaseException mistakes, string prefix)
    {
        var located = mistakes.Problems.Select(problem => Locate(problem, isError: true));
        found.AddRange(located.Select(finding => finding with { Message = prefix + finding.Message }));
    }

    /// <summary>Choosing another tariff leaves a scenario's prices on the old one, and the scenario then equals the case.</summary>
    private IEnumerable<CaseFinding> IdleChanges(Scenario scenario, YamlMap changed)
    {
        foreach (var change in scenario.Changes)
        {
            if (change.Key.Split('.', 2) is not ["tariffs", [_, ..] rest])
            {
                continue;
            }

            var name = (changed["tariffs"] as YamlMap)?.FindStartOf(rest)?.Key ?? rest.Split('.')[0];
            if (CaseFormat.Root.UsesIn(changed, Refers.Tariff, name).Count == 0)
            {
                var doubt = $"the scenario {Wording.Quote(scenario.Name)} changes the tariff {Wording.Quote(name)}, which no meter is on";
                yield return At([Scenario.Section, scenario.Name, "set", change.Key], $"{doubt}; change one that is in use");
            }
        }
    }

    /// <summary>What the reader accepts, but was most likely added and then forgotten.</summary>
    private IEnumerable<CaseFinding> Unfilled(YamlEntry section, FileNetwork? network)
    {
        foreach (var entry in Entries(section.Value))
        {
            var (name, quoted) = (entry.Key, Wording.Quote(entry.Key));
            if (section.Key == "fuels" && entry.Value["price"] is null or { IsBlank: true })
            {
                yield return At(["fuels", name], $"{quoted} has no price, so it is free; give one, or type 0 if that is meant");
            }

            if (section.Key != "nodes")
            {
                continue;
            }

            if (network?.Nodes.ContainsKey(name) == false && !Mentions(root["network"], name) && !Mentions(root["grid"], name))
            {
                var doubt = $"{quoted} is not in the network file, and no branch reaches it; draw a line to it, or remove it";
                yield return At(["nodes", name], doubt);
            }

            foreach (var load in Entries(entry.Value["loads"]).Where(load => load.Value.IsNull))
            {
                var doubt = $"{load.Key} has no value, so the node has no such load; give one, or remove it";
                yield return At(["nodes", name, "loads", load.Key], doubt);
            }
        }
    }

    private CaseFinding At(string[]? path, string message, bool isError = false) =>
        new(path, path is null ? 0 : tree.LineOf(path), message, isError);

    private CaseFinding Locate(Diagnostic problem, bool isError)
    {
        if (problem.File != file)
        {
            bool NamesIt(string text) => text.Length > 0 && $"/{problem.File}".EndsWith($"/{text}", StringComparison.Ordinal);
            return At(tree.Find(NamesIt), problem.ToString(), isError);
        }

        var path = tree.PathOf(problem.Line);
        return path is not null && MissingKey().Match(problem.Message) is { Success: true } missing
            ? At([.. path, missing.Groups[1].Value], problem.Message, isError) with
            {
                IsMissingKey = true,
            }
            : At(path, problem.Message, isError);
    }

    [GeneratedRegex(@"^.* needs the key (\w+); add it")]
    private static partial Regex MissingKey();
}
