namespace Meshwatt.Domain;

/// <summary>A limit on the sound of a node's wind turbines, which spreads over flat ground and adds by its power.</summary>
public sealed record NoiseLimit
{
    internal NoiseLimit() { }

    [Key("The most that all of them may give together, in dB(A).", Allow = Allowed.Positive, Required = true)]
    public double MaxDb { get; internal init; } = 45;

    [Key("How far from them it is heard, in metres.", Allow = Allowed.Positive, Required = true)]
    public double DistanceM { get; internal init; } = 100;

    /// <summary>The site with each limit put on its node's candidates one by one, for a study that moves them.</summary>
    internal static Site AsCandidateLimits(Site site)
    {
        var nodes = site.Nodes.Select(node =>
            KeyValuePair.Create(node.Key, node.Value.Noise?.OnCandidates(site, node.Value) ?? node.Value)
        );
        return site with { Nodes = new OrderedDictionary<string, Node>(nodes) };
    }

    /// <summary>The share of the limit that each kW of a technology takes.</summary>
    internal double SharePerKw(Technology technology) =>
        technology is { SoundPower: { } db, UnitKw: { } unit }
            ? Math.Pow(10, (db - MaxDb) / 10) / (2 * Math.PI * DistanceM * DistanceM) / unit
            : 0;

    /// <summary>Reports from the node.</summary>
    internal void Check(Site site, Node node, IFindings findings)
    {
        bool LacksSound(string name) =>
            site.Technologies.GetValueOrDefault(name) is { MakesNoise: true } and ({ SoundPower: null } or { UnitKw: null });
        foreach (var name in node.Existing.Keys.Union(node.Candidates.Keys).Where(LacksSound))
        {
            findings.Error(
                "noise",
                $"noise cannot limit '{name}' without the sound of one turbine; "
                    + "give that technology unit_kw, and sound_power_db or else rotor_radius_m and rpm"
            );
        }

        var taken = Taken(site, node);
        if (taken > 1 + 1e-9)
        {
            findings.Error(
                "noise.max_db",
                Invariant($"the existing turbines already give {MaxDb + (10 * Math.Log10(taken)):0.#} dB(A) at that distance_m; ")
                    + "raise max_db, or check their sound"
            );
        }
    }

    private double Taken(Site site, Node node) =>
        node.Existing.Sum(each =>
            site.Technologies.TryGetValue(each.Key, out var technology)
                ? SharePerKw(technology) * (each.Value.SizedAs(technology).Kw ?? 0)
                : 0
        );

    private Node OnCandidates(Site site, Node node)
    {
        var limited = node.Candidates.Select(each => KeyValuePair.Create(each.Key, Limited(site, node, each.Key, each.Value)));
        return node with { Noise = null, Candidates = new OrderedDictionary<string, Candidate>(limited) };
    }

    private Candidate Limited(Site site, Node node, string name, Candidate candidate)
    {
        var share = SharePerKw(site.Technologies[name]);
        if (share == 0 || site.Technologies[name].UnitKw is not { } unit)
        {
            return candidate;
        }

        var units = Math.Floor(Math.Max(0, 1 - Taken(site, node)) / (share * unit));
        return candidate with { MaxKw = Math.Min(candidate.MaxKw ?? double.PositiveInfinity, unit * units) };
    }
}
