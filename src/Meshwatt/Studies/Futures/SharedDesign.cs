using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;

namespace Meshwatt.Studies.Futures;

/// <summary>Makes several models buy the same things. Each keeps its own prices and limits.</summary>
internal static class SharedDesign
{
    public static void Tie(JointModel joint)
    {
        foreach (var same in joint.Models.SelectMany(model => Decisions(model.Design)).GroupBy(each => each.Name, each => each.Value))
        {
            foreach (var other in same.Skip(1).Where(other => !(other.IsConstant && same.First().IsConstant)))
            {
                joint.Problem.Require(new($"{same.Key}.shared"), other == same.First());
            }
        }
    }

    /// <summary>A future with a design built in it, to which it can add no switchgear of its own.</summary>
    public static Site BuiltIn(Site future, Readout design)
    {
        var built = design.AsBuilt(future);
        return built with { Grid = [.. built.Grid.Select(grid => grid with { OwnsIslanding = grid.OwnsIslanding ?? false })] };
    }

    private static IEnumerable<(string Name, Linear Value)> Decisions(Design design)
    {
        foreach (var asset in design.Assets)
        {
            var name = $"{asset.Node}.{asset.Name}";
            yield return ($"{name}.new_kw", asset.NewKw);
            yield return ($"{name}.new_kwh", asset.NewKwh);
            if (!asset.Bought.IsConstant)
            {
                yield return ($"{name}.bought", asset.Bought);
            }

            if (!asset.Kept.IsConstant)
            {
                yield return ($"{name}.kept", asset.Kept);
            }
        }

        foreach (var branch in design.Site.Network.Branches.Where(branch => branch.IsCandidate))
        {
            if (design.Branches[branch.Name] is { } decision)
            {
                yield return ($"{branch.Name}.built", decision.IsThere);
                yield return ($"{branch.Name}.rating", decision.IsSized ? decision.Carries : 0);
            }
        }
    }
}
