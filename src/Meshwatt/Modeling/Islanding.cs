using Meshwatt.Cases;
using Meshwatt.Modeling.Outages;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>What it takes to run without the grid: switchgear and controls, and a source that holds the voltage.</summary>
internal static class Islanding
{
    /// <summary>A source of no size forms no island. This share of the critical peak is enough to make the plan buy one, with its fixed cost and least size.</summary>
    private const double LeastFormerShare = 0.001;

    public static void Pay(Design design, IReadOnlyList<Period> periods, ModelPart? part)
    {
        foreach (var connection in design.Site.Grid.Where(connection => connection.IslandingCost > 0))
        {
            var relies = design.Site.Goals.ReliesOnIsland ? 1 : Failure.ShapePlan(design.Site) ? HasFormer(design, connection) : ReliesOn(design, periods, connection);
            if (connection.OwnsIslanding == false && !relies.IsConstant)
            {
                design.Problem.Require(new($"{connection.Name}.cannot_island", $"the lack of {connection.IslandingName}"), relies <= 0);
            }

            var owns = connection.OwnsIslanding == true ? 1 : part?.Owns(connection.IslandingName, relies) ?? relies;
            design.Capital.Buy(connection.IslandingName, connection.IslandingCost * owns, connection.IslandingLifetime);
        }
    }

    /// <summary>Where other equipment could serve an outage but none that exists can form the island, one that can must be bought.</summary>
    public static void RequireFormers(Design design)
    {
        foreach (var island in OutageWindow.AssetsOf(design).Where(asset => asset.Technology is IElectricSource).GroupBy(asset => design.IslandOf(asset.Node)))
        {
            var formers = Linear.Sum(island.Where(asset => asset.Technology.FormsGrid).Select(asset => asset.Kw));
            var peak = design.Site.Nodes.Where(node => design.IslandOf(node.Key) == island.Key)
                .Sum(node => node.Value.Loads.GetValueOrDefault(Carrier.Electricity, 0).Max * node.Value.CriticalShare(Carrier.Electricity).Max);
            if (!formers.IsConstant && formers.Constant(0) == 0 && island.Any(asset => !asset.Technology.FormsGrid))
            {
                design.Problem.Require(new(Invariant($"island[{island.Key}].formed"), "the need for a grid_forming source"), formers >= LeastFormerShare * peak);
            }
        }
    }

    /// <summary>After a failure, holds what follows an island's voltage to nothing unless a source that forms it is bought. Comes after all equipment.</summary>
    public static void LimitFollowers(Period period)
    {
        foreach (var island in OutageWindow.AssetsOf(period.Design).Where(asset => asset.Technology is IElectricSource).GroupBy(asset => period.Design.IslandOf(asset.Node)))
        {
            var formers = Linear.Sum(island.Where(asset => asset.Technology.FormsGrid).Select(asset => asset.Kw));
            var followers = Linear.Sum(island.Where(asset => !asset.Technology.FormsGrid)
                .Select(asset => period.Traces.GetValueOrDefault(new(Element.Device, asset.Node, asset.Name, Quantity.Injection, Carrier.Electricity), Linear.Zero)));
            if (!formers.IsConstant && formers.Constant(0) <= 0 && !followers.IsConstant)
            {
                period.Block.Require(new(Invariant($"island[{island.Key}].formed")), LeastFormerShare * followers <= formers, step => period.IsIslanded(island.First().Node, step));
            }
        }
    }

    /// <summary>1 where the connection's network has a source that could form an island.</summary>
    private static Linear HasFormer(Design design, GridConnection connection)
    {
        var kw = Linear.Sum(design.Formers.Where(asset => design.IslandOf(asset.Node) == design.IslandOf(connection.Node)).Select(asset => asset.Kw));
        return kw.Constant(0) > Tolerance.Zero ? 1 : kw.IsConstant ? 0 : design.Problem.Switch(new($"{connection.Name}.islands"), kw.Terms.Select(term => Linear.Of([term.Column(0)])));
    }

    /// <summary>1 where any equipment gives power while the connection's island has no grid.</summary>
    private static Linear ReliesOn(Design design, IReadOnlyList<Period> periods, GridConnection connection)
    {
        var sources = design.Assets.Where(asset => asset.Technology is IElectricSource && !asset.IsAbsent && design.IslandOf(asset.Node) == design.IslandOf(connection.Node)).ToList();
        if (connection.Available.Min > 0 || sources.Count == 0)
        {
            return 0;
        }

        var family = new Family($"{connection.Name}.island_kw");
        var most = design.Problem.Variable(family, new(SharedRole.Capacity, sources.Max(asset => asset.Scale)));
        foreach (var (period, asset) in periods.SelectMany(period => sources.Select(asset => (period, asset))))
        {
            var kw = period.Traces.GetValueOrDefault(new(Element.Device, asset.Node, asset.Name, Quantity.Injection, Carrier.Electricity), Linear.Zero);
            period.Block.Require(new($"{asset.Node}.{asset.Name}.islanded"), kw <= most, step => period.IsIslanded(connection.Node, step));
        }

        return design.Problem.Switch(new($"{connection.Name}.islands"), most);
    }
}
