using Meshwatt.Results;

namespace Meshwatt.Reports.Charts;

/// <summary>Gives each technology one colour throughout a report.</summary>
internal sealed class Palette
{
    public const string Ink = "#17232e";
    public const string Grid = "#8296a8";
    public const string Network = "#c5cdd4";
    public const string Alarm = "#d7191c";

    private const string Sun = "#f2c037";

    private static readonly string[] Hues = ["#2a9d8f", "#e07b39", "#8461b5", "#b5495b", "#4a9fdc", "#7fb24d", "#d98cb8", "#8a6548", "#2f5d9e", "#93d3c8", "#a3a03a", "#f0b08a"];

    private readonly Dictionary<string, string> colours = [];

    public Palette(StudyResult result)
    {
        var installed = result.Sizes.Where(size => size.Kw > 0 || size.Kwh > 0).Select(size => size.Technology).ToHashSet();
        var next = 0;
        foreach (var (name, technology) in result.Site.Technologies.OrderBy(entry => !installed.Contains(entry.Key)))
        {
            colours[name] = technology.TakesRoof && !colours.ContainsValue(Sun) ? Sun : Hue(next++);
        }
    }

    public string this[string technology] => colours.GetValueOrDefault(technology, Network);

    public static string Hue(int index) => Hues[index % Hues.Length];
}
