using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.Workbench.Runs;

/// <summary>What a case's text says, key by key as <c>--set</c> names them.</summary>
internal sealed class CaseKeys
{
    public const int MostKeys = 20_000;

    private readonly YamlMap? tree;

    /// <summary>A text that is no case has no keys.</summary>
    /// <param name="text">The case.</param>
    /// <param name="changes">Each <c>KEY=VALUE</c> that a run sets, over its scenario too.</param>
    /// <param name="scenario">The scenario that it runs.</param>
    public CaseKeys(string text, IReadOnlyList<string>? changes = null, string? scenario = null)
    {
        var document = new CaseDocument(text);
        tree = document.Mistake is null ? document.Changed(changes ?? [], scenario) : null;
    }

    public IReadOnlyList<string> Scenarios => [.. (tree?["scenarios"] as YamlMap)?.Entries.Select(entry => entry.Key) ?? []];

    /// <summary>A list of plain values counts as one value.</summary>
    public IReadOnlyList<KeyValuePair<string, WrittenValue>> Values =>
        tree is null ? [] : [.. Flatten("", tree).Take(MostKeys).DistinctBy(pair => pair.Key)];

    /// <summary>
    /// The numbers that a run may change: those written, and then those that the catalogue or a default gives a case without mistakes.
    /// </summary>
    public static IEnumerable<KeyValuePair<string, string>> Numbers(Workspace workspace, string file)
    {
        var text = workspace.Read(file).Text;
        IEnumerable<CaseValue> unwritten;
        try
        {
            unwritten = workspace.ReadCase(file, text).Values.Where(value => value.Source is "catalogue" or CaseValue.Default);
        }
        catch (CaseException)
        {
            unwritten = [];
        }

        return new CaseKeys(text)
            .Values.Select(pair => KeyValuePair.Create(pair.Key, pair.Value.Text))
            .Concat(unwritten.Select(value => KeyValuePair.Create(value.Path, value.Text)))
            .DistinctBy(pair => pair.Key)
            .Where(pair =>
                new YamlScalar(pair.Value.TrimEnd('%')).Number is not null
                && pair.Key != "format"
                && !pair.Key.StartsWith("scenarios.", StringComparison.Ordinal)
            );
    }

    private static IEnumerable<KeyValuePair<string, WrittenValue>> Flatten(string path, YamlNode node) =>
        node switch
        {
            YamlMap { Entries: [_, ..] } map => map.Entries.SelectMany(entry =>
                Flatten(path.Length == 0 ? entry.Key : $"{path}.{entry.Key}", entry.Value)
            ),
            YamlList list when list.Items.All(item => item is YamlScalar) =>
            [
                new(path, WrittenValue.Of([.. list.Items.Cast<YamlScalar>().Select(item => item.Text)])),
            ],
            YamlList list => list.Items.SelectMany((item, i) => Flatten(Invariant($"{path}.{i}"), item)),
            _ => [new(path, new((node as YamlScalar)?.Text ?? "{}"))],
        };
}

/// <summary>A value as it is written, with its entries if it is a list.</summary>
internal sealed record WrittenValue(string Text, IReadOnlyList<string>? Entries = null)
{
    public static WrittenValue Of(IReadOnlyList<string> entries) => new($"[{string.Join(", ", entries)}]", entries);
}
