using System.Text.Json;
using System.Text.RegularExpressions;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;

namespace Meshwatt.IO.Saved;

/// <summary>The case that a design was planned on, as the <c>inputs</c> of its result record it.</summary>
internal sealed partial class PlannedCase
{
    private const int MostNamed = 10;

    private readonly string path;
    private readonly string? scenario;
    private readonly string[] set;
    private readonly string[] setLast;
    private readonly List<(string Path, string Hash)> files;

    /// <summary>Null where the result has only its command and the hashes of its files.</summary>
    private readonly Dictionary<string, string>? values;

    /// <summary>Whether it has not even a command.</summary>
    private readonly bool isUnrecorded;

    /// <param name="path">The result, for messages.</param>
    /// <param name="inputs">Its <c>inputs</c>.</param>
    public PlannedCase(string path, JsonElement inputs)
    {
        this.path = path;
        files = [.. inputs.GetProperty("files").EnumerateArray().Select(file => (Text(file, "path"), Text(file, "sha256")))];
        if (inputs.TryGetProperty("values", out var stated))
        {
            string[] Texts(string name) => [.. inputs.GetProperty(name).EnumerateArray().Select(item => item.ToString())];
            (set, scenario, setLast) = (Texts("set"), inputs.GetProperty("scenario").GetString(), Texts("set_last"));
            values = stated.EnumerateObject().ToDictionary(value => value.Name, value => value.Value.ToString());
        }
        else
        {
            string[] words = [.. ShellWord().Matches(Text(inputs, "command")).Select(word => Unquoted(word.Value))];
            string[] After(string option) => [.. words.Zip(words.Skip(1)).Where(pair => pair.First == option).Select(pair => pair.Second)];
            (set, scenario) = (After("--set"), After("--scenario").LastOrDefault());
            (setLast, isUnrecorded) = (scenario is null ? [] : set, words.Length == 0);
        }
    }

    /// <summary>The case with the design's changes, and over them the run's own.</summary>
    public CaseFile Under(CaseFile asked)
    {
        var chosen = asked.Scenario ?? scenario;
        string[] last = chosen is null && setLast.Length == 0 ? [] : [.. setLast, .. asked.Overrides];
        return asked with { Overrides = [.. set, .. asked.Overrides], Scenario = chosen, Finally = last };
    }

    /// <summary>Says what <see cref="Under"/> adds to a run; null where there is nothing to add.</summary>
    public Diagnostic? Brought(CaseFile asked)
    {
        string[] changes =
        [
            .. scenario is not null && asked.Scenario is null ? [$"--scenario {scenario}"] : Array.Empty<string>(),
            .. set.Union(setLast).Except(asked.Overrides).Select(assignment => $"--set {assignment}"),
        ];
        if (isUnrecorded)
        {
            return new(path, 0, "this result does not record its --scenario and --set values; repeat any that it had");
        }

        return changes.Length == 0
            ? null
            : new(path, 0, $"the design was planned with {Prose.List(changes)}, and so is this run; add --as-written to leave that out");
    }

    /// <summary>Names all that differs in the case as it is now read; null where nothing does.</summary>
    public Diagnostic? Changes(CaseInputs now)
    {
        // The case's values say more than its hash, which a comment changes.
        var hashes = now.Files().ToLookup(file => file.Path == now.Relative(now.FileName));
        var others = hashes[false].Where(file => files.Exists(then => then.Path == file.Path && then.Hash != file.Sha256));
        var source = now.Source ?? new(now.FileName);
        List<string> changes =
        [
            .. values is null ? ChangedUnknown(source, hashes[true]) : ChangedValues(CaseInputs.Stated(now.Written)),
            .. others.Select(file => $"{file.Path} has changed"),
        ];
        var more = changes.Count > MostNamed ? Invariant($"; and {changes.Count - MostNamed:N0} more") : "";
        return changes.Count == 0
            ? null
            : new(path, 0, $"the case is not the one that the design was planned on: {string.Join("; ", changes.Take(MostNamed))}{more}");
    }

    private static string Text(JsonElement owner, string name) => owner.GetProperty(name).ToString();

    private static string Unquoted(string word) =>
        word is ['\'', .., '\''] ? word[1..^1].Replace(@"'\''", "'", StringComparison.Ordinal) : word;

    [GeneratedRegex(@"(?:'[^']*'|\\'|[^\s'])+")]
    private static partial Regex ShellWord();

    private IEnumerable<string> ChangedValues(IReadOnlyDictionary<string, string> now) =>
        from key in now.Keys.Union(values!.Keys)
        let was = values.GetValueOrDefault(key)
        let text = now.GetValueOrDefault(key)
        where was != text && !(Numerals.Plain(was ?? "") is { } number && number == Numerals.Plain(text ?? ""))
        select $"{key} was {was ?? "not given"} and is {text ?? "not given"}";

    private IEnumerable<string> ChangedUnknown(CaseFile source, IEnumerable<FileHash> caseFile) =>
        [
            .. caseFile.Where(file => !files.Exists(then => then.Hash == file.Sha256)).Select(file => $"{file.Path} has changed"),
            .. source.Scenario == scenario
                ? Array.Empty<string>()
                : [$"the scenario was {scenario ?? "none"} and is {source.Scenario ?? "none"}"],
            .. source.Overrides.Except(set).Select(assignment => $"--set {assignment} is new"),
            .. set.Except(source.Overrides).Select(assignment => $"--set {assignment} is left out"),
        ];
}
