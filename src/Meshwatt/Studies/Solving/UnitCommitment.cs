using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Optimization;

namespace Meshwatt.Studies.Solving;

/// <summary>
/// Solves a model whose units are switched on and off. A small one is solved as it is. A large one is solved with fractions of units, which
/// gives the bound; its units are then committed day by day; and it is solved once more with that commitment, which gives a solution that
/// keeps every rule.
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

        var relaxed = Run(
            site,
            $"{stage}, with fractions of units",
            settings with
            {
                Commitment = exact with { IsRelaxed = true },
            },
            0.5,
            gap / 4
        );
        var best = relaxed.Readout is null ? relaxed : Commit(relaxed);
        if (relaxed.Readout is null || best.Outcome.Termination == Termination.GapReached || work > MostExactLast || budget.IsSpent)
        {
            return best;
        }

        var whole = Exactly();
        return whole.Outcome.Termination == Termination.Infeasible && best.Readout is null
            ? whole
            : Bounded(
                Cheaper(best, whole),
                Math.Max(relaxed.Outcome.Bound, whole.Readout is null ? double.NegativeInfinity : whole.Outcome.Bound)
            );
    }

    /// <summary>Solves with a share of the time that is left to this search.</summary>
    public Solved Run(Site target, string name, ModelSettings asked, double part, double within, Schedule? steps = null) =>
        solver.Solve(name, target, steps ?? schedule, part * solver.ShareOf(budget), asked, within);

    private static Solved Cheaper(Solved first, Solved second) =>
        first.Outcome.Best is null || second.Outcome.Best?.Cost < first.Outcome.Best.Cost ? second : first;

    private Solved Exactly()
    {
        var solved = Run(site, stage, settings with { Commitment = exact }, 0.95, gap);
        if (solved.Readout is not { } design || !solved.Model.Periods.Any(period => period.Operation.IsLoose))
        {
            return solved;
        }

        var run = Run(
            design.AsBuilt(site),
            $"{stage}, unit by unit",
            settings with
            {
                Commitment = exact,
                FixedSizes = design.Sizes,
            },
            1,
            gap / 2
        );
        return run.Readout is null ? Commit(solved) : Bounded(run, solved.Outcome.Bound);
    }

    private Solved Commit(Solved relaxed)
    {
        var bound = relaxed.Outcome.Bound;
        if (new RollingCommitment(this, stage, relaxed, settings with { Commitment = exact }, gap).Commit() is not var (decisions, sizes))
        {
            return Bounded(relaxed with { Outcome = relaxed.Outcome with { Best = null }, Readout = null }, bound);
        }

        var given = settings with
        {
            Commitment = exact with { Given = decisions, GivenSizes = sizes },
            WarmStart = settings.WarmStart with { Sizes = sizes },
        };
        var room = gap / 8;
        var best = Bounded(
            Run(
                relaxed.Readout!.AsBuilt(site),
                $"{stage}, as committed",
                given with
                {
                    FixedSizes = sizes,
                },
                settings.FixedSizes is null ? 0.5 : 1,
                room
            ),
            bound
        );

        // Other sizes may suit whole units better, or be needed to keep a goal with them.
        if (
            best.Outcome.Termination != Termination.GapReached
            && settings.FixedSizes is null
            && site.Nodes.Values.Any(node => node.Candidates.Count > 0)
            && !budget.IsSpent
        )
        {
            best = Bounded(Cheaper(best, Run(site, $"{stage}, sized for that commitment", given, 0.9, room)), bound);
        }

        // With sizes and units held, a goal's price would be that of the dispatch alone.
        return best with
        {
            Readout = best.Readout is { } readout ? readout with { GoalPrices = relaxed.Readout.GoalPrices } : null,
        };
    }

    private Solved Bounded(Solved solved, double bound) => solved.Under(bound, gap, budget);
}
