using Meshwatt.Cases;
using Meshwatt.Networks;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Flows;

/// <summary>
/// The parts of a network that only candidate branches would join to the grid. Left apart, such a part is an island:
/// its grid-forming sources give its reactive power, and without one it is dead.
/// </summary>
internal sealed class Separation
{
    private const double IslandKvaPerKw = 1.25;

    private readonly Design design;
    private readonly int[] parts;
    private readonly Dictionary<int, Linear> reached = [];
    private readonly Dictionary<int, Linear> live = [];
    private readonly List<(Asset Asset, Linear Kvar)> formers = [];
    private readonly List<(Asset Asset, Linear Kw)> followers = [];
    private readonly List<(int Bus, Linear JoinsEarlier)> anchors = [];

    private Separation(Design design, int[] parts, List<(int From, int To, Linear Built)> links, HashSet<int> withGrid, double typicalKw)
    {
        (this.design, this.parts) = (design, parts);
        var formed = design.Formers.Select(asset => PartOf(asset.Node)).ToHashSet();
        var apart = parts.Distinct().Where(part => !withGrid.Contains(part)).ToList();
        Connect("reached", reached, apart, links);
        Connect("live", live, [.. apart.Except(formed)], links);
        var earlier = new List<int>();
        foreach (var bus in ElectricFlow.IsAc(design.Site) ? Voltages.Anchors(design).DistinctBy(bus => parts[bus]) : [])
        {
            var joined = new Dictionary<int, Linear>();
            if (earlier.Exists(part => design.Circuit.Islands[part] == design.Circuit.Islands[bus]))
            {
                Connect(Invariant($"anchored{earlier.Count}"), joined, [.. parts.Distinct().Where(part => design.Circuit.Islands[part] == design.Circuit.Islands[bus]).Except(earlier)], links);
            }

            anchors.Add((bus, joined.GetValueOrDefault(parts[bus], 0)));
            earlier.Add(parts[bus]);
        }

        foreach (var asset in design.Assets.Where(asset => asset is { IsAbsent: false, Technology: IElectricSource }))
        {
            var (part, name) = (PartOf(asset.Node), $"{asset.Node}.{asset.Name}");
            if (live.TryGetValue(part, out var isLive))
            {
                followers.Add((asset, OnlyIf($"{name}.following_kw", isLive)));
            }
            else if (reached.TryGetValue(part, out var isReached) && asset.Technology is IElectricSource { KvaPerKw: null } && asset.Technology.FormsGrid && ElectricFlow.HasReactivePower(design.Site))
            {
                formers.Add((asset, OnlyIf($"{name}.island_kvar", 1 - isReached)));
            }
        }

        Linear OnlyIf(string name, Linear condition)
        {
            var amount = design.Problem.Variable(new(name), new(SharedRole.Capacity, typicalKw));
            design.Problem.Require(new($"{name}.only_if"), design.Problem.Switch(new($"{name}.used"), amount) <= condition);
            return amount;
        }
    }

    /// <summary>Null where the candidates join nothing that is not joined already.</summary>
    /// <param name="design">The design.</param>
    /// <param name="built">Whether a branch is built; null where its ends are joined in any case.</param>
    /// <param name="typicalKw">A size that only guides the search.</param>
    public static Separation? Of(Design design, Func<string, Linear?> built, double typicalKw)
    {
        var circuit = design.Circuit;
        var parts = Circuit.Join(circuit.Buses.Count, circuit.Branches.Where(branch => built(branch.Name) is null));
        List<(int, int, Linear)> links = [.. circuit.Branches.Where(branch => parts[branch.From] != parts[branch.To]).Select(branch => (parts[branch.From], parts[branch.To], built(branch.Name)!))];
        var withGrid = design.Site.Grid.Select(grid => parts[circuit.BusOf(grid.Node)]).ToHashSet();
        var matters = design.Assets.Any(asset => asset is { IsAbsent: false, Technology: IElectricSource }) || circuit.Shunts.Count + design.Site.Network.Injections.Count > 0
            || circuit.Branches.Any(branch => branch.EndShunt != 0);
        return links.Count > 0 && matters ? new(design, parts, links, withGrid, typicalKw) : null;
    }

    /// <summary>1 where built branches join a bus to the grid or to a grid-forming source; null where it has one in any case.</summary>
    public Linear? IsLive(int bus) => live.GetValueOrDefault(parts[bus]);

    /// <summary>1 where built branches join a bus to the grid; null where it is joined in any case.</summary>
    public Linear? IsReached(int bus) => reached.GetValueOrDefault(parts[bus]);

    /// <summary>The bus of each part that would hold its voltage, with what is at least 1 while a grid or a larger source does that in its place.</summary>
    public IEnumerable<(int Bus, Linear IsFree)> AnchorsIn(Period period) => anchors.Select(anchor =>
        (anchor.Bus, anchor.JoinsEarlier + ((Linear)period.Each(step => period.IsIslanded(design.Circuit.Buses[anchor.Bus], step) ? 0 : 1) * (IsReached(anchor.Bus) ?? 1))));

    /// <summary>Comes after the equipment has put in its power.</summary>
    public void Apply(Period period)
    {
        Linear? Output(Asset asset) => period.Traces.GetValueOrDefault(new(Element.Device, asset.Node, asset.Name, Quantity.Injection, Carrier.Electricity));
        foreach (var (asset, most) in followers.Where(follower => Output(follower.Asset) is not null))
        {
            new Component(period, Element.Device, asset.Node, asset.Name).Require("following", Output(asset)! <= most, $"the lack of a grid_forming source for {asset.Name} at {asset.Node} to follow");
        }

        foreach (var (asset, most) in formers.Where(former => Output(former.Asset) is not null))
        {
            // In an outage it holds up its island whatever is built, and has that reactive power already.
            var component = new Component(period, Element.Device, asset.Node, asset.Name);
            var kvar = component.Signed("island_kvar", period.Each(step => period.IsIslanded(asset.Node, step) ? 0 : double.PositiveInfinity));
            component.Require("island_kvar_most", kvar <= most);
            component.Require("island_kvar_least", kvar >= -most);
            component.InjectReactive(kvar);
            Circle.Require(period.Block, component.Family("island_kva", $"the kVA of {asset.Name} at {asset.Node}"), Output(asset)!, kvar, IslandKvaPerKw * asset.Kw);
        }
    }

    private int PartOf(string node) => parts[design.Circuit.BusOf(node)];

    /// <summary>
    /// Gives each of the parts a binary that is 1 exactly where built links join it to a part outside them. A built link makes its ends agree,
    /// and each part at 1 draws one unit of an imagined flow from outside, which only built links carry.
    /// </summary>
    private void Connect(string what, Dictionary<int, Linear> joined, List<int> inside, List<(int From, int To, Linear Built)> links)
    {
        var (problem, buses) = (design.Problem, design.Circuit.Buses);
        var inflows = inside.ToDictionary(part => part, _ => new List<Linear>());
        foreach (var part in inside)
        {
            joined[part] = problem.Variable(new($"{buses[part]}.{what}"), new(SharedRole.Capacity, 1), upper: 1, integer: true);
        }

        foreach (var (i, (from, to, built)) in links.Index().Where(link => joined.ContainsKey(link.Item.From) || joined.ContainsKey(link.Item.To)))
        {
            var name = Invariant($"link{i}.{what}");
            var (flow, difference) = (problem.Variable(new(name), new(SharedRole.Choice, 1), -inside.Count, inside.Count), joined.GetValueOrDefault(from, 1) - joined.GetValueOrDefault(to, 1));
            problem.Require(new($"{name}_forward"), flow <= inside.Count * built);
            problem.Require(new($"{name}_backward"), flow >= -inside.Count * built);
            problem.Require(new($"{name}_to"), difference <= 1 - built);
            problem.Require(new($"{name}_from"), difference >= built - 1);
            inflows.GetValueOrDefault(to)?.Add(flow);
            inflows.GetValueOrDefault(from)?.Add(-flow);
        }

        foreach (var part in inside)
        {
            problem.Require(new($"{buses[part]}.{what}_balance"), Linear.Sum(inflows[part]) == joined[part]);
        }
    }
}
