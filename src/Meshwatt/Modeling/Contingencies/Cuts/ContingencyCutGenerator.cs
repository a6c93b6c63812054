using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary>
/// Generates Benders cuts from contingencies, for the starts of one period. The load that a contingency sheds is convex in the sizes and
/// in the pre-contingency state, so each subproblem gives a cut that every feasible plan keeps, and the plan's bound stays valid.
/// A cut that depends on a set of built branches applies only to designs with that set. What is not convex gives back-offs, on which no
/// bound rests.
/// </summary>
internal abstract class ContingencyCutGenerator : LazyConstraint
{
    /// <summary>While the policy is rough, a solve has this many rounds of cuts in a row. Its bound holds with any number.</summary>
    private const int RoughRounds = 2;

    private readonly IReadOnlyList<Linear> uses;
    private readonly List<Row> pool = [];
    private readonly Dictionary<double, ContingencyScreen> screens = [];
    private int rounds;

    /// <param name="period">The period whose steps start contingencies.</param>
    /// <param name="contingencies">What can fail.</param>
    /// <param name="uses">The design decisions that they depend on.</param>
    /// <param name="policy">Which of them each round checks.</param>
    protected ContingencyCutGenerator(
        Period period,
        IEnumerable<Contingency> contingencies,
        IReadOnlyList<Linear> uses,
        SeparationPolicy policy
    )
    {
        (Period, this.uses, Policy) = (period, uses, policy);
        Days = [.. DayOfStarts.Of(period.Design.Schedule, period.StandsFor, period.Steps, 0, period.WeightedHours / period.Hours)];
        Monitored = [.. policy.Monitor(contingencies, Days)];
        HasSets = GeneratorSets.AreIn(period.Design);
        period.Block.Require(this, uses);
    }

    protected Period Period { get; }

    protected SeparationPolicy Policy { get; }

    protected IReadOnlyList<DayOfStarts> Days { get; }

    protected List<MonitoredContingency> Monitored { get; }

    /// <summary>Whether the search runs fractions of generator sets, so that a plan must be checked again with whole ones.</summary>
    protected bool HasSets { get; }

    /// <summary>The checks that a plan must pass, in turn.</summary>
    protected abstract IReadOnlyList<CheckStage> VerificationStages { get; }

    /// <summary>By what share of its right-hand side a cut may be violated.</summary>
    protected virtual double RelativeTolerance => 0;

    public override void Separate(Point point, double accuracy, List<Row> rows)
    {
        var count = pool.Count;
        if (AddViolated(point, 0, rows) || (Policy.WaitsForOtherConstraints && rows.Count > 0))
        {
            return;
        }

        var iterate = IterateAt(point, CheckStage.Separation, accuracy);
        AddQuickCuts(iterate);
        if (AddViolated(point, count, rows))
        {
            return;
        }

        if (!Policy.IsRough(accuracy) || rounds < RoughRounds)
        {
            foreach (var monitored in Monitored.Where(monitored => monitored.IsDue()))
            {
                monitored.Wait(Policy.NextInterval(monitored, Passes(monitored, iterate)));
            }
        }

        rounds = AddViolated(point, count, rows) ? rounds + 1 : 0;
    }

    public override Verification Verify(Point point, List<Row> backOffs)
    {
        if (pool.Exists(cut => IsViolated(cut, point, 100 * ContingencyEvaluator.Noise, 1e-6)))
        {
            return Verification.CutOff;
        }

        var (count, iterate, passing) = (pool.Count, IterateAt(point, CheckStage.Verification), Monitored);
        AddQuickCuts(iterate);
        if (pool.Count > count)
        {
            return Verification.CutOff;
        }

        foreach (var stage in VerificationStages)
        {
            iterate.Stage = stage;
            passing = passing.FindAll(monitored => Passes(monitored, iterate));

            // A stricter stage is worth its time only while back-offs are all that the point needs.
            if (pool.Count > count || (passing.Count < Monitored.Count && iterate.BackOffs.Count == 0))
            {
                break;
            }
        }

        backOffs.AddRange(iterate.BackOffs);
        return passing.Count == Monitored.Count ? Verification.Passed
            : pool.Count > count ? Verification.CutOff
            : iterate.BackOffs.Count > 0 ? Verification.BackedOff
            : Verification.Rejected;
    }

    /// <summary>Frees the subproblems that the search kept alive.</summary>
    public void Release() => Monitored.ForEach(monitored => monitored.Release());

    /// <summary>Adds cuts that take no subproblem. While there are any, none is solved.</summary>
    protected virtual void AddQuickCuts(Iterate iterate) { }

    /// <summary>Evaluates a contingency, adds cuts where the point is wrong about it, and tells whether it was right.</summary>
    protected abstract bool Check(MonitoredContingency monitored, PostContingencyState state, Iterate iterate);

    protected Iterate IterateAt(Point point, CheckStage stage, double accuracy = 0) =>
        new(Period, point, uses) { Stage = stage, Accuracy = accuracy };

    protected Fidelity FidelityOf(Iterate iterate) =>
        new()
        {
            IsRough = Policy.IsRough(iterate.Accuracy),
            RelaxesLostUnit = !iterate.IsVerified,
            Commitment = iterate.Stage == CheckStage.IntegerVerification ? CommitmentEffort.WithMargin : null,
        };

    /// <summary>
    /// Whether a contingency takes a running unit. The search relaxes that, and a plan backs off from what it really takes.
    /// </summary>
    protected bool LosesRunningUnit(PostContingencyState state) =>
        state.LostUnit is { } unit && Period.PreContingencyStates.ContainsKey(unit.Key);

    /// <summary>Whether tangents at a point are valid for every plan, and not only back-offs.</summary>
    protected bool IsConvex(PostContingencyState state, Iterate iterate) =>
        iterate.Stage == CheckStage.Separation || (iterate.Stage == CheckStage.Verification && !LosesRunningUnit(state));

    /// <summary>The constraint that an amount is no more than a limit.</summary>
    protected Row Cut(NamedGroup group, Linear amount, Linear limit, int step = 0) =>
        Period.Block.RowOf(group, step, double.NegativeInfinity, 0, (amount, 1), (limit, -1));

    /// <summary>Keeps a cut, if the point violates it by more than a tolerance, and tells whether it does.</summary>
    protected bool AddIfViolated(Row cut, Iterate iterate, bool isBackOff, double tolerance = 0)
    {
        if (!IsViolated(cut, iterate.Point, tolerance, 0))
        {
            return false;
        }

        if (isBackOff)
        {
            iterate.BackOffs.Add(Period.Block.WithinReach(cut, iterate.Point.Values));
        }
        else
        {
            Add(cut);
        }

        return true;
    }

    protected void Add(Row cut) => pool.Add(cut);

    /// <summary>
    /// Lowers a tangent to 0 or below wherever <paramref name="mismatch"/> is 1 or more, by the smallest big-M that does so.
    /// </summary>
    /// <param name="tangent">Valid where the mismatch is 0.</param>
    /// <param name="mismatch">Counts what a design lacks of those that the tangent holds for.</param>
    /// <param name="upperBound">What no design sheds more than.</param>
    protected Linear Conditional(Linear tangent, Linear mismatch, Func<double> upperBound)
    {
        if (mismatch.IsZero)
        {
            return tangent;
        }

        // No size, choice or charge is negative.
        var (row, columns) = (Period.Block.RowOf(new("tangent"), 0, 0, 0, (tangent, 1)), Period.Block.Model.Columns);
        var highest = row.Columns.Zip(row.Factors, (column, factor) => factor > 0 ? factor * columns[column].Upper : 0).Sum() - row.Upper;
        return tangent - (Math.Min(upperBound(), highest) * mismatch);
    }

    /// <summary>Whether it is known without a subproblem for each day that no start of the period sheds load.</summary>
    protected bool IsScreenedOut(MonitoredContingency monitored, PostContingencyState state, LoadScope scope, double hours, Iterate iterate)
    {
        bool ClearsPeriod()
        {
            var screen = screens.TryGetValue(hours, out var made) ? made : screens[hours] = new(Period.Site.Timeline, Days, hours);
            return screen.Clears(state, scope, iterate.Value, key =>
                Period.PreContingencyStates.TryGetValue(key, out var initial) ? iterate.Point[initial].Min() : null
            );
        }

        return IsHarmless(monitored, state, scope, iterate) || (Policy.MayScreen(state, iterate) && !monitored.IsBinding && ClearsPeriod());
    }

    /// <summary>Whether it is known that no equipment is needed, from any start of the year.</summary>
    protected bool IsHarmless(MonitoredContingency monitored, PostContingencyState state, LoadScope scope, Iterate iterate) =>
        !state.SystemFor(scope).NeedsDispatch || Policy.ClearsYear(monitored, state, scope, iterate);

    private static bool IsViolated(Row cut, Point point, double absolute, double relative) =>
        cut.Activity(point.Values) > cut.Upper + absolute + (relative * Math.Abs(cut.Upper));

    private bool Passes(MonitoredContingency monitored, Iterate iterate)
    {
        if (monitored.Contingency.StateAt(iterate) is not { } state || monitored.IsSettledAt(iterate))
        {
            return true;
        }

        monitored.Track(state);
        var passed = Check(monitored, state, iterate);
        var isFull = iterate.IsVerified ? iterate.Stage == VerificationStages[^1] : !(Policy.IsLarge || HasSets || LosesRunningUnit(state));
        monitored.Settle(passed && isFull ? iterate : null);
        if (Policy.IsLarge && !monitored.IsBinding)
        {
            monitored.Release();
        }

        return passed;
    }

    private bool AddViolated(Point point, int from, List<Row> rows)
    {
        var count = rows.Count;
        rows.AddRange(pool.Skip(from).Where(cut => IsViolated(cut, point, 0.5 * ContingencyEvaluator.Noise, RelativeTolerance)));
        return rows.Count > count;
    }
}
