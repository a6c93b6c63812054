using System.Security.Cryptography;
using System.Text;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Networks;

namespace Meshwatt.IO.Cases;

/// <summary>A case file with the changes that one run makes to it.</summary>
/// <param name="Path">The file.</param>
/// <param name="Overrides">Each <c>KEY=VALUE</c> of <c>--set</c>.</param>
internal sealed record CaseFile(string Path, IReadOnlyList<string> Overrides)
{
    /// <summary>The scenario that is applied after <see cref="Overrides"/>.</summary>
    public string? Scenario { get; init; }

    /// <summary>Each <c>KEY=VALUE</c> that is applied last, over the scenario.</summary>
    public IReadOnlyList<string> Finally { get; init; } = [];

    private string Folder => System.IO.Path.GetDirectoryName(Path) ?? "";

    /// <exception cref="CaseException">The case has mistakes.</exception>
    public Domain.Site Read()
    {
        var problems = new Problems(Path);
        var site = Scenario is null
            ? CaseReader.Read(Path, [.. Overrides, .. Finally])
            : Snapshot.Ensure(() => CaseReader.Bind(Tree(problems), Path, Folder, problems));
        return site with { Inputs = CaseInputs.Of(site)! with { Source = this } };
    }

    /// <summary>The values that the changed case states, by path. It need not be a sound case.</summary>
    public IReadOnlyDictionary<string, string> Written() => CaseInputs.Stated(Tree(new(Path)));

    /// <exception cref="CaseException">The scenarios have mistakes, or there are none.</exception>
    public IReadOnlyList<Scenario> Scenarios()
    {
        var problems = new Problems(Path);
        return ScenariosIn((this with { Scenario = null }).Tree(problems), problems);
    }

    /// <summary>A hash of all that the run reads: the changed case without its comments and other scenarios, and every other file.</summary>
    /// <param name="salt">Whatever else shapes the result.</param>
    /// <param name="read">The snapshot during which <see cref="Read"/> ran.</param>
    public string Fingerprint(string salt, Snapshot read)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Add(salt);
        Add(System.IO.Path.GetFileName(Path));
        var text = read.During(() => CaseReader.Text(Path));
        if (NetworkFile.Recognises(Path, text))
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
            foreach (
                var (key, child) in (node as YamlMap)?.Entries.Select(entry => (entry.Key, entry.Value))
                    ?? (node as YamlList)?.Items.Select(item => ("", item))
                    ?? []
            )
            {
                Add(key);
                Visit(child);
            }
        }
    }

    private YamlMap Tree(Problems problems)
    {
        var tree = CaseReader.Tree(CaseReader.Text(Path), Path, Overrides, problems);
        if (Scenario is not null)
        {
            var all = ScenariosIn(tree, problems);
            tree = all.FirstOrDefault(scenario => scenario.Name == Scenario)?.ApplyTo(tree, problems)
                ?? throw new CaseException([
                    tree.Find(IO.Cases.Scenario.Section)!
                        .Place.Says(
                            $"there is no scenario {Wording.Quote(Scenario)}; {Wording.Choose(Scenario, [.. all.Select(scenario => scenario.Name)])}"
                        ),
                ]);
        }

        return Finally.Aggregate(tree, (changed, assignment) => IO.Cases.Overrides.Apply(changed, assignment, problems));
    }

    private IReadOnlyList<Scenario> ScenariosIn(YamlMap tree, Problems problems)
    {
        var all = IO.Cases.Scenario.In(tree, problems);
        return problems.ErrorCount > 0 ? throw problems.ToException()
            : all.Count > 0 ? all
            : throw new CaseException([
                new(
                    Path,
                    tree.Find(IO.Cases.Scenario.Section)?.Place.Line ?? 1,
                    "this case has no scenarios; add some, as in scenarios: {today: {}, dear-gas: {set: {fuels.gas.price: 0.06}}}"
                ),
            ]);
    }
}
