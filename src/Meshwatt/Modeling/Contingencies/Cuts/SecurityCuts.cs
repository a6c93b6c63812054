using Meshwatt.Modeling.Contingencies.Adequacy;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary>A goal that no contingency of a list sheds critical load, from any step.</summary>
/// <param name="Key">Its key in the case file.</param>
/// <param name="Hours">How long each lasts.</param>
/// <param name="Contingencies">The list.</param>
/// <param name="AllowedKwh">What any of them may shed.</param>
/// <param name="Uses">The design decisions that they depend on.</param>
internal sealed record SecurityGoal(
    string Key,
    double Hours,
    IReadOnlyList<Contingency> Contingencies,
    Linear AllowedKwh,
    IReadOnlyList<Linear> Uses
)
{
    /// <summary>Names its constraints.</summary>
    public NamedGroup Group { get; } = new(Key, $"goals.{Key}");
}

/// <summary>Feasibility cuts for a security goal, from every step of the real days that a period stands for.</summary>
internal sealed class SecurityCuts(Period period, SecurityGoal goal, SeparationPolicy policy)
    : ContingencyCutGenerator(period, goal.Contingencies, [goal.AllowedKwh, .. goal.Uses], policy)
{
    /// <summary>In kWh. A plan is verified at a wider tolerance than cuts are made at, so that rounding cannot undo that.</summary>
    private const double VerifiedKwh = 1e-4;

    /// <summary>A back-off that overshoots asks for this share and these kWh more than is lacking.</summary>
    private const double Overshoot = 0.1;
    private const double LeastOvershootKwh = 0.01;

    /// <summary>Neighbouring starts give nearly the same cut, so a round takes only the deepest few of each day.</summary>
    private const int QuickCutsPerDay = 4;

    private readonly Dictionary<PostContingencyState, double> unavoidableKwh = [];

    /// <summary>Whether a plan must also pass the exact AC power flow from the <see cref="Heaviest"/> start.</summary>
    public bool ChecksAc { get; set; }

    public (DayOfStarts Start, double Kw) Heaviest => DayOfStarts.Heaviest(Period.Site, RealDays);

    protected override IReadOnlyList<CheckStage> VerificationStages =>
        field ??= HasSets ? [CheckStage.Verification, CheckStage.IntegerVerification] : [CheckStage.Verification];

    private IEnumerable<DayOfStarts> RealDays => Days.SelectMany(day => day.RealDays());

    private List<DayOfStarts> HeaviestFirst => field ??= [.. RealDays.OrderByDescending(PeakKw)];

    public override Verification Verify(Point point, List<Row> backOffs)
    {
        var verification = base.Verify(point, backOffs);
        if (verification != Verification.Passed || !ChecksAc || !Period.Design.Branches.AreDecidedIn(decision => point[decision, 0]))
        {
            return verification;
        }

        var (iterate, start) = (IterateAt(point, CheckStage.Verification), Heaviest.Start);
        var allowed = iterate.Value(goal.AllowedKwh) + VerifiedKwh;
        foreach (
            var state in goal.Contingencies.Select(each => each.StateAt(iterate)).OfType<PostFaultState>().DistinctBy(each => each.Key)
        )
        {
            if (ContingencyAcCheck.Tightened(state, start, goal.Hours, iterate, VerifiedKwh) is { } tightened)
            {
                foreach (var shed in tightened.Evaluate(iterate, default, () => allowed).Where(shed => shed.IsFinite))
                {
                    AddIfViolated(CutFor(tightened, shed, iterate), iterate, isBackOff: true);
                }
            }
        }

        backOffs.AddRange(iterate.BackOffs);
        return iterate.BackOffs.Count > 0 ? Verification.BackedOff : Verification.Passed;
    }

    /// <summary>The start from which most critical load that a dispatch could serve is shed at a point, if any is.</summary>
    public OutageFailure? WorstStart(Point point)
    {
        var iterate = IterateAt(point, CheckStage.IntegerVerification);
        OutageFailure? worst = null;
        var evaluators =
            from state in goal.Contingencies.Select(each => each.StateAt(iterate)).OfType<PostContingencyState>()
            from day in RealDays
            select new ContingencyEvaluator(state, day, null, goal.Hours);
        foreach (var evaluator in evaluators)
        {
            foreach (var shed in evaluator.Evaluate(iterate, FidelityOf(iterate), () => Math.Max(VerifiedKwh, worst?.Kwh ?? 0)))
            {
                worst = new(evaluator.Day.Firsts[0] + shed.Span.From, shed.Amount, shed.IsFinite ? evaluator.Window.MostShed() : null);
            }
        }

        return worst;
    }

    protected override void AddQuickCuts(Iterate iterate)
    {
        var (allowed, fidelity, seen) = (Allowed(iterate), FidelityOf(iterate), new HashSet<(string, DayOfStarts?)>());
        foreach (var monitored in Monitored)
        {
            if (monitored.Contingency.StateAt(iterate) is not { } state || !seen.Add((state.Key, monitored.OnlyDay)))
            {
                continue;
            }

            if (IsHarmless(monitored, state, LoadScope.Critical, iterate))
            {
                continue;
            }

            foreach (var evaluator in EvaluatorsOf(monitored, state))
            {
                var deficits = evaluator.Screen!.Deficits(iterate, fidelity.RelaxesLostUnit, allowed);
                var deepest = deficits.DistinctBy(each => each.Deficit.Prices.Span).Take(QuickCutsPerDay);
                foreach (var (start, deficit) in deepest)
                {
                    AddIfViolated(CutFor(state, deficit, evaluator.Day.Place + start, iterate), iterate, isBackOff: false);
                }
            }
        }
    }

    protected override bool Check(MonitoredContingency monitored, PostContingencyState state, Iterate iterate)
    {
        var isKnown = iterate.Survived.TryGetValue(state.Key, out var stage) && stage >= iterate.Stage;
        var isTrivial = !state.DeEnergisesLoad && !state.SystemFor(LoadScope.Critical).NeedsDispatch;
        monitored.IsBinding = !isTrivial && !isKnown && !Survives(monitored, state, iterate);
        return !monitored.IsBinding;
    }

    private double Allowed(Iterate iterate) =>
        iterate.Value(goal.AllowedKwh) + (iterate.IsVerified ? VerifiedKwh : ContingencyEvaluator.Noise);

    private List<ContingencyEvaluator> EvaluatorsOf(MonitoredContingency monitored, PostContingencyState state)
    {
        monitored.Track(state);
        var evaluators = monitored.Evaluators;
        if (evaluators.Count == 0)
        {
            // A sum over the starts says nothing of the largest, unless that must be 0.
            var joining = goal.AllowedKwh.IsZero ? StartJoining.WhereExact : StartJoining.Never;
            var days = monitored.OnlyDay is { } only ? [only] : HeaviestFirst;
            evaluators.AddRange(days.Select(day => new ContingencyEvaluator(state, day, null, goal.Hours, joining)));
        }

        return evaluators;
    }

    private bool Survives(MonitoredContingency monitored, PostContingencyState state, Iterate iterate)
    {
        var (evaluators, allowed) = (EvaluatorsOf(monitored, state), Allowed(iterate));
        if (!unavoidableKwh.TryGetValue(state, out var unavoidable) && state.DeEnergisesLoad)
        {
            unavoidableKwh[state] = unavoidable = RealDays.Max(day =>
                new ContingencyEvaluator(state, day, null, goal.Hours).Unavoidable.CriticalKwh.Max()
            );
        }

        if (unavoidable > allowed)
        {
            AddIfViolated(Cut(goal.Group, unavoidable * (1 - state.TopologyMismatch), goal.AllowedKwh), iterate, isBackOff: false);
            return false;
        }

        if (IsHarmless(monitored, state, LoadScope.Critical, iterate))
        {
            return true;
        }

        var open = evaluators.FindAll(evaluator => !evaluator.Screen!.PassesAll(iterate, FidelityOf(iterate).RelaxesLostUnit, allowed));
        if (open.Count > 0 && IsScreenedOut(monitored, state, LoadScope.Critical, goal.Hours, iterate))
        {
            // A screen runs whole sets, so it stands for every stage.
            iterate.Survived[state.Key] = CheckStage.IntegerVerification;
            return true;
        }

        // A large search tries the day that is likeliest to fail, and a plan is verified on all.
        var tried = open.Take(Policy.IsLarge && !iterate.IsVerified ? 1 : int.MaxValue);
        if (tried.FirstOrDefault(evaluator => !Survives(monitored, evaluator, iterate, allowed)) is { } failed)
        {
            // One day is enough to move the design, and it is the likeliest to fail next time.
            evaluators.Remove(failed);
            evaluators.Insert(0, failed);
            return false;
        }

        if (monitored.OnlyDay is null)
        {
            iterate.Survived[state.Key] = iterate.Stage;
        }

        return true;
    }

    /// <summary>Checks one day, and adds a cut for each start that fails.</summary>
    private bool Survives(MonitoredContingency monitored, ContingencyEvaluator evaluator, Iterate iterate, double allowed)
    {
        var steps = Period.Site.Timeline.StepsCovering(goal.Hours);
        var fidelity = FidelityOf(iterate) with { SkipAfterFailure = Policy.SkipAfterFailure(monitored, iterate.Stage, steps) };
        var isOnlyBound = fidelity.IsRough || (fidelity.RelaxesLostUnit && LosesRunningUnit(evaluator.State));
        var passed = true;
        foreach (
            var shed in evaluator.Evaluate(iterate, fidelity, () => allowed, isOnlyBound ? null : monitored.SurvivedAt(iterate, evaluator))
        )
        {
            passed = false;
            if (shed.IsFinite)
            {
                var asked = fidelity.Commitment is not null && Policy.OvershootsBackOffs ? Overshot(evaluator, shed, iterate) : shed;
                AddIfViolated(CutFor(evaluator, asked, iterate), iterate, isBackOff: !IsConvex(evaluator.State, iterate));
            }
        }

        if (passed && Policy.IsLarge)
        {
            evaluator.Release();
        }

        return passed;
    }

    private Row CutFor(ContingencyEvaluator evaluator, LoadShed shed, Iterate iterate)
    {
        var tangent = evaluator.Tangent(shed, iterate, Period);
        var kwh = Conditional(tangent, evaluator.State.TopologyMismatch, () => evaluator.UpperBound(shed));
        return Cut(goal.Group, kwh, goal.AllowedKwh, evaluator.Day.Place + shed.Span.From);
    }

    /// <summary>A store is bounded by its power or by its energy, whichever gives the deeper cut at the point.</summary>
    private Row CutFor(PostContingencyState state, Deficit deficit, int step, Iterate iterate)
    {
        Linear InitialKwh(Source store) => deficit.FromStart ? store.PlannedKwh(Period, step) : store.FullPerKwh * store.Kwh;
        bool IsLess(Linear one, Linear other) => iterate.Value(one) < iterate.Value(other);
        var kwh = deficit.Prices.Demand() - deficit.Prices.Supply(InitialKwh, IsLess);
        return Cut(goal.Group, Conditional(kwh, state.TopologyMismatch, () => double.PositiveInfinity), goal.AllowedKwh, step);
    }

    private LoadShed Overshot(ContingencyEvaluator evaluator, LoadShed shed, Iterate iterate)
    {
        // A set that cannot even idle takes its followers down, so the last step may be lost whole for want of little fuel.
        var (allowed, lastKwh) = (iterate.Value(goal.AllowedKwh), evaluator.LastStepKwh(shed));
        var kwh = shed.Amount - (shed.Amount - allowed >= lastKwh - VerifiedKwh ? lastKwh / 2 : 0);
        return shed with { Amount = kwh + ((Overshoot * (kwh - allowed)) + LeastOvershootKwh) };
    }

    private double PeakKw(DayOfStarts day)
    {
        var loads = Period.Site.Nodes.Values.SelectMany(node => node.Loads.Values).ToList();
        return Enumerable.Range(0, day.Count).Max(step => loads.Sum(load => day.At(load, step, Period.Site.Timeline)));
    }
}
