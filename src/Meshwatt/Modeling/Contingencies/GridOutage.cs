using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>The loss of every connection at once. The site islands as it stands: nothing trips, and no switch moves.</summary>
internal sealed class GridOutage : Contingency
{
    private readonly Islanded state;

    /// <summary>Comes before the search, since an island may add decisions to the problem.</summary>
    public GridOutage(Design design)
    {
        // A step at night does not show that panels matter, so the sizes are added to what one step uses.
        var sizes = OutagePeriod.AssetsOf(design).SelectMany(asset => new[] { asset.Kw, asset.Kwh }).Where(size => !size.IsConstant);
        Uses = [.. sizes, .. new OutageWindow(design, 0, 1).Uses];
        state = new(design);
    }

    public override IEnumerable<Linear> Uses { get; }

    public override PostContingencyState StateAt(OperatingPoint point) => state;

    /// <summary>Candidate branches stay decisions of the subproblem, so its cuts hold in every design.</summary>
    private sealed class Islanded(Design design) : PostContingencyState(design)
    {
        private readonly ReducedSystem critical = new([.. AskedLoad.Critical(design.Site)], () => design, design.Site.Timeline.Steps)
        {
            // Even with no critical load, a store must make up its leak.
            NeedsDispatch = true,
        };

        public override bool KeepsGrid => false;

        public override string Key => "the grid";

        public override ReducedSystem SystemFor(LoadScope scope) =>
            scope == LoadScope.Critical ? critical : throw new ArgumentOutOfRangeException(nameof(scope), "It has no failure rate.");
    }
}

/// <summary>An outage that sheds critical load.</summary>
/// <param name="Start">Its first step of the horizon.</param>
/// <param name="Kwh">The least that it must shed; +∞ where the network cannot be run at all.</param>
/// <param name="Place">The load of which most is shed.</param>
internal sealed record OutageFailure(int Start, double Kwh, (string Node, string Carrier)? Place);
