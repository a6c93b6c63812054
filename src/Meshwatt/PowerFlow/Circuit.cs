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
        Shunts =
        [
            .. site
                .Network.Shunts.GroupBy(shunt => (shunt.Node, shunt.Name))
                .Select(same => new CircuitShunt(
                    same.Key.Node,
                    same.Key.Name,
                    buses[same.Key.Node],
                    new(same.Sum(shunt => shunt.Kw), -same.Sum(shunt => shunt.Kvar))
                )
                {
                    Control = same.First().Control,
                }),
        ];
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

    private static double ShiftDegrees(Site site, Transformer unit) =>
        unit.ShiftDegrees
        ?? (
            unit.Replaces is not null
            && site.Network.Transformers.FirstOrDefault(other => other.Name == unit.Replaces) is { ShiftDegrees: { } old } replaced
                ? (replaced.From == unit.From ? old : -old)
                : 0
        );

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

/// <summary>An admittance at a bus, given as the kW + j·kvar that it <paramref name="Takes"/> at 1 pu.</summary>
internal sealed record CircuitShunt(string Node, string Name, int Bus, Complex Takes)
{
    public ShuntControl? Control { get; init; }

    /// <inheritdoc cref="Shunt.Label"/>
    public string Label => Name.Length > 0 ? Name : Node;
}

/// <summary>An ideal tap at the <paramref name="From"/> bus, then a series impedance with a shunt on either side.</summary>
/// <param name="Name">The line's or transformer's name.</param>
/// <param name="From">The bus at the tap.</param>
/// <param name="To">The other bus.</param>
/// <param name="R">Resistance.</param>
/// <param name="X">Reactance.</param>
/// <param name="Kva">The most apparent power at either end; at 1 pu of voltage where it <see cref="LimitsCurrent"/>.</param>
internal sealed record CircuitBranch(string Name, int From, int To, double R, double X, double? Kva)
{
    public double Tap { get; init; } = 1;

    /// <summary>Where it has one, the other values are those of position 0.</summary>
    public CircuitTap? Control { get; init; }

    /// <summary>The radians by which the tap turns the voltage back.</summary>
    public double Shift { get; init; }

    /// <summary>The kW + j·kvar that each of its two shunts takes at 1 pu.</summary>
    public Complex EndShunt { get; init; }

    public bool LimitsCurrent { get; init; }

    /// <summary>
    /// It lies before the meter: it drops the voltage, and <see cref="From"/> gives only what arrives at <see cref="To"/>.
    /// </summary>
    public bool IsSourceImpedance { get; init; }

    /// <summary>A plan may overload it, and the result then says so.</summary>
    public bool IsRatingIgnored { get; init; }

    /// <summary>It states no impedance, and <see cref="X"/> is a negligible stand-in.</summary>
    public bool IsIdeal { get; init; }

    public int Bus(BranchEnd end) => end == BranchEnd.From ? From : To;

    /// <summary>The bus at its other end.</summary>
    public int Across(int bus) => bus == From ? To : From;

    /// <summary>With its controlled tap at a position. Taps at the <c>to</c> end also change the impedance as that end sees it.</summary>
    public CircuitBranch AtPosition(double position)
    {
        var turns = Control!.Settings.Turns(position);
        var squared = turns * turns;
        return Control.Settings.Winding == BranchEnd.From
            ? this with
            {
                Tap = Tap * turns,
            }
            : this with
            {
                Tap = Tap / turns,
                R = R * squared,
                X = X * squared,
                EndShunt = EndShunt / squared,
            };
    }
}
