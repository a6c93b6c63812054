using Meshwatt.Domain;
using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Diagrams;

/// <summary>The site's buses, cables, pipes and equipment, with the state of each.</summary>
internal static class OneLineDiagram
{
    private const string Title = "One-line diagram";

    public static Section? Of(StudyResult result)
    {
        if (result.Site.Nodes.Count == 1 || result.Site.IsCollapsed)
        {
            return PlantDiagram.Of(result) is { } plant ? new(Title, [plant]) : null;
        }

        var states = result.Operation is { } dispatch && result.Site.Network.Branches.Any() ? NetworkStates.Of(result, dispatch) : null;
        var (nodes, branches) = Draw(result, TreeLayout.Of(result.Site), result.Sizes, states);
        var (all, minutes) = states is null
            ? ([], [])
            : (DispatchSection.Days(result.Operation!.Schedule).ToArray(), DispatchSection.Minutes(result.Operation!.Schedule));
        var days = (states?.Days ?? [])
            .Select(day => new { all[day].Title, Minutes = minutes[all[day].First..][..all[day].Count] })
            .ToList();
        string?[] notes =
        [
            result.AcFlow is { Branches.Count: > 0 } ? "Voltages and the loadings of cables are from the exact AC power flow." : null,
            result is PlanResult { IsSampled: true, Year.Ac.Branches.Count: > 0 } && states is not null
                ? "They are those of the sampled days; the table of voltages and flows covers the whole year."
                : null,
            result is not HostingResult ? null : "The best placed PV is in place.",
            days.Count < all.Length
                ? $"To keep this file small, the diagram holds {Count(days.Count, "day")}, those of the extremes among them."
                : null,
        ];
        return new(
            Title,
            [
                new Chart(
                    "oneLine",
                    string.Join(' ', notes.OfType<string>()),
                    new
                    {
                        Nodes = nodes,
                        Branches = branches,
                        Band = Band(result.Site),
                        Days = days,
                    }
                ),
            ]
        );
    }

    /// <summary>A drawing for the first stage, the last, and each that builds. Null without branches.</summary>
    public static Section? Stages(PlanResult result)
    {
        var site = result.Site;
        if (site.IsCollapsed || !site.Network.Branches.Any())
        {
            return null;
        }

        var cells = TreeLayout.Of(site);
        var stages = result
            .Stages.Where((stage, i) => i == 0 || i == result.Stages.Count - 1 || stage.Builds.Count > 0)
            .Select(stage =>
            {
                var drawing = Draw(stage.Run, cells, stage.Sizes, null, stage);
                return new
                {
                    Title = $"Year{(stage.Stage.Year == stage.Stage.LastYear ? "" : "s")} {StageYears.Years(stage)}",
                    drawing.Nodes,
                    drawing.Branches,
                };
            });
        const string Caption =
            "What a stage builds is marked as new. Each branch has its highest loading in the stage, "
            + "and each bus its voltage nearest to a limit.";
        return new("The network in each stage", [new Chart("stageNetworks", Caption, new { Stages = stages, Band = Band(site) })]);
    }

    private static double[] Band(Site site) => [site.Network.Voltage.Min, site.Network.Voltage.Max];

    /// <param name="run">A year or a horizon.</param>
    /// <param name="cells">Where the nodes go.</param>
    /// <param name="sizes">The equipment; without any, that of the case.</param>
    /// <param name="states">Null to give the extremes only.</param>
    /// <param name="stage">In an expansion, only what this stage builds is new.</param>
    private static (List<DrawnNode> Nodes, List<DrawnBranch> Branches) Draw(
        StudyResult run,
        IReadOnlyDictionary<string, Cell> cells,
        IReadOnlyList<PlannedSize> sizes,
        NetworkStates? states,
        StageResult? stage = null
    )
    {
        var (site, palette) = (run.Site, new Palette(run));
        var places = site.Nodes.Keys.Index().ToDictionary(node => node.Item, node => node.Index);
        var equipment = (sizes.Count > 0 ? sizes : PlannedSize.Existing(site)).Where(DrawnDevice.IsThere).ToLookup(size => size.Node);
        var buses = (site.Network.HasVoltages ? run.AcFlow?.Buses ?? [] : []).ToDictionary(bus => bus.Name);
        PackedSeries? Pack(IReadOnlyList<double>? values) => values is null ? null : PackedSeries.Of("", "", values);
        DrawnDevice Device(PlannedSize size) =>
            DrawnDevice.Of(size, palette, stage?.Builds.Any(build => (build.Node, build.Technology) == (size.Node, size.Technology)));
        var isMapped =
            site.Nodes.Values.All(node => node is { X: not null, Y: not null })
            && site.Nodes.Values.DistinctBy(node => (node.X, node.Y)).Count() > 1;
        var nodes = site.Nodes.Select(node => new DrawnNode(
            node.Key,
            cells[node.Key].Column,
            cells[node.Key].Row,
            cells[node.Key].Parent is { } parent ? places[parent] : null
        )
        {
            Grids = [.. site.Grid.Where(grid => grid.Node == node.Key).Select(grid => site.Grid.Count > 1 ? grid.Name : "Grid")],
            Equipment = [.. equipment[node.Key].Select(Device), .. Hosted(run, node.Key)],
            Place = isMapped ? [node.Value.X!.Value, node.Value.Y!.Value] : null,
            Loads = stage is null || node.Value.FromYear <= stage.Stage.Year ? DrawnLoad.At(run, node.Key) : [],
            Extremes = buses.TryGetValue(node.Key, out var bus) ? [Math.Round(bus.MinVoltage, 5), Math.Round(bus.MaxVoltage, 5)] : null,
            Voltage = bus is null ? null : Pack(states?.Voltages.GetValueOrDefault(node.Key)),
        });

        var replaced = site
            .Network.Branches.Where(branch => branch.Choice is { Built: true })
            .Select(branch => branch.Replaces)
            .ToHashSet();
        var limits = NetworkAnalysis.Limits(site);
        var peaks = (run.AcFlow?.Branches ?? []).ToDictionary(
            branch => branch.Name,
            branch => branch.MaxLoading * limits.GetValueOrDefault(branch.Name) ?? branch.MaxKva
        );
        double? Peak(Branch branch) =>
            branch is Pipe pipe ? (run.Operation is { } dispatch ? NetworkStates.PipeFlow(pipe, dispatch)?.Max(Math.Abs) : null)
            : peaks.TryGetValue(branch.Name, out var kva) ? kva
            : null;
        var branches = site
            .Network.Branches.Where(branch => branch.IsCandidate ? branch.Choice is { Built: true } : !replaced.Contains(branch.Name))
            .Select(branch => new DrawnBranch(branch.Title, branch.GetType().Name, places[branch.From], places[branch.To])
            {
                Carries = (branch as Pipe)?.Carries,
                IsOpen = branch.Switch == SwitchState.Open,
                IsNew = stage?.Builds.Any(build => build.Branch == branch.Name) ?? branch.IsCandidate,
                Limit = limits.GetValueOrDefault(branch.Name) ?? branch.Rating(site),
                Peak = Peak(branch),
                Flow = Pack(states?.Flows.GetValueOrDefault(branch.Name)),
            });
        return (
            [.. nodes],
            [
                .. branches,
                .. TreeLayout.SharedBus(site).Select(link => new DrawnBranch("one shared bus", "Bus", places[link.From], places[link.To])),
            ]
        );
    }

    private static DrawnDevice[] Hosted(StudyResult run, string node) =>
        run is HostingResult { Hosting: var hosting }
        && hosting.Nodes.FirstOrDefault(each => each.Node == node)?.PlacedKw is >= 0.05 and var kw
            ? [new(hosting.Technology ?? "PV", nameof(Role.Sun), Palette.Sunshine, $"{DrawnDevice.Round(kw)} kW", IsNew: true)]
            : [];

    private sealed record DrawnNode(string Name, int Column, int Row, int? Parent)
    {
        public required IReadOnlyList<string> Grids { get; init; }

        public required IReadOnlyList<DrawnDevice> Equipment { get; init; }

        public required IReadOnlyList<DrawnLoad> Loads { get; init; }

        /// <summary>Its x and y, if the case gives them for every node.</summary>
        public double[]? Place { get; init; }

        /// <summary>The lowest and the highest voltage.</summary>
        public double[]? Extremes { get; init; }

        public PackedSeries? Voltage { get; init; }
    }

    /// <summary>Its ends are places in the list of nodes.</summary>
    private sealed record DrawnBranch(string Title, string Kind, int From, int To)
    {
        public string? Carries { get; init; }

        public bool IsOpen { get; init; }

        public bool IsNew { get; init; }

        public double? Limit { get; init; }

        public double? Peak { get; init; }

        public PackedSeries? Flow { get; init; }
    }
}
