using Meshwatt.Cases;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Charts;

/// <summary>The drawings of an expansion.</summary>
internal static class StageCharts
{
    /// <summary>Null where one bar would only repeat the table.</summary>
    public static Chart? Timeline(StudyResult result)
    {
        var (builds, palette) = (result.Stages.SelectMany(stage => stage.Builds).Where(build => build.Outlay.Price >= 0.5).ToList(), new Palette(result));
        int[] years = [.. result.Stages.Select(stage => stage.Stage.Year).Union(builds.Select(build => build.Year)).Order()];
        var parts = builds.GroupBy(build => build.Technology).Select(same => new
        {
            Name = same.Key ?? "network",
            Colour = same.Key is null ? Palette.Grid : palette[same.Key],
            Values = years.Select(year => Math.Round(same.Where(build => build.Year == year).Sum(build => build.Outlay.Price))),
        });
        return builds.Count < 2 ? null : new("bars", "Investment by year", new { Unit = result.Site.Currency, Labels = years.Select(year => $"Year {Whole(year)}"), Parts = parts });
    }

    /// <summary>A map for the first stage and for each that builds. Null without branches.</summary>
    public static Chart? Networks(StudyResult result)
    {
        var site = result.Site;
        if (site.IsCollapsed || !site.Network.Branches.Any())
        {
            return null;
        }

        var places = Places(site);
        var stages = result.Stages.Where((stage, i) => i == 0 || i == result.Stages.Count - 1 || stage.Builds.Count > 0).Select(stage => new
        {
            Title = $"Year{(stage.Stage.Year == stage.Stage.LastYear ? "" : "s")} {ExpansionSections.Years(stage)}",
            Nodes = site.Nodes.Keys.Select(name => new
            {
                Name = name,
                places[name].X,
                places[name].Y,
                IsGrid = site.Grid.Any(grid => grid.Node == name),
                IsLive = stage.Stage.Site.Nodes[name].FromYear <= stage.Stage.Year,
                IsNew = stage.Builds.Any(build => build.Node == name),
                Text = string.Join("; ", stage.Sizes.Where(size => size.Node == name && size.Kw > 1e-3).Select(size => $"{size.Technology}: {SizeSection.Describe(size.Kw, size.Kwh)}")),
            }),
            Branches = stage.Run.Site.Network.Branches.Where(branch => branch.Choice is not { Built: false } && !IsReplaced(branch, stage.Run.Site)).Select(branch => new
            {
                branch.From,
                branch.To,
                Age = !branch.IsCandidate ? "old" : stage.Builds.Any(build => build.Branch == branch.Name) ? "new" : "built",
                IsPipe = branch is Pipe,
                IsOpen = branch.Switch == SwitchState.Open,
                Text = Describe(branch, stage.Run),
            }),
        });
        return new("stageNetworks", "A diagram, not to scale. Point at a node or a branch for its sizes", new { Stages = stages, Colours = new { Old = Palette.Grid, Built = Palette.Hue(0), New = Palette.Alarm } });
    }

    private static bool IsReplaced(Branch branch, Site site) => site.Network.Branches.Any(other => other.Replaces == branch.Name && other.Choice is { Built: true });

    private static string Describe(Branch branch, StudyResult run) => branch.Title
        + (branch.Rating(run.Site) is { } rating ? $", {Amount(rating)} {(branch is Pipe pipe ? $"kW of {pipe.Carries}" : "kVA")}" : "")
        + (run.Ac!.Branches.FirstOrDefault(flow => flow.Name == branch.Name)?.MaxLoading is { } loading ? $", loaded up to {Percent(loading)}" : "");

    /// <summary>A tree from the grid, along closed lines where there are any: depth across, and a row for each leaf.</summary>
    private static Dictionary<string, (int X, double Y)> Places(Site site)
    {
        var ends = site.Network.Branches.SelectMany(branch => new[] { (Near: branch.From, Far: branch.To, Branch: branch), (Near: branch.To, Far: branch.From, Branch: branch) }).ToLookup(end => end.Near);
        var (depths, parents, roots) = (new Dictionary<string, int>(), new List<(string Parent, string Child)>(), new List<string>());
        foreach (var root in site.Grid.Select(grid => grid.Node).Concat(site.Nodes.Keys).Where(root => !depths.ContainsKey(root)))
        {
            roots.Add(root);
            var (next, order) = (new PriorityQueue<(string Node, string? Parent), (bool, int)>([((root, null), (false, 0))]), 0);
            while (next.TryDequeue(out var step, out _))
            {
                if (depths.TryAdd(step.Node, step.Parent is null ? 0 : depths[step.Parent] + 1))
                {
                    parents.AddRange(step.Parent is null ? [] : [(step.Parent, step.Node)]);
                    next.EnqueueRange(ends[step.Node].Select(end => ((end.Far, (string?)step.Node), (end.Branch is Pipe or { Switch: SwitchState.Open } or { Choice.Built: false }, ++order))));
                }
            }
        }

        // A node stays in the row of its first child, so a feeder is a straight line.
        var (children, places, row) = (parents.ToLookup(pair => pair.Parent, pair => pair.Child), new Dictionary<string, (int, double)>(), 0);
        for (var open = new Stack<string>(Enumerable.Reverse(roots)); open.TryPop(out var node);)
        {
            places[node] = (depths[node], children[node].Any() ? row : row++);
            children[node].Reverse().ToList().ForEach(open.Push);
        }

        return places;
    }
}
