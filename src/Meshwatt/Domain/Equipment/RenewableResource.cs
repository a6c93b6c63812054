namespace Meshwatt.Domain;

/// <summary>What the weather lets equipment give. It may give less.</summary>
/// <param name="Kind">What drives it.</param>
/// <param name="Yield">Output in kW per kW of size.</param>
internal sealed record RenewableResource(ResourceKind Kind, Series Yield);

/// <summary>What drives renewable equipment.</summary>
internal enum ResourceKind
{
    /// <summary>Sunshine.</summary>
    Sun,

    /// <summary>Wind.</summary>
    Wind,
}
