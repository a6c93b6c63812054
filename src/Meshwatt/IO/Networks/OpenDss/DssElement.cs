namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>An OpenDSS object, with its properties in the order in which they were set. All names are in lower case.</summary>
internal sealed record DssElement(string Class, string Name, string File, int Line)
{
    public List<DssValue> Values { get; init; } = [];

    /// <summary>The terminals that a command or a switch has opened, counted from 1.</summary>
    public HashSet<int> OpenTerminals { get; } = [];

    public string Label => $"{Class}.{Name}";

    public bool IsEnabled => IsYes("enabled", otherwise: true);

    public bool IsOn => IsEnabled && OpenTerminals.Count == 0;

    public int Phases => this["phases"]?.Count(1, 12) ?? 3;

    /// <summary>The last value of any of the given properties.</summary>
    public DssValue? this[params string[] properties] => Values.FindLast(value => properties.Contains(value.Property));

    public double Number(string property, double otherwise) => this[property]?.Number ?? otherwise;

    public bool IsYes(string property, bool otherwise = false) => this[property]?.IsYes ?? otherwise;

    public DssValue Required(string property) => this[property] ?? throw Mistake($"has no {property}; add it");

    public BadInputException Mistake(string message) => new(File, Line, $"{Wording.Quote(Label)} {message}");
}
