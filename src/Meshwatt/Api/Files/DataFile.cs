using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Meters;
using Meshwatt.IO.Networks;
using Meshwatt.IO.Urdb;
using Meshwatt.IO.WeatherFiles;
using NodaTime;

namespace Meshwatt;

/// <summary>A meter, price, weather, tariff or network file, read as a case would read it.</summary>
public sealed class DataFile
{
    private readonly string path;
    private readonly IReadOnlyList<string> settings;

    private DataFile(string path, IReadOnlyList<string> settings)
    {
        (this.path, this.settings) = (path, settings);
        try
        {
            var facts = Snapshot.Ensure(() => InputFile.Reporting(path, ReadContents));
            Description = facts is null ? null : Result(path, facts);
        }
        catch (CaseException mistakes)
        {
            Mistakes = mistakes.Problems;
        }
    }

    /// <summary>What it holds, told by its contents.</summary>
    public FileKind Kind { get; private set; }

    /// <summary>Why it cannot be used; empty if it can.</summary>
    public IReadOnlyList<Diagnostic> Mistakes { get; } = [];

    /// <summary>Its columns or its rates, where it has several.</summary>
    public IReadOnlyList<FileChoice> Choices { get; private set; } = [];

    /// <summary>The one of <see cref="Choices"/> that the settings pick; null if they pick none.</summary>
    public FileChoice? Chosen { get; private set; }

    /// <summary>The facts and doubts about what was read; null where there is a mistake, or a choice is still to be made.</summary>
    public FileCheckResult? Description { get; }

    /// <summary>The column that was read, of a file of series.</summary>
    public FileSeries? Series { get; private set; }

    /// <summary>The rows of a weather file; empty for any other.</summary>
    public IReadOnlyList<WeatherReading> Weather { get; private set; } = [];

    /// <summary>The rate that was read, of a tariff file, laid on <see cref="TariffYear"/>.</summary>
    public Tariff? Tariff { get; private set; }

    /// <summary>The year on which a tariff file's rules are shown. Any would serve; this one starts on a Monday.</summary>
    public static Timeline TariffYear { get; } = new(new(2018, 1, 1, 0, 0), 8760, 60);

    /// <summary>The nodes and branches of a network file.</summary>
    public FileNetwork? Network { get; private set; }

    /// <summary>Tells a file's kind from its first lines, without reading its values.</summary>
    /// <exception cref="CaseException">The file is too large, or cannot be read.</exception>
    public static FileKind KindOf(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return InputFile.KindOf(path);
    }

    /// <summary>What <c>meshwatt check</c> says of a file, with a line on each column or rate; null for a case.</summary>
    /// <param name="path">The file.</param>
    /// <param name="settings">For a series, each <c>KEY=VALUE</c> that a case would write beside it, such as <c>unit=kWh</c>.</param>
    /// <exception cref="CaseException">The file cannot be used.</exception>
    public static FileCheckResult? Check(string path, params IEnumerable<string> settings)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(settings);
        return InputFile.Describe(path, [.. settings]) is { } facts ? Result(path, facts) : null;
    }

    /// <summary>Reads a file. One that cannot be used has <see cref="Mistakes"/>, and still the choices that may mend them.</summary>
    /// <param name="path">The file.</param>
    /// <param name="settings">Each <c>KEY=VALUE</c> that a case would write beside it, such as <c>column=2</c>.</param>
    public static DataFile Read(string path, params IEnumerable<string> settings)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(settings);
        return new(path, [.. settings]);
    }

    private static FileCheckResult Result(string path, FileFacts facts) => new(path, facts.Kind, facts.Facts, facts.Warnings);

    private FileFacts? ReadContents()
    {
        Kind = InputFile.KindOf(path);
        return Kind switch
        {
            FileKind.Series => ReadSeries(),
            FileKind.Weather => ReadWeather(),
            FileKind.Tariff => UrdbFile.Read(path, ReadTariff),
            FileKind.Network => ReadNetwork(),
            _ => throw new BadInputException($"{path} is not a meter, price, weather, tariff or network file that Meshwatt reads"),
        };
    }

    private void Offer(IReadOnlyList<FileChoice> choices)
    {
        var given = settings.Aggregate(new YamlMap(default, []), (map, setting) => Overrides.Apply(map, setting, new(path)));
        bool IsGiven(KeyValuePair<string, string> key) => (given[key.Key] as YamlScalar)?.Text == key.Value;
        (Choices, Chosen) = (choices, choices.FirstOrDefault(choice => choice.Keys.All(IsGiven)));
    }

    private FileFacts? ReadSeries()
    {
        var (files, keys) = (new SeriesFiles(""), InputFile.Keys(path, settings));
        if (files.Open(keys).Columns is { Count: > 1 } columns)
        {
            Offer(FileChoice.Of(columns));
        }

        try
        {
            var read = new SeriesFacts(files, keys);
            Series = new(read);
            return read.Describe();
        }
        catch (ChoiceException) when (Choices.Count > 0 && keys.Column is null)
        {
            return null;
        }
    }

    private FileFacts ReadWeather()
    {
        Weather = [.. WeatherFile.Read(path).Year.Rows.Select(row => new WeatherReading(row.Slot, row.AirC, row.Global))];
        return WeatherFile.Describe(path);
    }

    private FileFacts? ReadTariff(UrdbFile file)
    {
        if (file.Rates.Count > 1)
        {
            Offer(FileChoice.Of(file.Rates));
        }

        var index = file.Rates.Count > 1 ? Choices.ToList().IndexOf(Chosen!) : 0;
        if (file.Rates.ElementAtOrDefault(index) is not { } rate)
        {
            return null;
        }

        (Tariff, var warnings) = UrdbTariff.Read(rate, new(), new HashSet<string>(), TariffYear);
        return UrdbFacts.Of(rate, Tariff, warnings);
    }

    private FileFacts ReadNetwork()
    {
        var read = NetworkFile.Read(path);
        Network = new(read);
        return NetworkFile.Describe(read);
    }
}

/// <summary>One row of a weather file.</summary>
/// <param name="Time">On the file's clock. In a typical year each month has a year of its own.</param>
/// <param name="AirC">The outdoor temperature, in °C.</param>
/// <param name="GlobalWPerM2">All sunshine on level ground, in W/m².</param>
public readonly record struct WeatherReading(LocalDateTime Time, double AirC, double GlobalWPerM2);
