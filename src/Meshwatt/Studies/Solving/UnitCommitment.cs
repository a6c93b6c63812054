using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Optimization;

namespace Meshwatt.Studies.Solving;

/// <summary>
/// Solves a model whose units are switched on and off. A small one is solved as it is. A large one goes to a
/// <see cref="CommitmentSearch"/>.
/// </summary>
internal sealed class UnitCommitment(
    Solver solver,
    string stage,
    Site site,
    Schedule schedule,
    ModelSettings settings,
    double gap,
    double share
)
{
    /// <summary>Up to this many steps times buses, and for any single day, the exact model comes first.</summary>
    private const int MostExactFirst = 200;

    /// <summary>Up to this many, it is tried where the gap stays open.</summary>
    private const int MostExactLast = 1_000;

    private readonly Budget budget = solver.Budget.Part(share);
    private readonly CommitmentSettings exact = new()
    {
        StartsFree = site.Time.Days is DayChoice.Picked && schedule is { IsSampled: true, ReportsYear: true },
    };

    public Budget Budget => budget;

    public static bool IsNeeded(Site site) =>
        site
            .Nodes.Values.SelectMany(node => node.Existing.Keys.Concat(node.Candidates.Keys))
            .Any(name => site.Technologies[name].IsCommitted(site));

    public Solved Solve()
    {
        var (work, method) = (
            schedule.Steps.Count * (1 + site.Network.Lines.Count + site.Network.Transformers.Count),
            settings.FixedSizes is null ? solver.Options.Method : SolveMethod.Auto
        );
        var isDay = schedule.Steps.Count * site.Timeline.StepHours <= 25;
        if (method == SolveMethod.Whole || isDay || (method == SolveMethod.Auto && work <= MostExactFirst))
        {
            return Exactly();
        }

        var best = NewSearch().Run();
        if (best.Outcome.Termination != Termination.Exhausted || work > MostExactLast || budget.IsSpent)
        {
            return best;
        }

        var whole = Exactly();
        return whole.Outcome.Termination == Termination.Infeasible && best.Readout is null
            ? whole
            : Bounded(
                Cheaper(best, whole),
                Math.Max(best.Outcome.Bound, whole.Readout is null ? double.NegativeInfinity : whole.Outcome.Bound)
            );
    }

    /// <summary>Solves with a share of the time that is left to this search.</summary>
    public Solved Run(Site target, string? what, ModelSettings asked, double part, double within) =>
        solver.Solve(StageOf(what), target, schedule, part * solver.ShareOf(budget), asked, within);

    public SolveOptions OptionsFor(double within, double part) => new(within, budget.Part(part)) { Threads = solver.Options.Threads };

    public void Report(double cost, double bound, string? what = null) =>
        solver.Report(StageOf(what), Solver.IsMoney(settings) ? cost : double.NaN, Solver.IsMoney(settings) ? bound : double.NaN);

    private static Solved Cheaper(Solved first, Solved second) =>
        first.Outcome.Best is null || second.Outcome.Best?.Cost < first.Outcome.Best.Cost ? second : first;

    private Solved Exactly()
    {
        var solved = Run(site, null, settings with { Commitment = exact }, 0.95, gap);
        if (solved.Readout is not { } design || !solved.Model.Periods.Any(period => period.Operation.IsLoose))
        {
            return solved;
        }

        var run = Run(design.AsBuilt(site), "unit by unit", settings with { Commitment = exact, FixedSizes = design.Sizes }, 1, gap / 2);
        return run.Readout is null ? NewSearch().PlanFrom(solved) : Bounded(run, solved.Outcome.Bound);
    }

    private CommitmentSearch NewSearch() => new(this, site, settings with { Commitment = exact }, gap);

    private string StageOf(string? what) => what is null ? stage : $"{stage}, {what}";

    private Solved Bounded(Solved solved, double bound) => solved.Under(bound, gap, budget);
}
