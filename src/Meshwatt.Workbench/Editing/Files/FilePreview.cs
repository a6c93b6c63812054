using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Meters;
using Meshwatt.IO.Networks;
using Meshwatt.IO.Urdb;
using Meshwatt.IO.WeatherFiles;
using Meshwatt.Results;
using Meshwatt.Workbench.Editing.Drawing;
using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Plots;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Files;

/// <summary>What a data file holds, read as a case would read it.</summary>
internal sealed class FilePreview
{
    /// <param name="workspace">The folder.</param>
    /// <param name="file">Its name there.</param>
    /// <param name="keys">What a case would write beside its name.</param>
    public FilePreview(Workspace workspace, string file, YamlMap keys)
    {
        Keys = keys;
        try
        {
            var path = workspace.Resolve(file);
            Facts = workspace.Confined(() => InputFile.Reporting(path, () => (Kind = InputFile.KindOf(path)) switch
                    {
                        FileKind.Series => ReadSeries(path),
                        FileKind.Weather => ReadWeather(path),
                        FileKind.Tariff => UrdbFile.Read(path, ReadTariff),
                        FileKind.Network => ReadNetwork(path),
                        _ => throw new BadInputException(
                            $"{path} is not a meter, price, weather, tariff or network file that Meshwatt reads"
                        ),
                    }));
            Facts = Facts is null ? null : Facts with { Warnings = [.. Facts.Warnings.Select(workspace.Local)] };
        }
        catch (CaseException mistakes)
        {
            Error = string.Join(
                ' ',
                mistakes
                    .Problems.Select(workspace.Local)
                    .Select(problem => problem.File.StartsWith("--set", StringComparison.Ordinal) ? problem.Message : problem.ToString())
            );
        }
        catch (WorkspaceException refusal)
        {
            Error = refusal.Message;
        }
    }

    /// <summary>The keys that say how to read a series.</summary>
    public static KeysForm Options { get; } = CaseForms.Of(typeof(ReadingKeys));

    public YamlMap Keys { get; }

    public FileKind Kind { get; private set; }

    /// <summary>Null where there is an error, or a choice is still to be made.</summary>
    public FileFacts? Facts { get; }

    public string? Error { get; }

    /// <summary>Its columns or its rates, where it has several, each with the keys that pick it.</summary>
    public IReadOnlyList<(string Title, YamlMap Keys)> Choices { get; private set; } = [];

    public IReadOnlyList<Plot> Plots { get; private set; } = [];

    public SeriesFacts? Series { get; private set; }

    public ImportedNetwork? Network { get; private set; }

    public Sketch? Sketch { get; private set; }

    /// <summary>The index of the choice that the keys make, or −1.</summary>
    public int Chosen => Choices.ToList().FindIndex(choice => choice.Keys.Entries.All(key => Values.Same(key.Value, Keys[key.Key])));

    /// <summary>The keys that pick the column that is plotted; null where there is no other.</summary>
    public YamlMap? Plotted => Choices.FirstOrDefault(choice => choice.Title == Series?.Readings.Heading).Keys;

    private static YamlMap Pick(params (string Key, string? Value)[] keys) =>
        Values.Map(keys.Where(key => !string.IsNullOrEmpty(key.Value)).Select(key => (key.Key, (YamlNode)Values.Text(key.Value!))));

    private FileFacts? ReadSeries(string path)
    {
        var (files, keys) = (
            new SeriesFiles(""),
            InputFile.Keys(path, [.. Keys.Entries.Select(key => $"{key.Key}={new YamlWriter().Inline(key.Value)}")])
        );
        if (files.Open(keys).Columns is { Count: > 1 } columns)
        {
            // A heading still picks its column when the file comes again with others.
            Choices =
            [
                .. columns.Select(column =>
                    (
                        column.Heading.Length > 0 ? column.Heading : $"Column {column.Key}",
                        Pick(("column", IsPickedByHeading(column) ? column.Heading : column.Key))
                    )
                ),
            ];
            bool IsPickedByHeading((string Key, string Heading) column) =>
                KeyPath.Index(column.Key) > 0
                && column.Heading.Any(char.IsLetter)
                && columns.Count(other => other.Heading.Equals(column.Heading, StringComparison.OrdinalIgnoreCase)) == 1;
        }

        try
        {
            Series = new(files, keys);
        }
        catch (ChoiceException) when (Choices.Count > 0 && keys.Column is null)
        {
            return null;
        }

        Plots = [Plot.Of(Series)];
        return Series.Describe();
    }

    private FileFacts ReadWeather(string path)
    {
        Plots = Plot.Of(WeatherFile.Read(path).Year);
        return WeatherFile.Describe(path);
    }

    private FileFacts? ReadTariff(UrdbFile file)
    {
        if (file.Rates.Count > 1)
        {
            // The versions of a rate may share its label.
            var labelled = file.Rates.ToLookup(rate => rate.Label);
            Choices =
            [
                .. file.Rates.Select(rate =>
                    (
                        rate.Summary,
                        Pick(
                            rate.Label.Length > 0 ? ("label", rate.Label) : ("name", rate.Title),
                            (
                                "date",
                                rate.Label.Length > 0 && labelled[rate.Label].Count() == 1 ? null : Invariant($"{rate.Start:uuuu-MM-dd}")
                            )
                        )
                    )
                ),
            ];
        }

        if (file.Rates.ElementAtOrDefault(file.Rates.Count > 1 ? Chosen : 0) is not { } chosen)
        {
            return null;
        }

        // Any year serves to show the rules. This one starts on a Monday.
        var year = new Timeline(new(2018, 1, 1, 0, 0), 8760, 60);
        var (tariff, warnings) = UrdbTariff.Read(chosen, new(), new HashSet<string>(), year);
        Plots = [Plot.Prices(tariff, year)];
        return new(
            "URDB tariff file",
            [
                new("rate", "Rate", chosen.Summary),
                .. TariffWords
                    .Of(tariff)
                    .Select(part => new FileFact(part.Key, part.Label, part.Text.Replace($"{part.Key} ", "", StringComparison.Ordinal))),
            ],
            warnings
        );
    }

    private FileFacts ReadNetwork(string path)
    {
        Network = NetworkFile.Read(path);
        Sketch = new(Values.Map(), Network);
        return NetworkFile.Describe(Network);
    }
}
