using Meshwatt.Modeling;
using Meshwatt.Optimization;

namespace Meshwatt.Studies.Futures;

/// <summary>The non-anticipativity constraints: every future buys the same things in each stage, at its own prices.</summary>
internal sealed class SharedDesign(Problem problem)
{
    private readonly Dictionary<(int Year, string Name), Linear> owned = [];

    /// <summary>What a design decides, under names that are the same in every future.</summary>
    public static IEnumerable<(string Name, Linear Value)> DecisionsOf(Design design)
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
                yield return ($"{branch.Name}.rating", decision.Size ?? 0);
            }
        }
    }

    /// <summary>1 in every future where any of them needs a purchase in the stage of a year.</summary>
    public Linear Owns(int year, string name, Linear needed)
    {
        if (!owned.TryGetValue((year, name), out var owns))
        {
            owned[(year, name)] = owns = problem.Variable(new(name), new(SharedRole.Auxiliary, 1), upper: 1, integer: true);
        }

        problem.Require(new($"{name}.needed"), needed <= owns);
        return owns;
    }

    /// <summary>Makes the decisions of one name equal.</summary>
    public void Tie(IEnumerable<(string Name, Linear Value)> decisions)
    {
        foreach (var same in decisions.GroupBy(each => each.Name, each => each.Value))
        {
            var first = same.First();
            foreach (var other in same.Skip(1).Where(other => !(other.IsConstant && first.IsConstant)))
            {
                problem.Require(new($"{same.Key}.shared"), other == first);
            }
        }
    }
}
