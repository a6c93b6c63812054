using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Contingencies.Adequacy;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Results;

namespace Meshwatt.Studies.Reliability;

/// <summary>
/// Finds how long a fixed design serves the critical load after the grid fails in each step, with the best dispatch that foresight allows.
/// </summary>
internal sealed class SurvivalStudy
{
    /// <summary>Two weeks.</summary>
    public const double UsualLongestHours = 336;

    /// <summary>For how many starts in all generator sets may be chosen the slow way.</summary>
    private const int CloseLooks = 96;

    /// <summary>Days that one thread takes in a row, each starting from the answer of the one before.</summary>
    private const int DaysInBatch = 8;

    private readonly Design design;
    private readonly InitialState planned;
    private readonly int longest;
    private readonly AdequacyScreen screen;

    private SurvivalStudy(Site site, IReadOnlyList<PlannedSize> sizes, PlannedState? state, double longestHours)
    {
        design = new(site, Schedule.Horizon(site.Timeline), Valuations.Of(site), new() { FixedSizes = sizes });
        planned = ContingencySet.InitialStateOf(state?.Values, state?.Places(site.Timeline));
        longest = site.Timeline.StepsCovering(longestHours);
        var adequacy = new AdequacyModel(design, [.. AskedLoad.Critical(site)], keepsGrid: false);
        screen = new(adequacy, decision => decision.Constant(0), 0, site.Timeline.Steps + longest);
    }

    /// <param name="site">The case.</param>
    /// <param name="sizes">What is bought beside the existing equipment.</param>
    /// <param name="state">The planned charge. Without it storage is at its <c>initial_soc</c>, else full, and every unit is idle.</param>
    /// <param name="days">The days on which outages start.</param>
    /// <param name="longestHours">The longest outage to try.</param>
    /// <param name="parallel">The threads, and a way to cancel.</param>
    public static SurvivalReport Run(
        Site site,
        IReadOnlyList<PlannedSize> sizes,
        PlannedState? state,
        IEnumerable<Day> days,
        double longestHours,
        ParallelOptions parallel
    )
    {
        var study = new SurvivalStudy(site, sizes, state, longestHours);
        var batches = days.Chunk(DaysInBatch).ToArray();
        var found = new List<Survival>[batches.Length];
        var closeLooks = Math.Max(1, CloseLooks / Math.Max(1, batches.Length));
        Parallel.For(0, batches.Length, parallel, batch =>
            found[batch] = study.Search(batches[batch], closeLooks, parallel.CancellationToken)
        );
        var report = new SurvivalReport(
            site.Timeline,
            [.. found.SelectMany(starts => starts)],
            study.longest * site.Timeline.StepHours,
            null
        );
        return report.Worst.Hours < report.LongestHours ? report with { FirstToFail = study.Cause(report.Worst) } : report;
    }

    private List<Survival> Search(Day[] days, int closeLooks, CancellationToken cancellation)
    {
        var (found, search) = (new List<Survival>(), new SurvivalSearch(design, screen, planned, longest, closeLooks));
        foreach (var day in days)
        {
            cancellation.ThrowIfCancellationRequested();
            found.AddRange(
                search.StepsFrom(day).Select((count, start) => new Survival(day.First + start, count * design.Site.Timeline.StepHours))
            );
        }

        return found;
    }

    private (string, string)? Cause(Survival worst)
    {
        var steps = (int)Math.Round(worst.Hours / design.Site.Timeline.StepHours) + 1;
        var window = new OutageWindow(design, worst.Step, steps);
        var kwh = window.IntegerShortfall(OutageSpan.Single(0, steps), (key, _) => planned(key, worst.Step), 0, CommitmentEffort.Amount);
        return double.IsFinite(kwh) ? window.MostShed() : null;
    }
}
