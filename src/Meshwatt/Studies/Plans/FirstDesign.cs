using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Results;
using Meshwatt.Studies.Sampling;
using Meshwatt.Studies.Solving;
using NodaTime;

namespace Meshwatt.Studies.Plans;

/// <summary>
/// Most of a search over a long horizon is spent on reaching the right sizes, and a tenth of the days finds those nearly as well.
/// </summary>
internal static class FirstDesign
{
    private const int LeastDays = 150;

    /// <summary>With fewer candidates the search has little way to go, and its blocks are small.</summary>
    private const int LeastCandidates = 16;

    private const double Gap = 0.05;
    private const double TimeShare = 0.2;

    /// <summary>Sizes from which to start, or none.</summary>
    public static IReadOnlyList<PlannedSize> For(Site site, Schedule schedule, Solver solver)
    {
        var isPlain =
            site.Goals is { IslandHours: not > 0, NMinus1Hours: not > 0 }
            && site.Goals.MaxPaybackYears is null
            && !UnitCommitment.IsNeeded(site);
        return
            isPlain
            && !schedule.IsSampled
            && site.Timeline.Days.Count >= LeastDays
            && solver.Options.Method != SolveMethod.Whole
            && site.Nodes.Values.Sum(node => node.Candidates.Count) >= LeastCandidates
            ? solver
                .Solve(
                    "first design",
                    site,
                    TypicalDays.Pick(site, new HashSet<LocalDate>()),
                    TimeShare,
                    gap: Math.Max(Gap, solver.Options.Gap)
                )
                .Readout?.Sizes
                ?? []
            : [];
    }
}
