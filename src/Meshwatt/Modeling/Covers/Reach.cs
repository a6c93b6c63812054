using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Covers;

/// <summary>
/// For each district, a variable that can be 1 only if it has a source of a class, or laid pipes join it to one. Its rows are those of a
/// directed Steiner forest. Every design keeps them, with the arcs of any spanning forest that grows from the sources, so they forbid
/// neither loops nor flows against an arc.
/// </summary>
internal sealed class Reach
{
    /// <summary>A set has a row for each of its districts, so the largest would grow with the square of the network.</summary>
    private const int LargestCluster = 20;

    private readonly Problem problem;
    private readonly SupplyArea area;
    private readonly SourceClass sources;
    private readonly Linear[] reached;
    private readonly List<(int From, int To, Linear IsUsed)> arcs = [];

    public Reach(Problem problem, SupplyArea area, SourceClass sources)
    {
        (this.problem, this.area, this.sources) = (problem, area, sources);
        var districts = Enumerable.Range(0, area.DistrictCount).ToList();
        reached = [.. districts.Select(district => sources.IsSurelyIn(district) ? 1 : Variable(Invariant($"reach{district}"), idle: 1))];
        foreach (var route in area.Routes)
        {
            Orient(route);
        }

        var hasLoops = area.Routes.Count >= area.DistrictCount;
        foreach (var set in districts.Select(district => new List<int> { district }).Concat(hasLoops ? Clusters() : []))
        {
            RequireEntry(set);
        }
    }

    public Linear this[int district] => reached[district];

    private Linear Variable(string what, double idle) =>
        problem.Variable(new($"{sources.Name}.{what}"), new(SharedRole.Cover, 1) { Idle = idle }, upper: 1);

    /// <summary>A route is used one way at most, and only if it is laid and both its ends are reached.</summary>
    private void Orient(Route route)
    {
        (string Name, int From, int To)[] ways = [("forward", route.From, route.To), ("backward", route.To, route.From)];
        var useful = ways.Where(way => !reached[way.To].IsConstant)
            .Select(way => (way.From, way.To, IsUsed: Variable($"{route.Name}.{way.Name}", idle: 0)))
            .ToList();
        if (useful.Count == 0)
        {
            return;
        }

        arcs.AddRange(useful);
        var isUsed = Linear.Sum(useful.Select(arc => arc.IsUsed));
        foreach (var most in new[] { route.IsThere, reached[route.From], reached[route.To] }.Where(most => !most.IsConstant))
        {
            problem.Require(new($"{sources.Name}.{route.Name}.used"), isUsed <= most);
        }
    }

    /// <summary>The cut-set rows: no district of a set is reached unless the set has a source, or an arc enters it.</summary>
    private void RequireEntry(List<int> set)
    {
        if (set.Exists(district => reached[district].IsConstant))
        {
            return;
        }

        var entering = Linear.Sum(arcs.Where(arc => set.Contains(arc.To) && !set.Contains(arc.From)).Select(arc => arc.IsUsed));
        foreach (var count in sources.Counts(set))
        {
            set.ForEach(district => problem.Require(new($"{sources.Name}.entry"), reached[district] <= count + entering));
        }
    }

    /// <summary>
    /// The sets that Kruskal's method forms from the cheapest routes. Of all sets, a relaxation would rather join these in a ring than
    /// pay for the way to them. The rows of <see cref="Orient"/> already hold for a pair.
    /// </summary>
    private IEnumerable<List<int>> Clusters()
    {
        var joined = new DisjointSets(area.DistrictCount);
        foreach (var route in area.Routes.OrderBy(route => route.Cost).Where(route => joined.Find(route.From) != joined.Find(route.To)))
        {
            joined.Unite([route.From, route.To]);
            List<int> cluster =
            [
                .. Enumerable.Range(0, area.DistrictCount).Where(district => joined.Find(district) == joined.Find(route.From)),
            ];
            if (cluster.Count is > 2 and <= LargestCluster)
            {
                yield return cluster;
            }
        }
    }
}
