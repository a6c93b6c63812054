using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.PowerFlow;

/// <summary>
/// The electric network in per unit on a base of 1 kVA, so that powers are in kW and kvar as they stand.
/// Without lines or transformers it has one bus, which all nodes share.
/// </summary>
internal sealed class Circuit
{
    /// <summary>
    /// The reactance of a branch that states no impedance, per unit on its rating. Ideal branches in parallel thus share by rating.
    /// </summary>
    private const double IdealReactance = 1e-6;
    private const double UnratedKva = 10_000;

    /// <summary>Switchgear at high voltage carries far more, and must be as negligible there.</summary>
    private const double UnratedKvaPerSquaredKv = 10;

    private readonly Dictionary<string, int> buses;

    /// <param name="site">The case. Its open branches, and candidates that are not built, are left out.</param>
    /// <param name="withCandidates">Whether to take in the candidates that are not yet decided, beside the branches that they would
    /// replace.</param>
    public Circuit(Site site, bool withCandidates = false)
    {
        var pooled = site.IsPooled(Carrier.Electricity);
        buses = site.Nodes.Keys.Select((name, i) => KeyValuePair.Create(name, pooled ? 0 : i)).ToDictionary();
        Buses = pooled ? [site.Grid.Count > 0 ? site.Grid[0].Node : site.Nodes.Keys.First()] : [.. site.Nodes.Keys];
        var inService = site.Network.InService(withCandidates).Where(branch => !pooled && branch is not Pipe);
        Branches = PhaseShifts.Reduced(
            [.. inService.Select(branch => branch is Line line ? Of(site, line) : Of(site, (Transformer)branch))],
            site.Grid.Select(grid => buses[grid.Node])
        );
        Shunts = [.. site.Network.Shunts.GroupBy(shunt => (shunt.Node, shunt.Name)).Select(Combined)];
        Islands = Join(Buses.Count, Branches);
    }

    /// <summary>The name of each bus.</summary>
    public IReadOnlyList<string> Buses { get; }

    public IReadOnlyList<CircuitBranch> Branches { get; }

    public IReadOnlyList<CircuitShunt> Shunts { get; }

    /// <summary>For each bus, the lowest bus that it is connected with.</summary>
    public IReadOnlyList<int> Islands { get; }

    /// <summary>For each bus, the lowest bus that the given branches connect it with.</summary>
    public static int[] Join(int buses, IEnumerable<CircuitBranch> branches)
    {
        var parent = Enumerable.Range(0, buses).ToArray();
        foreach (var branch in branches)
        {
            var (a, b) = (Root(branch.From), Root(branch.To));
            parent[Math.Max(a, b)] = Math.Min(a, b);
        }

        return [.. Enumerable.Range(0, buses).Select(Root)];

        int Root(int bus)
        {
            while (parent[bus] != bus)
            {
                bus = parent[bus] = parent[parent[bus]];
            }

            return bus;
        }
    }

    public int BusOf(string node) => buses[node];

    private static double ShiftDegrees(Site site, Transformer unit)
    {
        if (unit.ShiftDegrees is { } stated)
        {
            return stated;
        }

        var replaced = unit.Replaces is null ? null : site.Network.Transformers.FirstOrDefault(other => other.Name == unit.Replaces);
        if (replaced?.ShiftDegrees is not { } old)
        {
            return 0;
        }

        return replaced.From == unit.From ? old : -old;
    }

    private CircuitShunt Combined(IGrouping<(string Node, string Name), Shunt> same)
    {
        var (node, name) = same.Key;
        var takes = new Complex(same.Sum(shunt => shunt.Kw), -same.Sum(shunt => shunt.Kvar));
        return new(node, name, buses[node], takes) { Control = same.First().Control };
    }

    private CircuitBranch Of(Site site, Line line)
    {
        var kv = site.Nodes[line.From].Kv ?? site.Network.Kv;
        var km = (line.LengthM ?? 0) / 1000;
        var (r, x) = (line.ROhm ?? line.ROhmPerKm * km ?? 0, line.XOhm ?? line.XOhmPerKm * km ?? 0);
        var perOhm = 1 / (1000 * kv * kv) ?? 0;
        return Create(site, line, r * perOhm, x * perOhm, 1) with
        {
            IsSourceImpedance = line.IsSourceImpedance,
            LimitsCurrent = line.Kva is null && line.Amps is not null,
            EndShunt = new(line.LeakageKw / 2, -line.ChargingKvar / 2),
        };
    }

    private CircuitBranch Of(Site site, Transformer unit)
    {
        // Its per cents are on the rating that it is built with.
        var kva = unit.Rating(site) ?? unit.Kva;
        return Create(site, unit, unit.RPercent / 100 / kva, unit.XPercent / 100 / kva, unit.MaxLoading) with
        {
            Tap = unit.Tap,
            Control = unit.TapControl is { } control ? Of(site, unit, control) : null,
            Shift = double.DegreesToRadians(ShiftDegrees(site, unit)),
            EndShunt = new(unit.NoLoadKw / 2, unit.NoLoadKvar / 2),
        };
    }

    private CircuitTap Of(Site site, Transformer unit, TapControl control)
    {
        var kv = site.Nodes[control.Regulates == BranchEnd.To ? unit.To : unit.From].Kv ?? site.Network.Kv;
        return new(
            control,
            new Complex(control.ROhm, control.XOhm) * (1 / (1000 * kv * kv) ?? 0),
            control.Node is { } node ? buses[node] : null
        );
    }

    private CircuitBranch Create(Site site, Branch branch, double r, double x, double maxLoading)
    {
        var kva = branch.Rating(site) * maxLoading;

        // The ac model fixes impedances before it chooses sizes.
        var sharedBy = site.Network.Model == NetworkModel.Ac ? branch.StatedRating(site) * maxLoading : kva;
        var created = new CircuitBranch(branch.Name, buses[branch.From], buses[branch.To], r, x, kva)
        {
            IsRatingIgnored = site.Network.Ratings == Ratings.Ignored && !branch.IsCandidate,
        };
        var kv = site.Nodes[branch.From].Kv ?? site.Network.Kv ?? 0;
        return r == 0 && x == 0
            ? created with
            {
                X = IdealReactance / (sharedBy ?? Math.Max(UnratedKva, UnratedKvaPerSquaredKv * kv * kv)),
                IsIdeal = true,
            }
            : created;
    }
}
