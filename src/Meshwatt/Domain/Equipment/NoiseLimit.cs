namespace Meshwatt.Domain;

/// <summary>A limit on the sound of a node's wind turbines, which spreads over flat ground and adds by its power.</summary>
internal sealed record NoiseLimit
{
    [Key("The most that all of them may give together, in dB(A).", Allow = Allowed.Positive, Required = true)]
    public double MaxDb { get; init; } = 45;

    [Key("How far from them it is heard, in metres.", Allow = Allowed.Positive, Required = true)]
    public double DistanceM { get; init; } = 100;

    /// <summary>The site with each limit put on its node's candidates one by one, for a study that moves them.</summary>
    public static Site AsCandidateLimits(Site site) =>
        site with
        {
            Nodes = new OrderedDictionary<string, Node>(
                site.Nodes.Select(node =>
                    KeyValuePair.Create(
                        node.Key,
                        node.Value.Noise is not { } noise
                            ? node.Value
                            : node.Value with
                            {
                                Noise = null,
                                Candidates = new OrderedDictionary<string, Candidate>(
                                    node.Value.Candidates.Select(each =>
                                        KeyValuePair.Create(each.Key, noise.Limited(site, node.Value, each.Key, each.Value))
                                    )
                                ),
                            }
                    )
                )
            ),
        };

    /// <summary>The share of the limit that each kW of a technology takes.</summary>
    public double SharePerKw(Technology technology) =>
        technology is { SoundPower: { } db, UnitKw: { } unit }
            ? Math.Pow(10, (db - MaxDb) / 10) / (2 * Math.PI * DistanceM * DistanceM) / unit
            : 0;

    /// <summary>Reports from the node.</summary>
    public void Check(Site site, Node node, IFindings findings)
    {
        foreach (
            var name in node
                .Existing.Keys.Union(node.Candidates.Keys)
                .Where(name =>
                    site.Technologies.GetValueOrDefault(name) is { MakesNoise: true } and ({ SoundPower: null } or { UnitKw: null })
                )
        )
        {
            findings.Error(
                "noise",
                $"noise cannot limit '{name}' without the sound of one turbine; give that technology unit_kw, and sound_power_db or else rotor_radius_m and rpm"
            );
        }

        if (Taken(site, node) is > 1 + 1e-9 and var taken)
        {
            findings.Error(
                "noise.max_db",
                Invariant(
                    $"the existing turbines already give {MaxDb + (10 * Math.Log10(taken)):0.#} dB(A) at that distance_m; raise max_db, or check their sound"
                )
            );
        }
    }

    private double Taken(Site site, Node node) =>
        node.Existing.Sum(each =>
            site.Technologies.TryGetValue(each.Key, out var technology)
                ? SharePerKw(technology) * (each.Value.SizedAs(technology).Kw ?? 0)
                : 0
        );

    private Candidate Limited(Site site, Node node, string name, Candidate candidate) =>
        site.Technologies[name] is { UnitKw: { } unit } technology && SharePerKw(technology) is > 0 and var share
            ? candidate with
            {
                MaxKw = Math.Min(
                    candidate.MaxKw ?? double.PositiveInfinity,
                    unit * Math.Floor(Math.Max(0, 1 - Taken(site, node)) / (share * unit))
                ),
            }
            : candidate;
}
