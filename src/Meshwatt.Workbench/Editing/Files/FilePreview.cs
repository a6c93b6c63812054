using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Results;
using Meshwatt.Workbench.Editing.Drawing;
using Meshwatt.Workbench.Editing.Plots;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Files;

/// <summary>A data file of the folder as the page shows it.</summary>
internal sealed class FilePreview
{
    private readonly DataFile? read;

    /// <param name="workspace">The folder.</param>
    /// <param name="file">Its name there.</param>
    /// <param name="keys">What a case would write beside its name.</param>
    public FilePreview(Workspace workspace, string file, YamlMap keys)
    {
        Keys = keys;
        var settings = keys.Entries.Select(key => $"{key.Key}={new YamlWriter().Inline(key.Value)}");
        try
        {
            read = workspace.Confined(() => DataFile.Read(workspace.Resolve(file), settings));
        }
        catch (WorkspaceException refusal)
        {
            Error = refusal.Message;
            return;
        }

        Error = read.Mistakes.Count == 0 ? null : string.Join(' ', read.Mistakes.Select(workspace.Local).Select(Words));
        Warnings = [.. read.Description?.Warnings.Select(workspace.Local) ?? []];
        Choices = [.. read.Choices.Select(choice => (choice.Title, KeysOf(choice)))];
        Chosen = read.Choices.ToList().IndexOf(read.Chosen!);
        Sketch = read.Network is null ? null : new(Values.Map(), read.Network);
        Plots = read switch
        {
            { Series: { } series } => [Plot.Of(series)],
            { Weather.Count: > 0 } => Plot.Of(read.Weather),
            { Tariff: { } tariff } => [Plot.Prices(tariff, DataFile.TariffYear)],
            _ => [],
        };
    }

    public YamlMap Keys { get; }

    public FileKind Kind => read?.Kind ?? FileKind.Case;

    /// <summary>What it was read as; null where there is an error, or a choice is still to be made.</summary>
    public string? Format => read?.Description?.Kind;

    public IReadOnlyList<FileFact> Facts => read?.Description?.Facts ?? [];

    public IReadOnlyList<string> Warnings { get; } = [];

    public string? Error { get; }

    /// <summary>Its columns or its rates, where it has several, each with the keys that pick it.</summary>
    public IReadOnlyList<(string Title, YamlMap Keys)> Choices { get; } = [];

    /// <summary>The index of the choice that the keys make, or −1.</summary>
    public int Chosen { get; } = -1;

    public IReadOnlyList<Plot> Plots { get; } = [];

    public FileSeries? Series => read?.Series;

    public FileNetwork? Network => read?.Network;

    public Sketch? Sketch { get; }

    /// <summary>The keys that pick the column that is plotted; null where there is no other.</summary>
    public YamlMap? Plotted => Choices.FirstOrDefault(choice => choice.Title == Series?.Heading).Keys;

    /// <summary>A setting comes from a field here, and not from <c>--set</c>.</summary>
    private static string Words(Diagnostic mistake) =>
        mistake.File.StartsWith("--set", StringComparison.Ordinal) ? mistake.Message : mistake.ToString();

    private static YamlMap KeysOf(FileChoice choice) => Values.Map(choice.Keys.Select(key => (key.Key, (YamlNode)Values.Text(key.Value))));
}
