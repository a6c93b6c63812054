using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Dispatching;

/// <summary>
/// Keeps each window of a schedule ready for outages and failures. A site must still be run where it cannot be, so that is only noted.
/// </summary>
internal sealed class SecurityFallback(Goals goals)
{
    private const double NoiseKw = 1e-3;

    /// <summary>Two solves of an outage differ in their losses by up to this share of its load, and a plan has no more.</summary>
    private const double LossNoise = 2e-5;

    private readonly List<(string Key, string From)> missed = [];

    public IEnumerable<string> Warnings =>
        missed
            .GroupBy(each => each.Key, each => each.From)
            .Select(windows =>
                $"No schedule was found that keeps goals.{windows.Key} in the window from {windows.First()}"
                + (windows.Count() > 1 ? Invariant($" and in {windows.Count() - 1} more") : "")
                + ", so nothing is held back for it there. meshwatt reliability shows what the equipment survives."
            );

    /// <summary>What a contingency may shed and still count as survived.</summary>
    public double ToleratedKwh(Site site) => LossNoise * Math.Max(goals.IslandHours ?? 0, goals.NMinus1Hours ?? 0) * LossyKw(site);

    /// <summary>Solves a window with both goals, else with one, else with neither. No critical load is dropped to keep one.</summary>
    /// <param name="site">The case, without them.</param>
    /// <param name="from">When the window starts.</param>
    /// <param name="solve">Schedules it.</param>
    public Solved Keep(Site site, string from, Func<Site, Solved> solve)
    {
        var (island, secure) = (goals.IslandHours > 0 ? goals.IslandHours : null, goals.NMinus1Hours > 0 ? goals.NMinus1Hours : null);
        (double? Island, double? Secure)[] attempts = [(island, secure), (island, null), (null, secure), (null, null)];

        var bare = new Lazy<Solved>(() => solve(site));
        Solved With((double? Island, double? Secure) each) =>
            each == (null, null)
                ? bare.Value
                : solve(site with { Goals = site.Goals with { IslandHours = each.Island, NMinus1Hours = each.Secure } });
        bool Serves(Solved tried) =>
            tried.Outcome.Termination == Termination.Unbounded
            || (tried.Readout is not null && DroppedKw(tried) is var kw && (kw <= NoiseKw || kw <= DroppedKw(bare.Value) + NoiseKw));
        var (kept, solved) = attempts
            .Distinct()
            .Select(each => (Kept: each, Solved: With(each)))
            .First(each => each.Kept == (null, null) || Serves(each.Solved));
        missed.AddRange(kept.Island == island ? [] : [("island_hours", from)]);
        missed.AddRange(kept.Secure == secure ? [] : [("n_minus_1_hours", from)]);
        return solved;
    }

    /// <summary>The peak loads of a network that has losses.</summary>
    private static double LossyKw(Site site) =>
        site.Network.HasVoltages ? site.Nodes.Values.Sum(node => node.Loads.GetValueOrDefault(Carrier.Electricity)?.Max ?? 0) : 0;

    /// <summary>The critical load that a schedule drops, summed over its steps.</summary>
    private static double DroppedKw(Solved solved)
    {
        if (solved.Readout?.Dispatch is not { } dispatch)
        {
            return double.PositiveInfinity;
        }

        var site = solved.Model.Design.Site;
        double Critical(Shortfall shortfall)
        {
            var (node, step) = (site.Nodes[shortfall.Node], dispatch.Schedule.Steps[shortfall.Step]);
            var load = node.Loads.GetValueOrDefault(shortfall.Carrier)?[step] ?? 0;
            var sheddable = load * (1 - node.CriticalShare(shortfall.Carrier)[step]);
            return Math.Max(0, shortfall.Kw - sheddable);
        }

        return Shortfall.In(site, dispatch).Sum(Critical);
    }
}
