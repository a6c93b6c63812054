using Meshwatt.Modeling;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Lp.Highs;
using Meshwatt.Optimization.Sensitivity;
using Meshwatt.Results;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Why;

/// <summary>Finds why a finished plan is as it is, by solving its model again around it.</summary>
internal sealed class Explanation
{
    /// <summary>Up to this many rows, a model is priced as one LP.</summary>
    private const int MostJointRows = 6_000;

    /// <summary>How often the blocks of a larger one are run.</summary>
    private const int BriefRounds = 8;
    private const int FullRounds = 150;

    /// <summary>A brief explanation tries whole designs only up to this much <see cref="HighsSolver.Work"/>, which takes about a tenth of a second.</summary>
    private const long BriefWork = 10_000_000;

    /// <summary>Effort is counted, so that a plan is explained alike on every machine. The clock only stops a brief explanation that takes this share of the search's time.</summary>
    private const double BriefShare = 0.15;
    private const double BriefSeconds = 10;

    private readonly SiteModel model;
    private readonly double[] plan;
    private readonly IReadOnlyList<Point> points;
    private readonly List<Candidate> candidates;
    private readonly PlanResult result;
    private readonly bool isFull;

    private Explanation(Solved solved, PlanResult result, bool isFull)
    {
        (this.result, this.isFull) = (result, isFull);

        // A plan with whole running units ends on a model whose sizes or units are given, and which could use nothing new.
        var design = solved.Model.Design;
        model = design.Settings.Commitment is not { } commitment
            ? solved.Model
            : new(
                design.Site,
                design.Schedule,
                solved.Model.Method,
                design.Settings with
                {
                    FixedSizes = null,
                    Commitment = new() { IsRelaxed = true, StartsFree = commitment.StartsFree },
                }
            );
        (plan, points) = (PlanIn(solved), solved.Outcome.Best!.Points);
        candidates = [.. Equipment(), .. Branches()];
    }

    /// <param name="solved">The search that gave the plan.</param>
    /// <param name="result">The plan, with its goals.</param>
    /// <param name="solver">The options and the clock.</param>
    /// <param name="mostJointRows">The largest model that is priced as one LP.</param>
    public static WhyReport? Of(Solved solved, PlanResult result, Solver solver, int mostJointRows = MostJointRows)
    {
        if (
            solved.Outcome.Best is null
            || solver.Options.Why == WhyEffort.None
            || (solver.Options.Why == WhyEffort.IfSmall && solved.Model.Problem.RowCount > mostJointRows)
        )
        {
            return null;
        }

        solver.Report("why", double.NaN, double.NaN);
        var (isFull, left) = (solver.Options.Why == WhyEffort.Full, solver.Budget.SecondsLeft);
        var share =
            isFull || left <= 0 ? 0.9 : Math.Min(0.9, Math.Max(BriefSeconds, BriefShare * solver.Budget.Elapsed.TotalSeconds) / left);
        var explanation = new Explanation(solved, result, isFull);
        var problem = explanation.model.Problem;
        try
        {
            var options = new SolveOptions(isFull ? Math.Min(solver.Options.Gap, 1e-3) : solver.Options.Gap, solver.Budget.Part(share))
            {
                Threads = solver.Options.Threads,
            };
            var known = problem == solved.Model.Problem ? solved.Outcome.Duals : null;
            return options.Budget.IsSpent
                ? explanation.Unpriced()
                : (isFull || problem.RowCount <= mostJointRows ? null : explanation.FromTheSearch(known))
                    ?? explanation.Priced(
                        problem.RowCount <= mostJointRows || problem.Blocks.Count == 1,
                        problem.Sums.Count > 0 ? known?.Value : null,
                        options
                    );
        }
        catch (SolverException)
        {
            // The plan stands without its reasons.
            return explanation.Unpriced();
        }
        finally
        {
            explanation.model.Contingencies?.Release();
        }
    }

    private static int[] ColumnsOf(params Linear[] sizes) =>
        [.. sizes.SelectMany(size => size.Terms).Where(term => term.Factor(0) != 0).Select(term => ~term.Column(0)).Distinct()];

    /// <summary>What earns next to nothing would otherwise read as 100% cheaper.</summary>
    private static double Clamped(double cut) => cut > 0.999 ? 1 : Math.Max(0, cut);

    private WhyReport Unpriced() => Report(null, _ => null, candidates.Select(candidate => candidate.Rejection));

    /// <summary>Where only caps, roofs and goals bind and nothing is rejected, the search has the prices already. Null where it does not.</summary>
    private WhyReport? FromTheSearch(Lazy<DualValues?>? known)
    {
        if (
            candidates.Exists(candidate => candidate.Offer.IsDivisible)
            || points.Any(point =>
                point.Block.LazyConstraints.Count > 0
                || BindingLimits.Active(point).Distinct().Any(family => LimitPrices.IsListed(model.Design.Site, family))
            )
            || known?.Value is not { } margins
        )
        {
            return null;
        }

        var report = Report(
            new(result.Cost.Total, plan, margins, new Dictionary<LimitSide, double>(), IsConverged: false),
            _ => null,
            candidates.Select(candidate => candidate.Rejection)
        );
        return report.Limits.Count == 0 ? report with { Precision = WhyPrecision.Settled }
            : report.Limits.All(limit => limit.Worth is null or > 0) ? report
            : null;
    }

    private WhyReport Priced(bool isJoint, DualValues? known, SolveOptions options)
    {
        var alternatives = new PostOptimalAnalysis(
            model.Problem,
            plan,
            points,
            result.Cost.Total,
            candidates.ConvertAll(candidate => candidate.Offer),
            isJoint,
            options
        );
        if (alternatives.MarginalValues(isFull ? FullRounds : BriefRounds, known) is not var (answer, losses))
        {
            return Unpriced();
        }

        bool MayTry() => !options.Budget.IsSpent && (isFull || (isJoint && alternatives.Work < BriefWork));
        var cuts = candidates.Zip(losses, (candidate, loss) => loss / (1 + BudgetRelief(candidate, answer))).ToList();
        var rejections = Enumerable
            .Range(0, candidates.Count)
            .OrderBy(i => cuts[i])
            .Select(i =>
            {
                var (candidate, margin) = (candidates[i], cuts[i]);
                var trial = MayTry() ? alternatives.BreakEven(i, 0.9 * (1 - margin) ?? 0.5) : null;

                // Where any size can be bought for the same price per kW, the first pays best, unless a larger one puts a lump of the plan out.
                return trial is var (share, shared) && !(candidate.IsSmooth && margin <= 1 - share + 1e-4)
                    ? candidate.Sized(shared) with
                    {
                        Cut = Clamped(1 - share),
                        Basis = CutBasis.Trial,
                    }
                    : candidate.Rejection with
                    {
                        Cut = margin is { } cut ? Clamped(cut) : null,
                        Basis = margin is null ? null : CutBasis.Margin,
                    };
            });
        return Report(answer, column => MayTry() ? alternatives.SavingOfOneMore(column) : null, rejections) with
        {
            IsCutShort = isFull && options.Budget.IsSpent,
        };
    }

    private WhyReport Report(Reoptimum? answer, Func<int, double?> oneMore, IEnumerable<Rejection> rejections) =>
        new(
            [
                .. LimitPrices.OfGoals(result.Goals, model.Problem, answer),
                .. LimitPrices.OfDesign(model.Problem, plan, answer, oneMore),
                .. answer is null ? [] : LimitPrices.OfSteps(model.Design.Site, answer, Unrated()),
            ],
            [.. rejections.OrderBy(rejection => Math.Round(rejection.Cut ?? 2, 4))],
            answer is null ? WhyPrecision.None
                : answer.IsConverged ? WhyPrecision.Settled
                : WhyPrecision.Rough
        )
        {
            HasFractionalUnits = model.Design.Settings.Commitment is not null,
            IsFull = isFull,
        };

    private HashSet<string> Unrated() =>
        [
            .. model
                .Design.Site.Network.Branches.Where(branch =>
                    branch.IsSized || Problem.ValueOf(model.Design.Branches[branch.Name]?.IsThere ?? 1, plan) < 0.5
                )
                .Select(branch => branch.Name),
        ];

    /// <summary>A lower price also leaves more of <c>max_capital</c> for other things: this much, for each unit that it saves itself.</summary>
    private double BudgetRelief(Candidate candidate, Reoptimum answer) =>
        model.Goals.FirstOrDefault(goal => goal.Key == "max_capital")?.Row is { } row
        && candidate.Investment.Terms.Sum(term => term.Factor(0)) is > 0 and var investment
            ? Math.Max(0, -answer.Duals.Rows[row]) * investment / candidate.Offer.Price.Terms.Sum(term => term.Factor(0))
            : 0;

    /// <summary>The plan in the model's shared columns. Its sizes come from the result, which may be the baseline's where that cost less than the search's best.</summary>
    private double[] PlanIn(Solved solved)
    {
        var (problem, best) = (model.Problem, solved.Outcome.Best!.Shared);
        var named = solved.Model.Problem.Shared.Columns.Zip(best).ToLookup(each => each.First.Label, each => each.Second);
        double[] values =
            problem == solved.Model.Problem
                ? [.. best]
                :
                [
                    .. problem.Shared.Columns.Select(column =>
                        named[column.Label].FirstOrDefault(Math.Clamp(0, column.Lower, column.Upper))
                    ),
                ];
        foreach (
            var (asset, size) in model.Design.Assets.Join(
                result.Sizes,
                asset => (asset.Node, asset.Name),
                size => (size.Node, size.Technology),
                (asset, size) => (asset, size)
            )
        )
        {
            foreach (
                var (expression, value) in new[]
                {
                    (asset.NewKw, size.NewKw),
                    (asset.NewKwh, size.NewKwh ?? 0),
                    (asset.Kept, size.IsRetired ? 0 : 1),
                }.Where(each => !each.Item1.IsConstant)
            )
            {
                values[Problem.ColumnOf(expression)] = value / expression.Terms[0].Factor(0);
            }
        }

        var sizes = ColumnsOf([.. model.Design.Assets.SelectMany(asset => new[] { asset.NewKw, asset.NewKwh, asset.Kept })]).ToHashSet();
        foreach (var guard in problem.Indicators.Where(purchase => sizes.Contains(purchase.Amount)).GroupBy(purchase => purchase.Binary))
        {
            values[guard.Key] = guard.Any(purchase => values[purchase.Amount] > Tolerance.Zero) ? 1 : 0;
        }

        return values;
    }

    private IEnumerable<Candidate> Equipment() =>
        from asset in model.Design.Assets
        let columns = ColumnsOf(asset.NewKw, asset.NewKwh)
        where columns.Length > 0 && columns.All(column => plan[column] < 1e-4)
        let price = model.Design.Valuation.Of(new Acquisition(asset.Name, asset.Investment, asset.Technology.Terms))
        let rejection = new Rejection(asset.Name, asset.Node)
        select new Candidate(
            rejection,
            new(price, columns, IsDivisible: ColumnsOf(price).Intersect(columns).Any() && price.Terms.All(term => term.Factor(0) >= 0)),
            asset.Investment
        )
        {
            IsSmooth = !columns.Any(column =>
                model.Problem.Shared.Columns[column].IsInteger || model.Problem.Indicators.Any(purchase => purchase.Amount == column)
            ),
            Sized = shared =>
                asset.SizeIn(size => Problem.ValueOf(size, shared)) is var size
                    ? rejection with
                    {
                        Kw = size.NewKw,
                        Kwh = size.NewKwh,
                    }
                    : rejection,
        };

    private IEnumerable<Candidate> Branches() =>
        from branch in model.Design.Site.Network.Branches
        where branch is { IsCandidate: true, Choice: null }
        let decision = model.Design.Branches[branch.Name]!
        where Problem.ValueOf(decision.IsThere, plan) < 0.5
        let bought = model.Design.Capital.All.First(each => each.Name == branch.Title)
        let rejection = new Rejection(branch.Title, null)
        select new Candidate(
            rejection,
            new(model.Design.Valuation.Of(bought), ColumnsOf(decision.IsThere, decision.Carries), IsDivisible: false),
            bought.Price
        )
        {
            Sized = shared => rejection with { Kw = branch.IsSized ? Problem.ValueOf(decision.Carries, shared) : null },
        };

    /// <summary>Something that the plan does not buy, with what the model would pay for it in a year, and at the start.</summary>
    private sealed record Candidate(Rejection Rejection, UnusedOption Offer, Linear Investment)
    {
        /// <summary>Whether it has no fixed cost, least size or whole units.</summary>
        public bool IsSmooth { get; init; }

        /// <summary>Gives its rejection the size that it has in a design.</summary>
        public required Func<double[], Rejection> Sized { get; init; }
    }
}

/// <summary>How much time goes into explaining a plan.</summary>
internal enum WhyEffort
{
    /// <summary>A small part of the search's.</summary>
    Brief,

    None,

    /// <summary>Brief where the model is small, and none where that would take seconds.</summary>
    IfSmall,

    /// <summary>What it takes to try each rejected candidate in a design, within the time limit.</summary>
    Full,
}
