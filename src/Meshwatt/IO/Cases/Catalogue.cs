using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases;

/// <summary>Equipment with published costs in US dollars, from which a technology can start: <c>{catalogue: pv}</c>.</summary>
internal static class Catalogue
{
    public const string Key = "catalogue";

    private const string Reopt = "NREL's REopt defaults";
    private const string Berkeley = "Mashayekh and others (Berkeley Lab), table 4";

    public static IReadOnlyList<CatalogueEntry> Entries { get; } =
    [
        new("pv", Reopt, 2023, "type: pv, cost_per_kw: 1790, om_per_kw_year: 18, lifetime: 25, kw_per_m2: 0.108"),
        new("wind", Reopt, 2023, "type: wind, cost_per_kw: 3137, om_per_kw_year: 36, lifetime: 25"),
        new(
            "battery",
            Reopt,
            2023,
            "type: battery, cost_per_kwh: 455, cost_per_kw: 910, lifetime: 10, "
                + "charge_efficiency: 0.948, discharge_efficiency: 0.948, min_soc: 0.2"
        ),
        new(
            "diesel-generator",
            Reopt,
            2023,
            "type: generator, cost_per_kw: 800, om_per_kw_year: 20, lifetime: 25, fuel: diesel, efficiency: 0.322"
        ),
        new(
            "gas-engine",
            Reopt,
            2023,
            "type: generator, cost_per_kw: 3650, om_per_kwh: 0.024, lifetime: 25, "
                + "unit_kw: 500, fuel: gas, efficiency: 0.345, heat_per_kwh: 1.29"
        ),
        new(
            "microturbine",
            Reopt,
            2023,
            "type: generator, cost_per_kw: 5100, om_per_kwh: 0.018, lifetime: 25, "
                + "unit_kw: 200, fuel: gas, efficiency: 0.265, heat_per_kwh: 1.62"
        ),
        new("boiler", Berkeley, 2017, "type: boiler, cost_fixed: 6000, cost_per_kw: 45, lifetime: 10, fuel: gas, efficiency: 0.8"),
        new("electric-chiller", Berkeley, 2017, "type: electric-chiller, cost_fixed: 2300, cost_per_kw: 230, lifetime: 10, cop: 4.545"),
        new("absorption-chiller", Berkeley, 2017, "type: absorption-chiller, cost_fixed: 250, cost_per_kw: 250, lifetime: 20, cop: 0.74"),
        new("heat-pump", Reopt, 2024, "type: heat-pump, cost_per_kw: 640, lifetime: 15, cop: 3"),
        new(
            "heat-storage",
            Reopt,
            2026,
            "type: heat-storage, cost_per_kwh: 31, lifetime: 25, c_rate: 0.25, self_discharge: 0.0004, min_soc: 0.1"
        ),
        new(
            "cold-storage",
            Reopt,
            2026,
            "type: cold-storage, cost_per_kwh: 51, lifetime: 25, c_rate: 0.25, self_discharge: 0.0004, min_soc: 0.1"
        ),
    ];

    /// <summary>
    /// A technology's own keys, with those of its entry that it does not set. One that names no known entry is left as it is.
    /// </summary>
    public static YamlNode Expand(YamlNode node) =>
        node is YamlMap map && Named(map) is { } entry
            ? entry
                .Besides(map)
                .Aggregate(map.Without(Key), (all, key) =>
                    all.With(new(key.Key, map.Find(Key)!.Place, new YamlScalar(map.Find(Key)!.Place, key.Value)))
                )
            : node;

    /// <summary>Expands a technology, and notes what it took from where.</summary>
    public static Spot Apply(Spot spot, Binding binding)
    {
        if (spot.Node is not YamlMap map || map[Key] is not { } name)
        {
            return spot;
        }

        var text = (name as YamlScalar)?.Text ?? "";
        var entry = Named(map)
            ?? throw new BadInputException(
                $"the catalogue has no {Wording.Quote(text)}; {Wording.Choose(text, [.. Entries.Select(known => known.Name)])}"
            );
        if (map["type"] is YamlScalar { Text: var type } && !type.Equals(entry.Type, StringComparison.OrdinalIgnoreCase))
        {
            throw new BadInputException(
                $"the catalogue's {entry.Name} is of type {entry.Type}, not {Wording.Quote(type)}; remove type, or choose another entry"
            );
        }

        string[] taken = [.. entry.Besides(map).Where(key => key.Key != "type").Select(key => $"{key.Key} {key.Value}")];
        var takesMoney = taken.Any(key =>
            key.StartsWith("cost_", StringComparison.Ordinal) || key.StartsWith("om_", StringComparison.Ordinal)
        );
        if (
            takesMoney
            && spot.Parent?.Parent?.Node["currency"] is YamlScalar { IsBlank: false, Text: var currency }
            && currency.ToUpperInvariant() is not ("USD" or "$" or "US$")
        )
        {
            binding.Problems.Warning(
                spot.Place.Says(
                    $"the catalogue's costs are in US dollars, and are taken as {Wording.Quote(currency)} without conversion; "
                        + $"give {Wording.Quote(spot.Key)} costs of its own"
                )
            );
        }

        if (taken.Length > 0)
        {
            binding.Assumptions.Add(
                new(
                    $"Catalogue {spot.Key}",
                    string.Join(", ", taken) + (takesMoney ? $"; costs in US dollars from {entry.Source}, {entry.Year}" : "")
                )
            );
        }

        return spot.Holding(Expand(map));
    }

    /// <summary>The entry that a technology names; null for none.</summary>
    public static CatalogueEntry? Named(YamlNode? technology) =>
        Entries.FirstOrDefault(entry => entry.Name.Equals((technology?[Key] as YamlScalar)?.Text, StringComparison.OrdinalIgnoreCase));
}
