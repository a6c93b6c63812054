using System.Collections.ObjectModel;

namespace Meshwatt.Domain;

/// <summary>A building or a junction, with its loads and equipment.</summary>
public sealed record Node : IChecked
{
    internal Node() { }

    [Key(
        "The load of each carrier, in kW. `either` is met by electricity or heat, kWh for kWh.",
        To = Refers.Carrier,
        Allow = Allowed.NotNegative
    )]
    public IReadOnlyDictionary<string, Series> Loads { get; internal init; } = ReadOnlyDictionary<string, Series>.Empty;

    [Key("The power factor of the electric load, lagging.", Allow = Allowed.PositiveShare)]
    public double PowerFactor { get; internal init; } = 1;

    [Key(
        "The price of load that is not served, by carrier. A load without a price must be met in every step.",
        To = Refers.Carrier,
        Allow = Allowed.NotNegative
    )]
    public IReadOnlyDictionary<string, double> LostLoadPerKwh { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    [Key(
        "The share of the electric load that an outage must not drop, or a share for each carrier. "
            + "By default all electricity but its flexible shares, and no heat or cooling. "
            + "A share of `metered` electricity also covers the heat and cooling that it made, unless they have shares of their own."
    )]
    public CriticalShares? Critical { get; internal init; }

    [Key(
        "How many customers it counts for in SAIDI and SAIFI; by default 1 if it has an electric load, else 0.",
        Allow = Allowed.NotNegative
    )]
    public double? Customers { get; internal init; }

    [Key("The tariff of a meter of its own, which measures this node's net power.", To = Refers.Tariff)]
    public string? Tariff { get; internal init; }

    [Key("For `dispatch`: this meter's highest import so far in the month, which is already paid for.")]
    public PeakSoFar? PeakSoFarKw { get; internal init; }

    [Key("The line-to-line voltage in kV, where it is not the network's.", Allow = Allowed.Positive)]
    public double? Kv { get; internal init; }

    [Key("The roof area that PV and solar thermal share, existing panels included, in m².", Allow = Allowed.NotNegative, Name = "roof_m2")]
    public double? RoofM2 { get; internal init; }

    [Key("A limit on the sound of its wind turbines, existing ones included.")]
    public NoiseLimit? Noise { get; internal init; }

    [Key("Equipment that is already there, by technology: a size in kW (kWh for storage), or the keys below.", To = Refers.Technology)]
    public IReadOnlyDictionary<string, Existing> Existing { get; internal init; } = ReadOnlyDictionary<string, Existing>.Empty;

    [Key("Equipment that the plan may buy: a list of technologies, or limits on each one's new size.", To = Refers.Technology)]
    public IReadOnlyDictionary<string, Candidate> Candidates { get; internal init; } = ReadOnlyDictionary<string, Candidate>.Empty;

    [Key("The year of an `expansion` in which its loads begin.", Allow = Allowed.Positive)]
    public int FromYear { get; internal init; } = 1;

    [Key("How far its electric load may be moved or dropped.")]
    public Flexibility? Flexibility { get; internal init; }

    [Key("Fleets of electric vehicles that charge here, by name.")]
    public IReadOnlyDictionary<string, Fleet> Vehicles { get; internal init; } = ReadOnlyDictionary<string, Fleet>.Empty;

    [Key("Parts of the building with a thermostat, by name. Their heat and cooling add to its loads.")]
    public IReadOnlyDictionary<string, ThermalZone> Zones { get; internal init; } = ReadOnlyDictionary<string, ThermalZone>.Empty;

    [Key("Where diagrams draw it, from west to east, in any unit. They follow `x` and `y` only if every node has both.")]
    public double? X { get; internal init; }

    [Key("Where diagrams draw it, from south to north, in the unit of `x`.")]
    public double? Y { get; internal init; }

    internal double CustomerCount => Customers ?? (Loads.GetValueOrDefault(Carrier.Electricity)?.Max > 0 ? 1 : 0);

    public Series CriticalShare(string carrier) =>
        Critical?.ByCarrier.GetValueOrDefault(carrier) ?? (carrier == Carrier.Electricity ? Flexibility?.Firm ?? 1 : 0);

    void IChecked.Check(Site site, IFindings findings)
    {
        var critical = Critical?.ByCarrier.Keys ?? [];
        foreach (var carrier in critical.Where(carrier => carrier != Carrier.Electricity && !Loads.ContainsKey(carrier)))
        {
            findings.Warning(
                $"critical.{carrier}",
                $"this node has no {carrier} among its loads, so none is critical here; move the share to the node that has the load"
            );
        }

        if (X is null != Y is null)
        {
            var (given, missing) = X is null ? ("y", "x") : ("x", "y");
            findings.Warning(given, $"a place on the diagram needs both x and y; add {missing}, or the network is laid out automatically");
        }

        Flexibility?.Check(site, this, findings);
        ZoneChecks.Run(site, this, findings);
        PeakSoFarKw?.Check(Tariff, site, findings);
        Noise?.Check(site, this, findings);
        var covered = 0.0;
        foreach (var (name, technology) in site.Technologies)
        {
            var existing = Existing.GetValueOrDefault(name);
            var candidate = Candidates.GetValueOrDefault(name);
            existing?.Check(name, technology, findings);
            candidate?.Check(name, technology, findings);
            technology.CheckAt(name, existing, candidate, site, findings);
            covered += existing?.SizedAs(technology).Kw / technology.RoofDensity ?? 0;
            if (
                RoofM2 is not null
                && (existing is not null || candidate is not null)
                && technology is { TakesRoof: true, RoofDensity: null }
            )
            {
                findings.Error(
                    "roof_m2",
                    $"roof_m2 cannot limit '{name}' without the area that it takes; add kw_per_m2 to that technology"
                );
            }
        }

        if (covered > RoofM2 * (1 + 1e-9))
        {
            findings.Error(
                "roof_m2",
                Invariant($"the existing panels cover {covered:0.#} m², more than roof_m2; ")
                    + "it includes their area, so raise it, or check their size and kw_per_m2"
            );
        }
    }
}

/// <summary>The shares of a node's loads that are critical, as far as the case states them.</summary>
public sealed record CriticalShares
{
    internal CriticalShares(IReadOnlyDictionary<string, Series> byCarrier) => ByCarrier = byCarrier;

    public IReadOnlyDictionary<string, Series> ByCarrier { get; internal init; }
}
