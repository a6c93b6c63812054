using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>How hard a transformer works in the exact power flow.</summary>
public sealed record TransformerLoading
{
    internal TransformerLoading(Transformer unit, double? kva, BranchExtremes flow) => (Unit, Kva, Flow) = (unit, kva, flow);

    /// <summary>The transformer.</summary>
    public Transformer Unit { get; internal init; }

    /// <summary>Its nameplate rating, as built; null where it has none.</summary>
    public double? Kva { get; internal init; }

    /// <summary>Its extremes.</summary>
    public BranchExtremes Flow { get; internal init; }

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
