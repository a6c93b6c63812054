using Meshwatt.Domain;

namespace Meshwatt.IO.Cases;

/// <summary>Fills in the defaults that depend on other keys, so that no later step has to.</summary>
internal static class Completion
{
    public static Site Of(Site site, string defaultName)
    {
        var network = site.Network;
        var branchNames = network.Branches.Select(branch => branch.Name).ToHashSet();
        IReadOnlyList<T> Named<T>(IEnumerable<T> branches)
            where T : Branch =>
            [
                .. branches
                    .Select(Priced)
                    .Select(branch =>
                        branch.Name.Length > 0 ? branch : branch with { Name = Unused($"{branch.From}-{branch.To}", branchNames) }
                    ),
            ];

        var gridNames = site.Grid.Select(grid => grid.Name).ToHashSet();
        return WithTechnologies(site) with
        {
            Name = site.Name.Length > 0 ? site.Name : defaultName,
            Fuels = Map(site.Fuels, (_, fuel) => fuel.PricedPerKwh(site.Timeline.Steps)),
            Grid =
            [
                .. site.Grid.Select(grid =>
                    grid with
                    {
                        Name = grid.Name.Length > 0 ? grid.Name : Unused("grid", gridNames),
                        Node = grid.Node.Length > 0 ? grid.Node : site.Nodes.Keys.FirstOrDefault(""),
                    }
                ),
            ],
            Nodes = Map(site.Nodes, (_, node) => Completed(node, site)),
            Network = network with
            {
                Lines = Named(network.Lines),
                Transformers = Named(network.Transformers),
                Pipes = Named(network.Pipes),
            },
        };
    }

    private static Node Completed(Node node, Site site)
    {
        bool IsKept(string name, Candidate candidate) =>
            !candidate.IsWithdrawn || (site.Expansion is not null && site.Technologies.ContainsKey(name));
        Existing Sized(string name, Existing existing) =>
            site.Technologies.TryGetValue(name, out var technology) ? existing.SizedAs(technology) : existing;
        return node with
        {
            Candidates = ReadOnly.Map(node.Candidates.Where(each => IsKept(each.Key, each.Value))),
            Flexibility = node.Flexibility?.On(site.Timeline),
            Existing = Map(node.Existing, Sized),
        };
    }

    private static Site WithTechnologies(Site site)
    {
        var completed = site.Technologies.Select(each => (Name: each.Key, Done: each.Value.Completed(each.Key, site))).ToList();
        return site with
        {
            Technologies = ReadOnly.Map(completed.Select(each => KeyValuePair.Create(each.Name, each.Done.Technology))),
            Assumptions = [.. site.Assumptions, .. completed.Select(each => each.Done.Assumed).OfType<Assumption>()],
        };
    }

    private static T Priced<T>(T branch)
        where T : Branch =>
        branch.CostPerM is null
            ? branch
            : branch with
            {
                Cost = (branch.Cost ?? 0) + (branch.CostPerM * branch.Metres ?? 0),
                CostPerM = null,
            };

    private static string Unused(string stem, HashSet<string> taken)
    {
        var name = stem;
        for (var number = 2; !taken.Add(name); number++)
        {
            name = $"{stem}-{number}";
        }

        return name;
    }

    public static IReadOnlyDictionary<string, T> Map<T>(IReadOnlyDictionary<string, T> map, Func<string, T, T> change) =>
        ReadOnly.Map(map.Select(entry => KeyValuePair.Create(entry.Key, change(entry.Key, entry.Value))));
}
