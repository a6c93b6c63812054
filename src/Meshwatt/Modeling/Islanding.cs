using Meshwatt.Domain;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>Pays for the switchgear and controls that it takes to run without the grid.</summary>
internal static class Islanding
{
    public static void Pay(Design design, IReadOnlyList<Period> periods, ModelPart? part)
    {
        foreach (var connection in design.Site.Grid.Where(connection => connection.IslandingCost > 0))
        {
            var relies =
                design.Site.Goals.ReliesOnIsland ? 1
                : Failure.ShapePlan(design.Site) ? HasFormer(design, connection)
                : ReliesOn(design, periods, connection);
            if (connection.OwnsIslanding == false && !relies.IsConstant)
            {
                design.Problem.Require(new($"{connection.Name}.cannot_island", $"the lack of {connection.IslandingName}"), relies <= 0);
            }

            var owns = connection.OwnsIslanding == true ? 1 : part?.Owns(connection.IslandingName, relies) ?? relies;
            design.Capital.Buy(connection.IslandingName, connection.IslandingCost * owns, connection.IslandingLifetime);
        }
    }

    /// <summary>1 where the connection's island has a source that could form it.</summary>
    private static Linear HasFormer(Design design, GridConnection connection)
    {
        var formers = Around(design, connection, design.Formers);
        var isSure = formers.Exists(asset => asset.Kw.Constant(0) > Tolerance.Zero && KwApart(design, connection, asset).IsZero);
        if (isSure || formers.Count == 0)
        {
            return isSure ? 1 : 0;
        }

        var most = Largest(design, connection, formers);
        foreach (var asset in formers)
        {
            var family = new NamedGroup($"{asset.Node}.{asset.Name}.forms_for.{connection.Name}");
            design.Problem.Require(family, asset.Kw <= most + KwApart(design, connection, asset));
        }

        return design.Problem.Indicator(new($"{connection.Name}.islands"), most);
    }

    /// <summary>1 where any equipment gives power while the connection's island has no grid.</summary>
    private static Linear ReliesOn(Design design, IReadOnlyList<Period> periods, GridConnection connection)
    {
        var sources = Around(
            design,
            connection,
            design.Assets.Where(asset => asset is { IsAbsent: false, Technology.GivesElectricity: true })
        );
        if (connection.Available.Min > 0 || sources.Count == 0)
        {
            return 0;
        }

        var most = Largest(design, connection, sources);
        foreach (var period in periods)
        {
            var mayBeCutOff = period.Grid.MayBeCutOff(connection.Node);
            foreach (var asset in sources.Where(_ => mayBeCutOff.Max() > 0))
            {
                var key = new TraceKey(Element.Device, asset.Node, asset.Name, Quantity.Injection, Carrier.Electricity);
                var kw = period.Traces.GetValueOrDefault(key, Linear.Zero);
                var excused = asset.Technology.PeakKwPerKw * (KwApart(design, connection, asset) + period.Grid.KwWhileFed(asset));
                period.Block.Require(new($"{asset.Node}.{asset.Name}.islanded"), kw <= most + excused, step => mayBeCutOff[step] > 0);
            }
        }

        return design.Problem.Indicator(new($"{connection.Name}.islands"), most);
    }

    /// <summary>The assets that some design joins to a connection.</summary>
    private static List<Asset> Around(Design design, GridConnection connection, IEnumerable<Asset> assets) =>
        [.. assets.Where(asset => design.IslandOf(asset.Node) == design.IslandOf(connection.Node))];

    private static Linear Largest(Design design, GridConnection connection, List<Asset> assets) =>
        design.Problem.Variable(new($"{connection.Name}.island_kw"), new(SharedRole.Capacity, assets.Max(asset => asset.Scale)));

    /// <summary>Up to an asset's kW where the design does not join it to a connection, else 0.</summary>
    private static Linear KwApart(Design design, GridConnection connection, Asset asset)
    {
        var separation = design.Branches.Separation;
        var isJoined = separation.Joins(separation.PartOf(asset.Node), [separation.PartOf(connection.Node)]);
        return separation.KwIf(asset, $"apart_from.{connection.Name}", 1 - isJoined);
    }
}
