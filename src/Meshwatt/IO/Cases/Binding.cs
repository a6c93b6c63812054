using Meshwatt.Domain;
using Meshwatt.IO.Cases.Checks;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Meters;

namespace Meshwatt.IO.Cases;

/// <summary>What is known while one case's tree is turned into records.</summary>
internal sealed class Binding(YamlMap root, string folder, Problems problems)
{
    private readonly List<(IChecked Part, Spot Spot)> checks = [];
    private readonly Dictionary<Refers, IReadOnlyCollection<string>> names = [];

    public Problems Problems { get; } = problems;

    public SeriesFiles Files { get; init; } = new(folder);

    /// <summary>Into how many steps each of the case's own is split, when it is read again at its meters' step.</summary>
    public int Split { get; init; } = 1;

    /// <summary>Null until <c>time</c> is read, and where it has a mistake; the lengths of series are then not judged.</summary>
    public Timeline? Timeline { get; set; }

    /// <summary>Null until <c>weather</c> is read, and where it is absent or has a mistake.</summary>
    public Weather? Weather { get; set; }

    /// <summary>Lists that have been laid on the timeline, which their aliases share.</summary>
    public Dictionary<(YamlList List, Allowed Allow), Series?> Lists { get; } = [];

    public List<Assumption> Assumptions { get; } = [];

    public List<RecordRead> Records { get; } = [];

    public List<FileRead> FilesRead { get; } = [];

    /// <summary>The value at a spot; null after its mistakes were reported.</summary>
    public object? Read(Shape shape, Spot spot)
    {
        object? value = null;
        try
        {
            value = shape.Read(spot, this);
        }
        catch (BadInputException error)
        {
            Problems.Error(error.Diagnostic ?? spot.Place.Says(error.Message));
        }

        if (value is null)
        {
            Problems.MarkUnread(spot);
        }

        return value;
    }

    /// <summary>Keeps a part's checks for when the whole site is known.</summary>
    public void CheckLater(IChecked part, Spot spot) => checks.Add((part, spot));

    public void Check(Site site) => checks.ForEach(check => check.Part.Check(site, Problems.At(check.Spot)));

    /// <summary>
    /// Refuses a name that the case does not define. Names come from the tree, so that a part with a mistake of its own can still be named,
    /// and none is refused while its section is itself unreadable or misspelt.
    /// </summary>
    public void Require(Refers kind, string name)
    {
        if (kind == Refers.Nothing)
        {
            return;
        }

        var noun = kind.ToString().ToLowerInvariant();
        var section = kind == Refers.Technology ? "technologies" : noun + "s";
        if (!names.TryGetValue(kind, out var known))
        {
            var builtIn = kind == Refers.Carrier ? Carrier.BuiltInNames : [];
            names[kind] = known = builtIn.Concat((root[section] as YamlMap)?.Entries.Select(entry => entry.Key) ?? []).ToHashSet();
        }

        if (known.Contains(name) || (Problems.ErrorCount > 0 && IsUnreadable(section)))
        {
            return;
        }

        var remedy = known.Count == 0 ? $"define it under {section}" : Wording.Choose(name, known);
        throw new BadInputException(PunctuationErrors.InKey(name) ?? $"there is no {noun} {Wording.Quote(name)}; {remedy}");
    }

    private bool IsUnreadable(string section) =>
        root[section] is { } node
            ? node is not YamlMap && !node.IsBlank
            : Wording.Nearest(section, root.Entries.Select(entry => entry.Key)) is not null;
}
