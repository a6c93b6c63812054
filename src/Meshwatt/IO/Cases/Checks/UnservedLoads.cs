using Meshwatt.Domain;
using Tap = (string Node, string Carrier);

namespace Meshwatt.IO.Cases.Checks;

/// <summary>Finds the loads that nothing can reach, whatever is bought and however large. A case with one has no plan.</summary>
internal static class UnservedLoads
{
    /// <summary>Stands for the node of a carrier that all nodes share.</summary>
    private const string Pool = "";

    public static IEnumerable<(string[] Path, string Message)> In(Site site)
    {
        List<Site> years = [site, .. site.Stages.Select(stage => stage.Site)];
        var served = Served(years);
        bool IsServed(string node, string carrier) =>
            carrier == Carrier.Either ? Carrier.MeetEither.Any(each => IsServed(node, each)) : served.Contains(At(site, node, carrier));
        var unserved =
            from year in years
            from node in year.Nodes
            from load in node.Value.Loads
            where load.Value.Max > 0 && !node.Value.LostLoadPerKwh.ContainsKey(load.Key) && !IsServed(node.Key, load.Key)
            select (Node: node.Key, Carrier: load.Key);
        foreach (var (node, carrier) in unserved.Distinct())
        {
            var fault = $"nothing can serve the {carrier} load of {Wording.Quote(node)}, so no plan is possible";
            yield return (["nodes", node, "loads", carrier], $"{fault}; {Remedy(site, carrier)}");
        }
    }

    private static string Remedy(Site site, string carrier) =>
        carrier != Carrier.Electricity ? "give the node equipment that makes it, or draw a pipe from a node that has some"
        : site.Grid.Count == 0 ? "connect the grid, as attaching a tariff does, or add equipment that makes electricity"
        : "draw a line to the node, or give it equipment that makes electricity";

    private static Tap At(Site site, string node, string carrier) => (site.IsPooled(carrier) ? Pool : node, carrier);

    private static HashSet<Tap> Served(List<Site> years)
    {
        var ways = years.SelectMany(Ways).Distinct().ToLookup(way => way.From, way => way.To);
        var served = ways[null].ToHashSet();
        for (var next = new Queue<Tap>(served); next.TryDequeue(out var tap); )
        {
            ways[tap].Where(served.Add).ToList().ForEach(next.Enqueue);
        }

        return served;
    }

    /// <summary>Each way in which energy can get somewhere. One that comes from nowhere is a source.</summary>
    private static IEnumerable<(Tap? From, Tap To)> Ways(Site site)
    {
        var grids = site.Goals.IslandAllYear ? [] : site.Grid.Select(grid => grid.Node);
        foreach (var node in grids.Concat(site.Network.Injections.Select(injection => injection.Node)))
        {
            yield return (null, At(site, node, Carrier.Electricity));
        }

        foreach (var branch in site.Network.InService(orMayBe: true))
        {
            var carrier = (branch as Pipe)?.Carries ?? Carrier.Electricity;
            yield return (At(site, branch.From, carrier), At(site, branch.To, carrier));
            yield return (At(site, branch.To, carrier), At(site, branch.From, carrier));
        }

        foreach (var (name, node) in site.Nodes)
        {
            foreach (var (grade, keys) in site.Carriers)
            {
                yield return (At(site, name, grade), At(site, name, keys.Feeds));
            }

            foreach (var technology in node.Existing.Keys.Union(node.Candidates.Keys).Select(each => site.Technologies[each]))
            {
                var input = technology.Ports.Where(port => port.Kind == PortKind.Input).Select(port => port.Carrier).FirstOrDefault();
                foreach (var output in technology.Outputs(site))
                {
                    yield return (input is null ? null : At(site, name, input), At(site, name, output.Carrier));
                }
            }
        }
    }
}
