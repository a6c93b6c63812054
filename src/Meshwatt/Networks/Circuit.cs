using Meshwatt.Cases;

namespace Meshwatt.Networks;

/// <summary>
/// The electric network in per unit on a base of 1 kVA, so that powers are in kW and kvar as they stand.
/// Without lines or transformers it has one bus, which all nodes share.
/// </summary>
internal sealed class Circuit
{
    /// <summary>The reactance of a branch that states no impedance, per unit on its rating. Ideal branches in parallel thus share by rating.</summary>
    private const double IdealReactance = 1e-6;
    private const double UnratedKva = 10_000;

    private readonly Dictionary<string, int> buses;

    public Circuit(Site site)
    {
        var pooled = site.IsPooled(Carrier.Electricity);
        buses = site.Nodes.Keys.Select((name, i) => KeyValuePair.Create(name, pooled ? 0 : i)).ToDictionary();
        Buses = pooled ? [site.Grid.Count > 0 ? site.Grid[0].Node : site.Nodes.Keys.First()] : [.. site.Nodes.Keys];
        Branches = pooled ? [] : [.. site.Network.Lines.Select(line => Of(site, line)), .. site.Network.Transformers.Select(Of)];
        Islands = FindIslands();
    }

    /// <summary>The name of each bus.</summary>
    public IReadOnlyList<string> Buses { get; }

    public IReadOnlyList<CircuitBranch> Branches { get; }

    /// <summary>For each bus, the lowest bus that it is connected with.</summary>
    public IReadOnlyList<int> Islands { get; }

    public int BusOf(string node) => buses[node];

    private CircuitBranch Of(Site site, Line line)
    {
        var kv = site.Nodes[line.From].Kv ?? site.Network.Kv;
        var km = (line.LengthM ?? 0) / 1000;
        var (r, x) = (line.ROhm ?? line.ROhmPerKm * km ?? 0, line.XOhm ?? line.XOhmPerKm * km ?? 0);
        var perOhm = 1 / (1000 * kv * kv) ?? 0;
        return Create(line, r * perOhm, x * perOhm, line.Kva ?? Math.Sqrt(3) * kv * line.Amps) with { LimitsCurrent = line.Kva is null && line.Amps is not null };
    }

    private CircuitBranch Of(Transformer unit) =>
        Create(unit, unit.RPercent / 100 / unit.Kva, unit.XPercent / 100 / unit.Kva, unit.Kva * unit.MaxLoading) with { Tap = unit.Tap };

    private CircuitBranch Create(Branch branch, double r, double x, double? kva) => r == 0 && x == 0
        ? new(branch.Name, buses[branch.From], buses[branch.To], 0, IdealReactance / (kva ?? UnratedKva), kva) { IsIdeal = true }
        : new(branch.Name, buses[branch.From], buses[branch.To], r, x, kva);

    private int[] FindIslands()
    {
        var parent = Enumerable.Range(0, Buses.Count).ToArray();
        foreach (var branch in Branches)
        {
            var (a, b) = (Root(branch.From), Root(branch.To));
            parent[Math.Max(a, b)] = Math.Min(a, b);
        }

        return [.. Enumerable.Range(0, Buses.Count).Select(Root)];

        int Root(int bus)
        {
            while (parent[bus] != bus)
            {
                bus = parent[bus] = parent[parent[bus]];
            }

            return bus;
        }
    }
}

/// <summary>An ideal tap at the <paramref name="From"/> bus, then a series impedance.</summary>
/// <param name="Name">The line's or transformer's name.</param>
/// <param name="From">The bus at the tap.</param>
/// <param name="To">The other bus.</param>
/// <param name="R">Resistance.</param>
/// <param name="X">Reactance.</param>
/// <param name="Kva">The most apparent power at either end; at 1 pu of voltage where it <see cref="LimitsCurrent"/>.</param>
internal sealed record CircuitBranch(string Name, int From, int To, double R, double X, double? Kva)
{
    public double Tap { get; init; } = 1;

    public bool LimitsCurrent { get; init; }

    /// <summary>It states no impedance, and <see cref="X"/> is a negligible stand-in.</summary>
    public bool IsIdeal { get; init; }
}
