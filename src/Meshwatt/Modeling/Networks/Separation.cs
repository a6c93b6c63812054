using Meshwatt.Optimization;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Networks;

/// <summary>
/// The parts of a network that hold together in every design, and the candidate branches between them.
/// Each part is known by its lowest bus. An island is those parts that the built branches join.
/// </summary>
internal sealed class Separation
{
    /// <summary>A branch whose rating is chosen joins nothing unless it has some.</summary>
    private const double LeastKva = 1e-3;

    private readonly Design design;
    private readonly int[] parts;
    private readonly Dictionary<string, Dictionary<int, Linear>> joined = [];

    /// <param name="design">The design.</param>
    /// <param name="decision">What is decided about a branch; null where its ends are joined in any case.</param>
    public Separation(Design design, Func<string, BranchDecision?> decision)
    {
        this.design = design;
        var circuit = design.Circuit;
        parts = Circuit.Join(circuit.Buses.Count, circuit.Branches.Where(branch => decision(branch.Name) is null));
        Links =
        [
            .. from branch in circuit.Branches
            where parts[branch.From] != parts[branch.To]
            select new Link(branch.Name, parts[branch.From], parts[branch.To], decision(branch.Name)!),
        ];
    }

    public IReadOnlyList<Link> Links { get; }

    public int PartOf(string node) => parts[design.Circuit.BusOf(node)];

    /// <summary>The parts that some design joins to a part, with itself.</summary>
    public List<int> Around(int part) => [.. parts.Distinct().Where(other => MayJoin(part, other))];

    /// <summary>The links between those.</summary>
    public List<Link> LinksAround(int part) => [.. Links.Where(link => MayJoin(part, link.From))];

    /// <summary>1 where built branches join a part to any of the others, else 0. A sure answer adds nothing to the problem.</summary>
    public Linear Joins(int part, IEnumerable<int> others)
    {
        List<int> near = [.. others.Where(other => MayJoin(part, other)).Distinct().Order()];
        if (near.Count == 0 || near.Contains(part))
        {
            return near.Count == 0 ? 0 : 1;
        }

        var what = $"joins[{string.Join('+', near.Select(other => design.Circuit.Buses[other]))}]";
        if (!joined.TryGetValue(what, out var binaries))
        {
            binaries = Connect(what, [.. Around(part).Except(near)], LinksAround(part));
            joined[what] = binaries;
        }

        return binaries[part];
    }

    /// <summary>A number that is 0 unless a condition on the design is 1, and then anything up to <paramref name="most"/>.</summary>
    /// <param name="name">The same for the same condition.</param>
    /// <param name="condition">0 or 1.</param>
    /// <param name="most">Null for no limit.</param>
    /// <param name="scale">A typical value.</param>
    public Linear OnlyIf(string name, Linear condition, Linear? most, double scale) => design.Shared(name, () =>
        {
            var amount = design.Problem.Variable(new(name), new(SharedRole.Capacity, scale));
            design.Problem.Require(new($"{name}.only_if"), design.Problem.Indicator(new($"{name}.used"), amount) <= condition);
            if (most is not null)
            {
                design.Problem.Require(new($"{name}.most"), amount <= most);
            }

            return amount;
        });

    /// <summary>Up to an asset's kW where a condition on the design is 1, and 0 where it is 0.</summary>
    public Linear KwIf(Asset asset, string what, Linear condition) =>
        condition.IsConstant || asset.Kw.IsConstant
            ? condition * asset.Kw
            : OnlyIf($"{asset.Node}.{asset.Name}.{what}", condition, asset.Kw, asset.Scale);

    private bool MayJoin(int part, int other) => design.Circuit.Islands[part] == design.Circuit.Islands[other];

    /// <summary>
    /// Gives each of the parts a binary that is 1 exactly where built links join it to a part outside them. A built link makes its ends
    /// agree, and each part at 1 draws one unit of an imagined flow from outside, which only built links carry.
    /// </summary>
    private Dictionary<int, Linear> Connect(string what, List<int> inside, List<Link> links)
    {
        var (problem, buses) = (design.Problem, design.Circuit.Buses);
        var inflows = inside.ToDictionary(part => part, _ => new List<Linear>());
        var binaries = inside.ToDictionary(
            part => part,
            part => problem.Variable(new($"{buses[part]}.{what}"), new(SharedRole.Capacity, 1), upper: 1, integer: true)
        );
        foreach (var (branch, from, to, decision) in links.Where(link => inside.Contains(link.From) || inside.Contains(link.To)))
        {
            var (name, built) = ($"{branch}.{what}", decision.IsThere);
            var flow = problem.Variable(new(name), new(SharedRole.Auxiliary, 1), -inside.Count, inside.Count);
            var difference = binaries.GetValueOrDefault(from, 1) - binaries.GetValueOrDefault(to, 1);
            problem.Require(new($"{name}_forward"), flow <= inside.Count * built);
            problem.Require(new($"{name}_backward"), flow >= -inside.Count * built);
            problem.Require(new($"{name}_to"), difference <= 1 - built);
            problem.Require(new($"{name}_from"), difference >= built - 1);
            if (decision.IsSized)
            {
                problem.Require(new($"{name}_rated"), decision.Carries >= LeastKva * built);
            }

            inflows.GetValueOrDefault(to)?.Add(flow);
            inflows.GetValueOrDefault(from)?.Add(-flow);
        }

        foreach (var part in inside)
        {
            problem.Require(new($"{buses[part]}.{what}_balance"), Linear.Sum(inflows[part]) == binaries[part]);
        }

        return binaries;
    }
}

/// <summary>A branch that joins two parts of a network if it is there.</summary>
internal sealed record Link(string Name, int From, int To, BranchDecision Decision);
