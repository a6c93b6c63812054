using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Networks;

/// <summary>Where the grid reaches in each step of a period, by way of the branches that are built.</summary>
internal sealed class GridReach
{
    private readonly Period period;
    private readonly Separation separation;
    private readonly int[] connected;
    private readonly List<State> states;

    public GridReach(Period period)
    {
        (this.period, separation) = (period, period.Design.Branches.Separation);
        var grids = period.Site.Grid;
        connected = [.. grids.Select(grid => separation.PartOf(grid.Node))];
        var patterns = Enumerable
            .Range(0, period.Steps)
            .Select(step => string.Concat(grids.Select(grid => period.IsAvailable(grid, step) ? '1' : '0')))
            .ToList();
        states =
        [
            .. patterns
                .Distinct()
                .Select(pattern => new State(
                    pattern,
                    [.. connected.Where((_, i) => pattern[i] == '1')],
                    period.Each(step => patterns[step] == pattern ? 1 : 0)
                )),
        ];
    }

    /// <summary>1 in the steps in which a node's own part has no grid, so that some design leaves it without one.</summary>
    public double[] MayBeCutOff(string node) => Possibly(state => state.Feeding.Contains(separation.PartOf(node)) ? 0 : 1);

    /// <summary>1 where a grid reaches a node.</summary>
    public Linear IsFed(string node) => Each(state => IsFed(node, state));

    /// <summary>1 where emergency equipment at a node may run: in a failure, or cut off from a grid that it otherwise has.</summary>
    public Linear IsEmergency(string node) => Each(state => IsEmergency(node, state));

    /// <summary>1 in the steps in which some design has an emergency at a node.</summary>
    public double[] MayBeEmergency(string node) => Possibly(state => IsEmergency(node, state));

    /// <summary>Up to an asset's kW where a grid reaches it, else 0.</summary>
    public Linear KwWhileFed(Asset asset) => KwWhile(asset, "fed", state => IsFed(asset.Node, state));

    /// <summary>Up to an asset's kW where no grid reaches it, else 0.</summary>
    public Linear KwWhileCutOff(Asset asset) => KwWhile(asset, "cut_off", state => 1 - IsFed(asset.Node, state));

    /// <summary>Up to an asset's kW in an emergency, else 0.</summary>
    public Linear KwInEmergency(Asset asset) => KwWhile(asset, "emergency", state => IsEmergency(asset.Node, state));

    /// <summary>In the steps in which the design decides whether a grid reaches a node, any number where it does, else 0.</summary>
    public Linear AnyIfFed(string node, string what, double scale) =>
        Each(state =>
            IsFed(node, state) is { IsConstant: false } isFed ? separation.OnlyIf($"{node}.{what}[{state.Pattern}]", isFed, null, scale) : 0
        );

    private Linear IsFed(string node, State state) => separation.Joins(separation.PartOf(node), state.Feeding);

    private Linear IsEmergency(string node, State state)
    {
        if (period.IsFailure || state.Feeding.Length == connected.Length)
        {
            return period.IsFailure ? 1 : 0;
        }

        var isFed = IsFed(node, state);
        if (isFed.IsConstant && !isFed.IsZero)
        {
            return 0;
        }

        var hasGrid = separation.Joins(separation.PartOf(node), connected);
        return ReferenceEquals(hasGrid, isFed) ? 0 : hasGrid - isFed;
    }

    private Linear KwWhile(Asset asset, string what, Func<State, Linear> condition) =>
        Each(state => separation.KwIf(asset, $"{what}_kw[{state.Pattern}]", condition(state)));

    private double[] Possibly(Func<State, Linear> condition) => period.Each(Each(state => condition(state).IsZero ? 0 : 1).Constant);

    private Linear Each(Func<State, Linear> value) => Linear.Sum(states.Select(state => state.Steps * value(state)));

    /// <summary>Which connections are available, the parts that they feed, and 1 in the steps in which that is so.</summary>
    private sealed record State(string Pattern, int[] Feeding, double[] Steps);
}
