using NodaTime;

namespace Meshwatt.Domain;

/// <summary>A file of the OpenEI Utility Rate Database, and which of its rates is meant.</summary>
internal sealed record UrdbChoice
{
    [Key("The JSON file, relative to the case file.", Required = true)]
    public string File { get; init; } = "";

    [Key("Chooses the rate with this label, its identifier in the database.")]
    public string? Label { get; init; }

    [Key("Chooses the rate with this name, or whose utility and name hold this text.")]
    public string? Name { get; init; }

    [Key("Chooses the version in force on this date. It prices the whole horizon.")]
    public LocalDate? Date { get; init; }
}
