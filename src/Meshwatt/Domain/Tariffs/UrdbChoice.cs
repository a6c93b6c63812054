using NodaTime;

namespace Meshwatt.Domain;

/// <summary>A file of the OpenEI Utility Rate Database, and which of its rates is meant.</summary>
public sealed record UrdbChoice
{
    internal UrdbChoice() { }

    [Key("The JSON file, relative to the case file.", Required = true)]
    public string File { get; internal init; } = "";

    [Key("Chooses the rate with this label, its identifier in the database.")]
    public string? Label { get; internal init; }

    [Key("Chooses the rate with this name, or whose utility and name hold this text.")]
    public string? Name { get; internal init; }

    [Key("Chooses the version in force on this date. It prices the whole horizon.")]
    public LocalDate? Date { get; internal init; }
}
