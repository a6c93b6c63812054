using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>
/// Solves a contingency's subproblem from each start of one day, and turns its duals into a cut. The loss of the grid, N-1 and the
/// failures that have rates all come through here.
/// </summary>
internal sealed class ContingencyEvaluator
{
    /// <summary>In kWh: less is a solver's rounding.</summary>
    public const double Noise = 1e-5;

    private const int RoughStarts = 3;

    private readonly ReducedSystem system;
    private readonly ImpactWeights? weights;
    private readonly StartBatcher batcher = new();
    private readonly Timeline timeline;
    private readonly double hours;
    private readonly int steps;
    private readonly bool isJoint;
    private OutageWindow? window;
    private int worstStart;
    private int turn;

    /// <param name="state">The contingency.</param>
    /// <param name="day">The starts.</param>
    /// <param name="weights">What counts until the repair; null for the critical kWh, with no time for switching.</param>
    /// <param name="hours">How long it lasts. Without weights that is rounded up to whole steps.</param>
    /// <param name="joining">When all starts may be solved as one.</param>
    /// <param name="system">What the dispatch works with, where that is not the smallest that will do.</param>
    public ContingencyEvaluator(
        PostContingencyState state,
        DayOfStarts day,
        ImpactWeights? weights,
        double hours,
        StartJoining joining = StartJoining.Never,
        ReducedSystem? system = null
    )
    {
        this.system = system ?? state.SystemFor(weights is null ? LoadScope.Critical : LoadScope.All);
        (State, Day, this.weights, timeline) = (state, day, weights, state.Intact.Timeline);
        steps = Math.Max(1, timeline.StepsCovering(hours));
        Screen = weights is null && system is null && day.Firsts.Count == 1 ? new(state, day, steps) : null;
        this.hours = weights is null ? steps * timeline.StepHours : hours;
        if (joining != StartJoining.Never && !(weights?.Customers > 0))
        {
            var couplesSteps = this.system.NeedsDispatch && CouplesSteps(this.system.Design);
            isJoint = !couplesSteps || joining == StartJoining.Always;
            IsPooled = isJoint && couplesSteps;
        }
    }

    public PostContingencyState State { get; }

    public DayOfStarts Day { get; }

    /// <summary>Bounds what each start sheds; null where that is not the critical kWh of a real day on the usual system.</summary>
    public DayScreen? Screen { get; }

    /// <summary>Whether its starts pool their initial states, so that it gives only a lower bound.</summary>
    public bool IsPooled { get; }

    /// <summary>What the starts lose beside <see cref="Evaluate"/>.</summary>
    public UnavoidableImpact Unavoidable => new(State, Day, SwitchingHours, hours);

    public OutageWindow Window => window ??= new(system.Design, Day.Firsts[0], Day.Count + steps - 1, Terms());

    private double SwitchingHours => weights is null ? 0 : State.SwitchingHours;

    /// <summary>What 1 in the window's objective is in the weighted impact.</summary>
    private double Unit => (Window.Loads as WeightedLoads)?.Unit ?? 1;

    /// <summary>
    /// Each start that sheds too much, or all of them together. The window holds its solution until the next is asked for.
    /// </summary>
    /// <param name="point">The design and its state.</param>
    /// <param name="fidelity">How exactly.</param>
    /// <param name="allowed">What a start may shed unremarked.</param>
    /// <param name="survived">Starts that need no solve. It takes those that pass.</param>
    public IEnumerable<LoadShed> Evaluate(OperatingPoint point, Fidelity fidelity, Func<double> allowed, SurvivedStarts? survived = null)
    {
        if (SwitchingHours >= hours || !system.NeedsDispatch)
        {
            yield break;
        }

        var (amount, worst, initial) = (0.0, 0.0, Remaining(point, fidelity));
        var known = isJoint ? null : survived;
        var (isFixed, isPassed) = (false, Screen?.Passes(point, fidelity.RelaxesLostUnit));
        bool IsOpen(int start) => known?.Contains(start) != true && isPassed?.Invoke(start, allowed()) != true;
        bool Passes(int from, int to)
        {
            List<int> open = [.. Enumerable.Range(from, to - from + 1).Where(IsOpen)];
            if (open.Count == 0)
            {
                return true;
            }

            if (!isFixed)
            {
                Window.FixDesign(point.Value);
                (Window.IsRough, isFixed) = (fidelity.IsRough, true);
            }

            var (span, enough) = (new OutageSpan(open[0], open[^1], steps), allowed());
            amount = fidelity.Commitment is { } effort
                ? Window.IntegerShortfall(span, initial, enough, effort)
                : Window.Shortfall(span, initial);
            if (known is not null && amount <= enough)
            {
                open.ForEach(known.Add);
            }

            return amount <= enough;
        }

        foreach (var span in Failures(fidelity, Passes))
        {
            (worst, worstStart) = amount > worst ? (amount, span.From) : (worst, worstStart);
            yield return new(span, Unit * amount, fidelity);
        }
    }

    /// <summary>The window's least objective from the first start, with fractions of generator sets.</summary>
    public double Solve(OperatingPoint point)
    {
        Window.FixDesign(point.Value);
        return Window.Shortfall(OutageSpan.Single(0, steps), Remaining(point, default));
    }

    /// <summary>
    /// While a finite shed is held, its tangent in the design and the pre-contingency state. The shed is convex in both, so the tangent
    /// is never above it. With whole sets or a lost unit that is not relaxed it is only a guess, which is fit for a back-off.
    /// </summary>
    /// <param name="shed">From <see cref="Evaluate"/>.</param>
    /// <param name="point">Where it was found.</param>
    /// <param name="period">The period whose steps are its starts.</param>
    public Linear Tangent(LoadShed shed, OperatingPoint point, Period period)
    {
        if (shed.Fidelity.Commitment is not null && Window.Period.Sets.Count > 0)
        {
            // An integer commitment has no duals, so those of saving fuel stand in.
            Window.RunShortOfFuel(shed.Span, Remaining(point, shed.Fidelity));
        }

        Linear Left(StateKey key, Linear state, int step) =>
            shed.Fidelity.RelaxesLostUnit
                ? State.MostShareLeft(key) * state[step]
                : state[step] - State.Lost(key, point.Initial(key, step)!.Value);
        Linear? Initial(StateKey key) =>
            period.PreContingencyStates.TryGetValue(key, out var state)
                ? Linear.Sum(shed.Span.Starts.Select(start => Left(key, state, Day.Place + start)))
                : null;
        return shed.Amount + (Unit * Window.FirstOrderChange(Initial));
    }

    /// <summary>What no design sheds more than, from the same starts.</summary>
    public double UpperBound(LoadShed shed)
    {
        if (Window.Loads is WeightedLoads weighted)
        {
            return Math.Max(weighted.Most, shed.Amount);
        }

        var (first, end) = (StepsOut(shed.Span.From).First, StepsOut(shed.Span.To).End);
        var kwh = Window.Loads.All.Sum(load =>
            Enumerable.Range(first, end - first).Sum(step => load.Kw[step] * Window.Period.Lengths[step])
        );
        return Math.Max(kwh, shed.Amount);
    }

    /// <summary>The load of a whole step at the end of an outage.</summary>
    public double LastStepKwh(LoadShed shed) =>
        Window.Loads.All.Sum(load => load.Kw[(shed.Span.End * Window.Period.Parts) - 1]) * timeline.StepHours;

    /// <summary>While a shed is held, its impact on each node. A network that cannot be run sheds all.</summary>
    public IEnumerable<(string Node, InterruptionImpact Impact)> Impacts(LoadShed shed) =>
        ((WeightedLoads)Window.Loads).Impacts(shed.IsFinite ? Window.Point : null, [.. shed.Span.Starts.Select(StepsOut)]);

    /// <summary>Frees the window's memory, until it is next asked for.</summary>
    public void Release() => window = null;

    /// <summary>Whether a step of an outage depends on those before it: through a store, a slow start or a tank.</summary>
    private static bool CouplesSteps(Design design) =>
        OutagePeriod
            .AssetsOf(design)
            .Any(asset =>
                asset.Technology is { Store: not null } or { Rules.StartMinutes: > 0 }
                || (asset.Technology.Burner is { Fuel: { } fuel } && design.Site.Fuels[fuel].OnSiteKwh is not null)
            );

    private OutageTerms Terms() =>
        new()
        {
            KeepsGrid = State.KeepsGrid,
            IsAtWeakest = weights is null,
            BeginMinutes = 60 * SwitchingHours,
            EarlyMinutes = Math.Max(0, (steps * timeline.StepMinutes) - (60 * hours)),
            Value = Day.Firsts.Count > 1 ? (series, step) => Day.At(series, step, timeline) : null,
            Loads = period =>
                weights is null
                    ? new CriticalLoads(period, Day.Count == 1 ? system.Loads : system.Merged)
                    : new WeightedLoads(period, State, weights, hours, StartsServed(period)),
            Pooled = IsPooled ? StartsServed : null,
        };

    private IEnumerable<OutageSpan> Failures(Fidelity fidelity, Func<int, int, bool> passes)
    {
        if (isJoint)
        {
            return passes(0, Day.Count - 1) ? [] : [new(0, Day.Count - 1, steps)];
        }

        var starts =
            fidelity.IsRough && weights is null
                ? FewStarts().Where(start => !passes(start, start))
                : batcher.Failures(Day.Count, passes, fidelity.SkipAfterFailure);
        return starts.Select(start => OutageSpan.Single(start, steps));
    }

    /// <summary>The start that shed most last time, and others in turn.</summary>
    private IEnumerable<int> FewStarts()
    {
        var (apart, first) = ((Day.Count + RoughStarts - 1) / RoughStarts, turn += 3);
        return Enumerable.Range(0, RoughStarts).Select(i => (first + (i * apart)) % Day.Count).Prepend(worstStart).Distinct().Order();
    }

    private InitialState Remaining(OperatingPoint point, Fidelity fidelity) => State.Remaining(point, Day, fidelity.RelaxesLostUnit);

    /// <summary>For each step of the window, how many starts one dispatch of it stands for.</summary>
    private double[] StartsServed(OutagePeriod period) =>
        period.Each(step => isJoint ? Enumerable.Range(0, Day.Count).Count(start => IsOut(period, start, step)) : 1);

    private bool IsOut(OutagePeriod period, int start, int step)
    {
        var since = (period.MinutesBefore(step) / 60) - (start * timeline.StepHours) + 1e-7;
        return since >= SwitchingHours && since < hours;
    }

    private (int First, int End) StepsOut(int start)
    {
        var period = Window.Period;
        var own = Enumerable.Range(start * period.Parts, steps * period.Parts).Where(step => IsOut(period, start, step)).ToList();
        return own.Count == 0 ? (0, 0) : (own[0], own[^1] + 1);
    }
}

/// <summary>What some starts shed, summed.</summary>
/// <param name="Span">The starts.</param>
/// <param name="Amount">In critical kWh or in the weighted impact; +∞ where the network cannot be run at all.</param>
/// <param name="Fidelity">How it was found.</param>
internal readonly record struct LoadShed(OutageSpan Span, double Amount, Fidelity Fidelity)
{
    public bool IsFinite => double.IsFinite(Amount);
}

/// <summary>When one solve may stand for all the starts of a day.</summary>
internal enum StartJoining
{
    Never,

    /// <summary>Where no step depends on another, so that it is exact.</summary>
    WhereExact,

    /// <summary>Elsewhere too, which gives a lower bound.</summary>
    Always,
}
