using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Limits;

/// <summary>Limits that join several purchases, or a purchase and its year of use.</summary>
internal static class DesignLimits
{
    public static void Require(Design design, IReadOnlyList<Period> periods)
    {
        LimitNoise(design);
        ShareRoutes(design);
        foreach (var store in design.Assets.Where(asset => !asset.IsAbsent && design.Schedule.ReportsYear))
        {
            LimitCycles(store, periods);
        }
    }

    private static void LimitNoise(Design design)
    {
        foreach (var assets in design.Assets.GroupBy(asset => asset.Node))
        {
            // Counted in the loudest turbines, so that the solver's tolerance is a tiny part of one.
            if (
                design.Site.Nodes[assets.Key].Noise is { } noise
                && assets.Max(asset => noise.SharePerKw(asset.Technology) * asset.Technology.UnitKw) is > 0 and var loudest
                && Linear.Sum(assets.Select(asset => noise.SharePerKw(asset.Technology) / loudest * asset.Kw))
                    is { IsConstant: false } sound
            )
            {
                design.Problem.Require(
                    new($"{assets.Key}.noise", Invariant($"the noise limit of {noise.MaxDb:G6} dB(A) at {assets.Key}")),
                    sound <= 1 / loudest
                );
            }
        }
    }

    private static void ShareRoutes(Design design)
    {
        foreach (
            var route in design
                .Site.Network.Branches.Where(branch => branch is { Route: not null, IsCandidate: true, Choice: null })
                .GroupBy(branch => branch.Route)
        )
        {
            design.Problem.Require(
                new($"{route.Key}.one_size", $"route {route.Key}, which takes one branch"),
                Linear.Sum(route.Select(branch => design.Branches[branch.Name]!.IsThere)) <= 1
            );
        }
    }

    /// <summary>A store must last its lifetime, so each year has an even share of its cycles.</summary>
    private static void LimitCycles(Asset asset, IReadOnlyList<Period> periods)
    {
        if (asset.Technology.Store is not { LifetimeCycles: { } cycles } store)
        {
            return;
        }

        var (problem, name) = (periods[0].Design.Problem, $"{asset.Node}.{asset.Name}.cycles");
        var drawn = problem.AddSum(new($"{name}.kwh"), price: null);
        foreach (var period in periods)
        {
            var discharge = period.Traces.GetValueOrDefault(new(Element.Device, asset.Node, asset.Name, Quantity.Discharge), Linear.Zero);
            drawn.Add(period.Block, period.WeightedHours / store.DischargeEfficiency * discharge, asset.Scale);
        }

        problem.Require(
            new(name, $"the lifetime_cycles of {asset.Name} at {asset.Node}"),
            drawn.Value <= cycles / asset.Technology.Lifetime * asset.Kwh
        );
    }
}
