using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>How hard a transformer works in the exact power flow.</summary>
/// <param name="Unit">The transformer.</param>
/// <param name="Kva">Its nameplate rating, as built; null where it has none.</param>
/// <param name="Flow">Its extremes.</param>
internal sealed record TransformerLoading(Transformer Unit, double? Kva, BranchExtremes Flow)
{
    /// <summary>Its highest flow as a share of the nameplate rating.</summary>
    public double? Loading => Flow.MaxKva / Kva;

    public bool IsOverloaded => Flow.OverloadedHours > 0;

    /// <summary>Each transformer in service.</summary>
    public static IReadOnlyList<TransformerLoading> Of(Site site, AcReport? ac) =>
        [
            .. site.Network.Transformers.Join(
                ac?.Branches ?? [],
                unit => unit.Name,
                flow => flow.Name,
                (unit, flow) => new TransformerLoading(unit, unit.Rating(site), flow)
            ),
        ];
}
