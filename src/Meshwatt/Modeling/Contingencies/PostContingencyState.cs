using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Adequacy;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>A design after a contingency and the switching that follows it. By default nothing trips, and no unit is lost.</summary>
/// <param name="intact">The design before it.</param>
internal abstract class PostContingencyState(Design intact)
{
    /// <summary>IEEE 1366 leaves out interruptions of up to five minutes.</summary>
    public const double MomentaryHours = (5.0 / 60) + 1e-4;

    private bool? isScreenConclusive;

    /// <summary>The case before the contingency.</summary>
    public Site Intact => intact.Site;

    /// <summary>The equipment before the contingency.</summary>
    public IEnumerable<Asset> Equipment => intact.Assets.Where(asset => !asset.IsAbsent);

    /// <summary>The same for two states of one design that leave the same system.</summary>
    public abstract string Key { get; }

    /// <summary>Whether the connections that its system has are in service.</summary>
    public abstract bool KeepsGrid { get; }

    /// <summary>0 in the designs that have the branches it was worked out for, and at least 1 in all others.</summary>
    public Linear TopologyMismatch { get; protected init; } = 0;

    /// <summary>The nodes with a load or customers that trip, or that nothing can feed.</summary>
    public IReadOnlyList<KeyValuePair<string, Node>> Interrupted { get; protected init; } = [];

    /// <summary>How long the tripped nodes are out.</summary>
    public virtual double SwitchingHours => 0;

    /// <summary>Whether some load is left that nothing can feed.</summary>
    public bool DeEnergisesLoad => Interrupted.Any(node => IsDeEnergised(node.Key));

    /// <summary>The generator that loses a running unit, if one does.</summary>
    public LostUnit? LostUnit { get; protected init; }

    /// <summary>What bounds the critical load that it sheds.</summary>
    public AdequacyModel Adequacy => field ??= new(SystemFor(LoadScope.Critical).Design, SystemFor(LoadScope.Critical).Merged, KeepsGrid);

    /// <inheritdoc cref="ContingencyScreen.IsConclusive"/>
    public bool IsScreenConclusive => isScreenConclusive ??= ContingencyScreen.IsConclusive(this);

    /// <summary>What is left to decide about some loads.</summary>
    public abstract ReducedSystem SystemFor(LoadScope scope);

    public virtual bool IsTripped(string node) => false;

    /// <summary>Whether no grid and no source could hold the voltage at a node.</summary>
    public virtual bool IsDeEnergised(string node) => false;

    /// <summary>What it leaves of a point's state at each start of a day. A relaxed lost unit takes only its share.</summary>
    public InitialState Remaining(OperatingPoint point, DayOfStarts day, bool relaxesLostUnit) =>
        (key, start) =>
            point.Initial(key, day.Place + start) is not { } amount ? null
            : relaxesLostUnit ? MostShareLeft(key) * amount
            : amount - Lost(key, amount);

    /// <summary>How much of a pre-contingency state goes with the contingency.</summary>
    public double Lost(StateKey key, double amount) => key == LostUnit?.Key && amount > Tolerance.Zero ? Math.Min(LostUnit.Kw, amount) : 0;

    /// <summary>The most that is left of a pre-contingency state, as a share of it. That is reached with all units running.</summary>
    public double MostShareLeft(StateKey key) => key == LostUnit?.Key ? 1 - (LostUnit.Kw / Math.Max(LostUnit.MostKw, LostUnit.Kw)) : 1;
}

/// <summary>
/// The unit that fails is one that was running. What it leaves of the running capacity is not concave, so tangents to that are no
/// valid cuts.
/// </summary>
/// <param name="Key">The running capacity that it is part of.</param>
/// <param name="Kw">Its size.</param>
/// <param name="MostKw">The most that all such units can be.</param>
internal sealed record LostUnit(StateKey Key, double Kw, double MostKw);

/// <summary>The loads that count in a contingency.</summary>
internal enum LoadScope
{
    Critical,

    /// <summary>All electricity, and whatever else has a price.</summary>
    All,
}
