using System.Globalization;
using Meshwatt.IO;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt;

/// <summary>
/// Builds a case in code. A path is a case file's keys joined with dots, such as <c>nodes.hotel.loads.heat</c>,
/// and a number in it is an index into a list.
/// The result is checked as a file is, and each mistake names its path.
/// </summary>
/// <param name="folder">The folder that the case's paths are relative to; by default the current one.</param>
public sealed class CaseBuilder(string folder = "")
{
    private const string Source = "case";

    private readonly List<(string Path, Func<Place, Problems, YamlNode> Value)> settings = [("format", (place, _) => Number(place, 1))];

    /// <summary>Sets a number, or a series that is the same in every step.</summary>
    public CaseBuilder Set(string path, double value) => Add(path, (place, _) => Number(place, value));

    /// <summary>Sets a name, a word, a date or a file.</summary>
    public CaseBuilder Set(string path, string value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return Add(path, (place, _) => new YamlScalar(place, value, isQuoted: true));
    }

    /// <summary>Sets a switch.</summary>
    public CaseBuilder Set(string path, bool value) => Set(path, value ? "true" : "false");

    /// <summary>Sets a series or another list of numbers. The values are copied at once.</summary>
    public CaseBuilder Set(string path, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        double[] copy = [.. values];
        return Add(path, (place, _) => new YamlList(place, [.. copy.Select(value => Number(place, value))]));
    }

    /// <summary>Sets anything that a case file can hold, such as <c>[pv, battery]</c> or <c>{}</c>.</summary>
    public CaseBuilder SetYaml(string path, string yaml)
    {
        ArgumentNullException.ThrowIfNull(yaml);
        return Add(path, (place, problems) => YamlParser.Parse(yaml, _ => place, problems.Error));
    }

    /// <summary>Checks what has been set so far. The builder can be changed and built again.</summary>
    /// <exception cref="CaseException">The case has mistakes, or a file cannot be read.</exception>
    public Case Build()
    {
        var problems = new Problems(Source);
        var tree = new YamlMap(new(Source, 0), []);
        foreach (var (path, value) in settings)
        {
            var place = new Place(path, 0);
            tree = Overrides.Set(tree, path, place, () => value(place, problems), problems);
        }

        return new(Snapshot.Ensure(() => CaseReader.Bind(tree, Source, folder, problems)), folder);
    }

    private static YamlScalar Number(Place place, double value) => new(place, value.ToString("R", CultureInfo.InvariantCulture));

    private CaseBuilder Add(string path, Func<Place, Problems, YamlNode> value)
    {
        ArgumentNullException.ThrowIfNull(path);
        settings.Add((path, value));
        return this;
    }
}
