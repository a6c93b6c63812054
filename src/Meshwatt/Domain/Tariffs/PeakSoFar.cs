namespace Meshwatt.Domain;

/// <summary>The month's peak before a dispatch starts: one for all the demand rules, or one for each.</summary>
public sealed record PeakSoFar
{
    internal PeakSoFar(IReadOnlyList<double> kw) => Kw = kw;

    public IReadOnlyList<double> Kw { get; internal init; }

    /// <summary>Checks it against the meter's tariff, and reports from the meter's place.</summary>
    internal void Check(string? name, Site site, IFindings findings)
    {
        if (name is null)
        {
            findings.Error(
                "peak_so_far_kw",
                "peak_so_far_kw belongs to a meter, and there is no tariff here; add one, or move the key to the grid or node that has it"
            );
        }
        else if (site.Tariffs.TryGetValue(name, out var tariff) && Kw.Count > 1 && Kw.Count != tariff.Demand.Count)
        {
            findings.Error(
                "peak_so_far_kw",
                $"peak_so_far_kw has {Kw.Count} values, but tariff '{name}' has {tariff.Demand.Count} demand rules; "
                    + "give one for each, or one number for all"
            );
        }
    }
}
