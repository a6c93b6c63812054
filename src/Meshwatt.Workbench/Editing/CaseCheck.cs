using System.Text.RegularExpressions;
using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Meters;
using Meshwatt.IO.Networks;
using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing;

/// <summary>A mistake or a doubt, and the value that it is about.</summary>
/// <param name="Path">Null where that is not known.</param>
/// <param name="Line">Its line in the case; 0 for none.</param>
internal sealed record Finding(KeyPath? Path, int Line, string Message, bool IsError)
{
    /// <summary>The message in the words of the form.</summary>
    public string InForm { get; init; } = Message;
}

/// <summary>What the reader makes of a text. Several keys may share a line, so each value is read under a line number of its own, which leads back to it.</summary>
internal sealed partial class CaseCheck
{
    /// <summary>Each is read like a case, after every edit.</summary>
    private const int MostScenarios = 12;

    private readonly List<(KeyPath Path, int Line, string? Text)> places = [];
    private readonly Workspace workspace;
    private readonly string file;

    public CaseCheck(Workspace workspace, string file, YamlText text)
    {
        (this.workspace, this.file, Text) = (workspace, file, text);
        Findings = text.Mistake is { } mistake ? [new(null, mistake.Line, mistake.Message, IsError: true)] : workspace.Confined(Read);
    }

    public YamlText Text { get; }

    /// <summary>Null where the case has a mistake.</summary>
    public Site? Site { get; private set; }

    /// <summary>What <c>network.file</c> holds, even where the rest of the case has mistakes.</summary>
    public ImportedNetwork? Imported { get; private set; }

    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>What a case's network file holds; null if it has none, or one whose mistakes the case's reader reports.</summary>
    public static ImportedNetwork? NetworkOf(Workspace workspace, string file, YamlText text)
    {
        try
        {
            var files = new SeriesFiles(Path.GetDirectoryName(workspace.Resolve(file))!);
            return Values.TextOf(text.Root["network"]?["file"]) is { } name
                ? workspace.Confined(() => NetworkFile.Read(files.Locate(name)))
                : null;
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private List<Finding> Read()
    {
        var folder = Path.GetDirectoryName(workspace.Resolve(file))!;
        var (tree, files, problems) = (
            (YamlMap)Number(Text.Root, KeyPath.Top, Mark(KeyPath.Top, Text.Root.Place, Text.Root)),
            new SeriesFiles(folder),
            new Problems(file)
        );
        var found = new List<Finding>();
        void Attempt(Action read, string prefix = "")
        {
            try
            {
                read();
            }
            catch (CaseException mistakes)
            {
                found.AddRange(
                    mistakes
                        .Problems.Select(problem => Locate(problem, isError: true))
                        .Select(finding => finding with { Message = prefix + finding.Message })
                );
            }
        }

        void Serve(Site site, string prefix = "") =>
            found.AddRange(
                Supply
                    .Missing(site)
                    .Where(load => !found.Exists(known => load.Path.Equals(known.Path)))
                    .Select(load => new Finding(load.Path, LineOf(load.Path), prefix + load.Message, IsError: true))
                    .ToList()
            );

        Attempt(() => Serve(Site = CaseReader.Bind(tree, file, folder, new(file), files)));
        var scenarios = Scenario.In(tree, problems);
        Attempt(() => _ = problems.ErrorCount > 0 ? throw problems.ToException() : 0);
        foreach (var scenario in scenarios.Where(scenario => Site is not null && scenario.Changes.Count > 0).Take(MostScenarios))
        {
            var (own, prefix) = (new Problems(file), $"in the scenario {Wording.Quote(scenario.Name)}, ");
            var changed = scenario.ApplyTo(tree, own);
            Attempt(() => Serve(CaseReader.Bind(changed, file, folder, own, files), prefix), prefix);
            found.AddRange(IdleChanges(scenario, changed));
        }

        Imported = NetworkOf(workspace, file, Text);
        var blank = places
            .Select(place => Unfilled(place.Path) is { } doubt ? new Finding(place.Path, place.Line, doubt, IsError: false) : null)
            .OfType<Finding>();
        var top = new Slot(new(Text), CaseForms.Site);
        return
        [
            .. found
                .Concat(blank)
                .Concat((Site?.Warnings ?? []).Select(doubt => Locate(doubt, isError: false)))
                .Select(finding => finding with { InForm = FormWords.Message(finding.Message, top.At(finding.Path ?? KeyPath.Top)) }),
        ];
    }

    /// <summary>Attaching another tariff leaves a scenario's prices on the old one, and the scenario then equals the case.</summary>
    private IEnumerable<Finding> IdleChanges(Scenario scenario, YamlMap changed)
    {
        foreach (var change in scenario.Changes)
        {
            if (
                ScenarioPaths.Steps(change.Key, changed, "").ToList() is ["tariffs", var name, ..]
                && !Names.IsUsed(changed, Refers.Tariff, name)
            )
            {
                var path = new KeyPath(Scenario.Section, scenario.Name, "set", change.Key);
                var doubt = $"the scenario {Wording.Quote(scenario.Name)} changes the tariff {Wording.Quote(name)}, which no meter is on";
                yield return new(path, LineOf(path), $"{doubt}; change one that is in use", IsError: false);
            }
        }
    }

    /// <summary>The line of a value, or of the nearest one above it that is written.</summary>
    private int LineOf(KeyPath path) => places.FindLast(place => path.StartsWith(place.Path)).Line;

    private bool IsNamedByNetwork(string node) =>
        Values
            .Texts(Text.Root["network"], KeyPath.Top)
            .Concat(Values.Texts(Text.Root["grid"], KeyPath.Top))
            .Any(value => value.Text == node);

    /// <summary>What the reader accepts, but in a form was most likely added and then forgotten.</summary>
    private string? Unfilled(KeyPath path) =>
        path.Steps switch
        {
            ["nodes", _, "loads", var carrier] when Text[path] is { IsNull: true } =>
                $"{carrier} has no value, so the node has no such load; give one, or remove it",
            ["fuels", var fuel] when Text[path / "price"] is null or { IsBlank: true } =>
                $"{Wording.Quote(fuel)} has no price, so it is free; give one, or type 0 if that is meant",
            ["nodes", var node] when Imported?.Nodes.ContainsKey(node) == false && !IsNamedByNetwork(node) =>
                $"{Wording.Quote(node)} is not in the network file, and no branch reaches it; draw a line to it, or remove it",
            _ => null,
        };

    private Finding Locate(Diagnostic found, bool isError)
    {
        var problem = workspace.Local(found);
        if (problem.File == file)
        {
            var (path, line, _) = places.ElementAtOrDefault(problem.Line - 1);

            // A key that is missing has a field, where its help is already.
            return path is null || MissingKey().Match(problem.Message) is not { Success: true, Groups: [var words, var key] }
                ? new(path, line, problem.Message, isError)
                : new(
                    path / key.Value,
                    line,
                    key.Value == "nodes"
                        ? "the case has no node yet; attach a meter or network file under Files, or add a node under Network"
                        : words.Value,
                    isError
                );
        }

        var naming = places.Find(place =>
            place.Text is { Length: > 0 } name && ("/" + problem.File).EndsWith("/" + name, StringComparison.Ordinal)
        );
        return new(naming.Path, naming.Line, problem.ToString(), isError);
    }

    private Place Mark(KeyPath path, Place written, YamlNode value)
    {
        places.Add((path, written.Line, (value as YamlScalar)?.Text));
        return new(file, places.Count);
    }

    private YamlNode Number(YamlNode node, KeyPath path, Place place) =>
        node switch
        {
            YamlMap map => new YamlMap(
                place,
                [
                    .. map.Entries.Select(entry =>
                        Mark(path / entry.Key, entry.Place, entry.Value) is var own
                            ? new YamlEntry(entry.Key, own, Number(entry.Value, path / entry.Key, own))
                            : entry
                    ),
                ]
            ),
            YamlList list => new YamlList(
                place,
                [.. list.Items.Select((item, i) => Number(item, path / i, Mark(path / i, item.Place, item)))]
            ),
            _ => new YamlScalar(place, ((YamlScalar)node).Text, ((YamlScalar)node).IsQuoted),
        };

    [GeneratedRegex(@"^.* needs the key (\w+)(?=; add it)")]
    private static partial Regex MissingKey();
}
