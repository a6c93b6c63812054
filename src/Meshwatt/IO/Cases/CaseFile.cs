using System.Security.Cryptography;
using System.Text;
using Meshwatt.IO;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Networks;

namespace Meshwatt;

/// <summary>A case file with the changes that one run makes to it. It is not read yet, and need not be a sound case by itself.</summary>
/// <param name="Path">The file.</param>
/// <param name="Overrides">Each <c>KEY=VALUE</c> of <c>--set</c>.</param>
public sealed record CaseFile(string Path, params IReadOnlyList<string> Overrides)
{
    /// <summary>The scenario that is applied after <see cref="Overrides"/>.</summary>
    public string? Scenario { get; internal init; }

    /// <summary>Each <c>KEY=VALUE</c> that is applied last, over the scenario.</summary>
    internal IReadOnlyList<string> Finally { get; init; } = [];

    /// <summary>For a case that was parsed or built in code, its keys and the folder that its paths are relative to.</summary>
    internal (YamlMap Tree, string Folder)? InMemory { get; init; }

    private string Folder => InMemory?.Folder ?? System.IO.Path.GetDirectoryName(Path) ?? "";

    /// <summary>With further changes, which win over the earlier ones and over the scenario.</summary>
    public CaseFile With(params IEnumerable<string> overrides)
    {
        string[] further = [.. overrides];
        var isLast = Scenario is null && Finally.Count == 0;
        return this with { Overrides = [.. Overrides, .. further], Finally = isLast ? [] : [.. Finally, .. further] };
    }

    /// <summary>In one of its scenarios. As with <c>--scenario</c>, the <see cref="Overrides"/> win over it.</summary>
    public CaseFile InScenario(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return this with { Scenario = name, Finally = [.. Overrides, .. Finally.Except(Overrides)] };
    }

    /// <summary>In each of its scenarios. As in a comparison, a scenario wins over the <see cref="Overrides"/>.</summary>
    /// <exception cref="CaseException">The scenarios have mistakes, or there are none.</exception>
    public IReadOnlyList<CaseFile> InEachScenario() => [.. Scenarios().Select(scenario => this with { Scenario = scenario.Name })];

    /// <exception cref="CaseException">The case has mistakes.</exception>
    internal Domain.Site Read()
    {
        var problems = new Problems(Path);
        var site =
            Scenario is null && InMemory is null
                ? CaseReader.Read(Path, [.. Overrides, .. Finally])
                : Snapshot.Ensure(() => CaseReader.Bind(Tree(problems), Path, Folder, problems));
        return AsSourceOf(site);
    }

    /// <summary>Records this file in a site and in each of its stages, so that the design of any of them brings its changes.</summary>
    internal Domain.Site AsSourceOf(Domain.Site site)
    {
        Domain.Site Marked(Domain.Site each) => each with { Inputs = CaseInputs.Of(each)! with { Source = this } };
        return Marked(site) with { Stages = [.. site.Stages.Select(stage => stage with { Site = Marked(stage.Site) })] };
    }

    /// <summary>The values that the changed case states, by path. It need not be a sound case.</summary>
    internal IReadOnlyDictionary<string, string> Written() => CaseInputs.Stated(Tree(new(Path)));

    /// <exception cref="CaseException">The scenarios have mistakes, or there are none.</exception>
    internal IReadOnlyList<Scenario> Scenarios()
    {
        var problems = new Problems(Path);
        return ScenariosIn((this with { Scenario = null }).Tree(problems), problems);
    }

    /// <summary>
    /// A hash of all that the run reads: the changed case without its comments and other scenarios, and every other file.
    /// </summary>
    /// <param name="salt">Whatever else shapes the result.</param>
    /// <param name="read">The snapshot during which <see cref="Read"/> ran.</param>
    internal string Fingerprint(string salt, Snapshot read)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Add(salt);
        Add(System.IO.Path.GetFileName(Path));
        var text = InMemory is null ? read.During(() => CaseReader.Text(Path)) : null;
        if (text is not null && NetworkFile.Recognises(Path, text))
        {
            Array.ForEach([text, .. Overrides, .. Finally], Add);
        }
        else
        {
            Visit(read.During(() => Tree(new(Path))).Without(IO.Cases.Scenario.Section));
        }

        foreach (var (_, bytes) in read.Files.Where(file => file.Key != Path))
        {
            hash.AppendData(SHA256.HashData(bytes.Span));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset())[..32];

        void Add(string part) => hash.AppendData(Encoding.UTF8.GetBytes(Invariant($"{part.Length}:{part}")));

        void Visit(YamlNode node)
        {
            Add(
                node switch
                {
                    YamlScalar scalar => (scalar.IsQuoted ? "'" : "=") + scalar.Text,
                    YamlList list => Invariant($"[{list.Items.Count}"),
                    _ => Invariant($"{{{((YamlMap)node).Entries.Count}"),
                }
            );
            var children = node switch
            {
                YamlMap map => map.Entries.Select(entry => (entry.Key, entry.Value)),
                YamlList list => list.Items.Select(item => ("", item)),
                _ => [],
            };
            foreach (var (key, child) in children)
            {
                Add(key);
                Visit(child);
            }
        }
    }

    private YamlMap Tree(Problems problems)
    {
        YamlMap Apply(YamlMap changed, string assignment) => IO.Cases.Overrides.Apply(changed, assignment, problems);
        var tree = InMemory is { } given
            ? Overrides.Aggregate(given.Tree, Apply)
            : CaseReader.Tree(CaseReader.Text(Path), Path, Overrides, problems);
        if (Scenario is not null)
        {
            var all = ScenariosIn(tree, problems);
            if (all.FirstOrDefault(scenario => scenario.Name == Scenario) is not { } chosen)
            {
                var remedy = Wording.Choose(Scenario, [.. all.Select(scenario => scenario.Name)]);
                var place = tree.Find(IO.Cases.Scenario.Section)!.Place;
                throw new CaseException([place.Says($"there is no scenario {Wording.Quote(Scenario)}; {remedy}")]);
            }

            tree = chosen.ApplyTo(tree, problems);
        }

        return Finally.Aggregate(tree, Apply);
    }

    private IReadOnlyList<Scenario> ScenariosIn(YamlMap tree, Problems problems)
    {
        var all = IO.Cases.Scenario.In(tree, problems);
        if (problems.ErrorCount > 0)
        {
            throw problems.ToException();
        }

        if (all.Count == 0)
        {
            var line = tree.Find(IO.Cases.Scenario.Section)?.Place.Line ?? 1;
            const string Example = "scenarios: {today: {}, dear-gas: {set: {fuels.gas.price: 0.06}}}";
            throw new CaseException([new(Path, line, $"this case has no scenarios; add some, as in {Example}")]);
        }

        return all;
    }
}
