namespace Meshwatt;

/// <summary>Which PV a study of hosting capacity adds, and to what.</summary>
public sealed record HostingOptions
{
    /// <summary>In place of the existing equipment.</summary>
    public PlannedDesign? Design { get; init; }

    /// <summary>The PV technology whose yield to use; by default the first that is a candidate, else the first.</summary>
    public string? Technology { get; init; }
}
