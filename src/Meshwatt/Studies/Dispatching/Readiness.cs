using Meshwatt.Cases;
using Meshwatt.Optimization;

namespace Meshwatt.Studies.Dispatching;

/// <summary>Keeps each window of a schedule ready for outages and failures. A site must still be run where it cannot be, so that is only noted.</summary>
internal sealed class Readiness(Goals goals)
{
    private readonly List<(string Key, string From)> missed = [];

    public IEnumerable<string> Warnings => missed.GroupBy(each => each.Key, each => each.From).Select(windows =>
        $"No schedule was found that keeps goals.{windows.Key} in the window from {windows.First()}"
        + (windows.Count() > 1 ? Invariant($" and in {windows.Count() - 1} more") : "")
        + ", so nothing is held back for it there. meshwatt reliability shows what the equipment survives.");

    /// <summary>Solves a window with both goals, else with one, else with neither.</summary>
    /// <param name="site">The case, without them.</param>
    /// <param name="from">When the window starts.</param>
    /// <param name="solve">Schedules it.</param>
    public Solved Keep(Site site, string from, Func<Site, Solved> solve)
    {
        var (island, secure) = (goals.IslandHours > 0 ? goals.IslandHours : null, goals.NMinus1Hours > 0 ? goals.NMinus1Hours : null);
        (double? Island, double? Secure)[] attempts = [(island, secure), (island, null), (null, secure), (null, null)];
        var (kept, solved) = attempts.Distinct()
            .Select(each => (Kept: each, Solved: solve(site with { Goals = site.Goals with { IslandHours = each.Island, NMinus1Hours = each.Secure } })))
            .First(each => each.Kept == (null, null) || each.Solved.Outcome is not { Best: null, Ending: not Ending.Unbounded });
        missed.AddRange(kept.Island == island ? [] : [("island_hours", from)]);
        missed.AddRange(kept.Secure == secure ? [] : [("n_minus_1_hours", from)]);
        return solved;
    }
}
