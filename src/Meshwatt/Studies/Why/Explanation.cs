using Meshwatt.Modeling;
using Meshwatt.Modeling.Limits;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Lp.Highs;
using Meshwatt.Optimization.Sensitivity;
using Meshwatt.Results;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Why;

/// <summary>Finds why a finished plan is as it is, by solving its model again around it.</summary>
internal sealed class Explanation
{
    /// <summary>Up to this many constraints, a model is priced as one LP.</summary>
    private const int MostJointRows = 6_000;

    /// <summary>Beyond this many, a brief explanation solves nothing, and has only the search's prices.</summary>
    private const int MostBriefRows = 400_000;

    /// <summary>How often a full one runs the blocks of a model that is not priced as one LP.</summary>
    private const int FullRounds = 150;

    /// <summary>
    /// A brief explanation refines its prices, or tries whole designs, up to this much <see cref="HighsSolver.Work"/>:
    /// about a tenth of a second.
    /// </summary>
    private const long BriefWork = 10_000_000;

    /// <summary>
    /// Effort is counted, so that a plan is explained alike on every machine.
    /// The clock only stops a brief explanation that takes this share of the search's time.
    /// </summary>
    private const double BriefShare = 0.15;
    private const double BriefSeconds = 10;

    private readonly PlanPoint plan;
    private readonly List<UnbuiltCandidate> candidates;
    private readonly PlanResult result;
    private readonly bool isFull;

    private Explanation(PlanOutcome found, PlanResult result, bool isFull, bool isSmall)
    {
        (this.result, this.isFull) = (result, isFull);
        plan = new(found, result, isSmall);
        candidates = UnbuiltCandidate.AllOf(plan, result);
    }

    private Problem Problem => plan.Model.Problem;

    /// <param name="found">The search that gave the plan.</param>
    /// <param name="result">The plan, with its goals.</param>
    /// <param name="solver">The options and the clock.</param>
    /// <param name="mostJointRows">The largest model that is priced as one LP.</param>
    /// <param name="mostBriefRows">The largest model that a brief explanation solves again.</param>
    public static WhyReport? Of(
        PlanOutcome found,
        PlanResult result,
        Solver solver,
        int mostJointRows = MostJointRows,
        int mostBriefRows = MostBriefRows
    )
    {
        // Even a few runs of every block of several years take about as long as the search, so those must be asked for.
        var effort = solver.Options.Why == WhyEffort.Brief && found.Model.Models.Count > 1 ? WhyEffort.IfSmall : solver.Options.Why;
        if (
            found.Outcome.Best is null
            || effort == WhyEffort.None
            || (effort == WhyEffort.IfSmall && found.Model.Problem.RowCount > mostJointRows)
        )
        {
            return null;
        }

        solver.Report("why", double.NaN, double.NaN);
        var explanation = new Explanation(found, result, effort == WhyEffort.Full, found.Model.Problem.RowCount <= mostJointRows);
        try
        {
            var duals = explanation.Problem == found.Model.Problem ? found.Outcome.Duals : null;
            return explanation.Explain(explanation.OptionsUnder(solver), duals, mostJointRows, mostBriefRows);
        }
        catch (SolverException)
        {
            // The plan stands without its reasons.
            return explanation.Unpriced();
        }
        finally
        {
            foreach (var model in explanation.plan.Model.Models)
            {
                model.Contingencies?.Release();
            }
        }
    }

    /// <summary>What earns next to nothing would otherwise read as 100% cheaper.</summary>
    private static double Clamped(double cut) => cut > 0.999 ? 1 : Math.Max(0, cut);

    private SolveOptions OptionsUnder(Solver solver)
    {
        // Rival designs follow the explanation of a shared one.
        var (left, most) = (solver.Budget.SecondsLeft, result.Futures.Count > 0 ? 0.5 : 0.9);
        var briefSeconds = Math.Max(BriefSeconds, BriefShare * solver.Budget.Elapsed.TotalSeconds);
        var budget = solver.Budget.Part(isFull || left <= 0 ? most : Math.Min(most, briefSeconds / left));
        return new(isFull ? Math.Min(solver.Options.Gap, 1e-3) : solver.Options.Gap, budget) { Threads = solver.Options.Threads };
    }

    private WhyReport Explain(SolveOptions options, Lazy<DualValues?>? duals, int mostJointRows, int mostBriefRows)
    {
        if (options.Budget.IsSpent)
        {
            return Unpriced();
        }

        var isSmall = Problem.RowCount <= mostJointRows;
        var isJoint = isSmall || Problem.Blocks.Count == 1;
        if (isFull || isSmall)
        {
            return Priced(isJoint, Problem.Sums.Count > 0 ? duals?.Value : null, options) ?? Unpriced();
        }

        var fromTheSearch = FromTheSearch(duals?.Value);
        var isDone = fromTheSearch.Precision is WhyPrecision.Rough or WhyPrecision.Settled || Problem.RowCount > mostBriefRows;
        return isDone ? fromTheSearch : Priced(isJoint, duals?.Value, options) ?? fromTheSearch;
    }

    private WhyReport Unpriced() => Report(null, _ => null, candidates.Select(candidate => candidate.Rejection));

    /// <summary>The search has the prices of caps, roofs and goals, which are enough where nothing else binds or is rejected.</summary>
    private WhyReport FromTheSearch(DualValues? duals)
    {
        var optimum = duals is null
            ? null
            : new Reoptimum(result.Cost.Total, plan.Shared, duals, new Dictionary<LimitSide, double>(), false);
        var report = Report(optimum, _ => null, candidates.Select(candidate => candidate.Rejection));
        var site = plan.Model.Models[0].Design.Site;
        bool MayBind(Point point) =>
            point.Block.LazyConstraints.Count > 0 || BindingLimits.Active(point).Distinct().Any(group => LimitPrices.IsListed(site, group));
        var isAll =
            optimum is not null
            && report.Limits.All(limit => limit is { Worth: > 0 } or { Per: null or "unit" })
            && !candidates.Exists(candidate => candidate.AtAnyTime.IsDivisible)
            && !plan.Points.Any(MayBind);
        var precision =
            !isAll ? WhyPrecision.Partial
            : report.Limits.Count == 0 ? WhyPrecision.Settled
            : WhyPrecision.Rough;
        return report with { Precision = precision };
    }

    /// <summary>Null where the solves fail, the time runs out, or they would be too many for a brief explanation.</summary>
    private WhyReport? Priced(bool isJoint, DualValues? known, SolveOptions options)
    {
        List<UnusedOption> unused = [.. candidates.Select(each => each.AtAnyTime).Union(candidates.SelectMany(each => each.Trials))];
        PostOptimalAnalysis Analyse(List<UnusedOption> tried) =>
            new(Problem, plan.Shared, plan.Points, result.Cost.Total, tried, isJoint, options);
        var analysis = Analyse(unused);
        var values = isFull || isJoint ? analysis.MarginalValues(FullRounds, known) : analysis.RoughMarginalValues(known, BriefWork);
        if (values is not var (optimum, losses))
        {
            return null;
        }

        var discounts = new DiscountSearch(Problem, option => Analyse([option]));
        bool MayTry() => !options.Budget.IsSpent && (isFull || (isJoint && analysis.Work + discounts.Work < BriefWork));
        Rejection Judged(UnbuiltCandidate candidate, double? marginalCut)
        {
            if (candidate.IsBarredByPayback(optimum, plan.BuysNothing))
            {
                // Block by block, the limit is only a penalty, which would understate the cut.
                return isJoint && MayTry() ? discounts.Judge(candidate) : candidate.Rejection;
            }

            var best = candidate
                .Trials.TakeWhile(_ => MayTry())
                .Select(trial => analysis.BreakEven(unused.IndexOf(trial), 0.9 * (1 - marginalCut) ?? 0.5))
                .MaxBy(trial => trial?.Share);

            // Where any size can be bought for the same price per kW, the first pays best, unless a larger one puts a lump of the plan out.
            if (best is var (share, design) && !(candidate.IsSmooth && marginalCut <= 1 - share + 1e-4))
            {
                return candidate.SizedAs(design) with { Cut = Clamped(1 - share), Basis = CutBasis.Trial };
            }

            return marginalCut is { } cut
                ? candidate.TimedAs(optimum.Shared) with
                {
                    Cut = Clamped(cut),
                    Basis = CutBasis.Margin,
                }
                : candidate.Rejection;
        }

        var rejections = candidates
            .Zip(losses, (candidate, loss) => (Candidate: candidate, Cut: loss / (1 + candidate.Relief(optimum))))
            .OrderBy(each => each.Cut)
            .Select(each => Judged(each.Candidate, each.Cut));
        double? OneMore(IEnumerable<int> units) =>
            plan.FromEachStage(units).TakeWhile(_ => MayTry()).Max(later => analysis.SavingOfOneMore(later));
        var report = Report(optimum, OneMore, rejections);
        return report with { IsCutShort = isFull && options.Budget.IsSpent };
    }

    private WhyReport Report(Reoptimum? optimum, Func<IEnumerable<int>, double?> oneMore, IEnumerable<Rejection> rejections)
    {
        var first = plan.Model.Models[0].Design;
        List<BindingLimit> limits =
        [
            .. LimitPrices.OfGoals(PooledGoals.Named(result), Problem, optimum).Where(IsInTheWay),
            .. LimitPrices.OfDesign(Problem, plan.Shared, optimum, oneMore),
            .. optimum is null ? [] : LimitPrices.OfSteps(first.Site, optimum, Unrated()),
        ];
        var precision =
            optimum is null ? WhyPrecision.None
            : optimum.IsConverged ? WhyPrecision.Settled
            : WhyPrecision.Rough;
        return new(limits, [.. rejections.OrderBy(rejection => Math.Round(rejection.Cut ?? 2, 4))], precision)
        {
            HasFractionalUnits = first.Settings.Commitment is not null,
            IsFull = isFull,
        };
    }

    /// <summary>A payback limit that the search did without holds no plan back, though it may bar a sliver.</summary>
    private bool IsInTheWay(BindingLimit limit) => !(plan.AddsPayback && limit.Name == $"goals.{MoneyGoals.Payback}");

    /// <summary>The branches whose rating is no limit of the case's in some year: those that the plan sizes, or does not have.</summary>
    private HashSet<string> Unrated() =>
        [
            .. from model in plan.Model.Models
            from branch in model.Design.Site.Network.Branches
            where branch.IsSized || plan[model.Design.Branches[branch.Name]?.IsThere ?? 1] < 0.5
            select branch.Name,
        ];
}
