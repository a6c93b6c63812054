using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Demand;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Reliability;
using Meshwatt.Studies.Search;

namespace Meshwatt.Studies.Solving;

/// <summary>A study's options and its one clock. It builds and solves the model of any one site and schedule under them.</summary>
internal sealed class Solver(PlanOptions options, IProgress<PlanProgress>? progress, CancellationToken cancellation)
{
    /// <summary>Kept back from the time limit for the checks and the result.</summary>
    private const double FinishingShare = 0.01;

    /// <summary>Less is a solver's rounding, however large a share it is of a cost that nets to nothing.</summary>
    private const double LeastMoney = 1e-3;

    private Solver(Solver whole, PlanOptions options)
        : this(options, null, default) => (Budget, Reporter, Cuts) = (whole.Budget, whole.Reporter, whole.Cuts);

    public PlanOptions Options => options;

    public Budget Budget { get; private init; } = new((1 - FinishingShare) * options.TimeLimit.TotalSeconds, cancellation);

    /// <summary>What ended a search that was stopped.</summary>
    public StopReason Interruption => Budget.IsCancelled ? StopReason.Cancelled : StopReason.TimeLimit;

    private Action<PlanProgress>? Reporter { get; init; } = progress is null ? null : progress.Report;

    private string FewerDays => options.SampleOnly ? "plan on a CSV file of days alone" : "screen the case with --sample-only";

    private CutCache Cuts { get; } = new();

    /// <summary>By how much of the cost another plan may be cheaper. The audit fails a bound that is above the cost.</summary>
    public static double? GapOf(double cost, double bound) =>
        !double.IsFinite(cost - bound) ? null
        : cost - bound <= LeastMoney ? 0
        : (cost - bound) / Math.Max(Math.Abs(cost), Tolerance.Zero);

    /// <param name="stage">What is being solved, for the progress report.</param>
    /// <param name="site">The case.</param>
    /// <param name="schedule">The steps.</param>
    /// <param name="share">The share of the remaining time that it may take.</param>
    /// <param name="settings">Which question to answer; by default the plan.</param>
    /// <param name="gap">The gap, where it is not the study's.</param>
    public Solved Solve(string stage, Site site, Schedule schedule, double share, ModelSettings? settings = null, double? gap = null)
    {
        settings ??= new();
        if (settings.Commitment is null && UnitCommitment.IsNeeded(site))
        {
            return new UnitCommitment(this, stage, site, schedule, settings, gap ?? options.Gap, share).Solve();
        }

        var budget = Budget.Part(share);
        Report(stage, double.NaN, double.NaN);

        // The whole method is asked for to check a plan, not the year that follows it.
        var method =
            settings.Commitment is { IsExact: true } ? SolveMethod.Whole
            : settings.FixedSizes is null ? options.Method
            : SolveMethod.Auto;
        var ready = Thermostats.FindWaysBack(site, schedule, settings, new(0, budget) { Threads = options.Threads });
        var model = new SiteModel(site, schedule, method, ready, budget: budget);
        var outcome = model.Solve(OptionsFor(stage, [settings], Interruptions.SearchGap(site, gap ?? options.Gap), budget));
        var readout = Readout.Of(model, outcome);
        var isFinal = IsMoney(settings) && !settings.Omits(Omissions.Interruptions) && settings.Commitment is null or { IsRelaxed: false };
        return new(model, outcome, readout is not null && isFinal ? Interruptions.Reprice(site, readout, options.Threads) : readout);
    }

    /// <summary>The same clock, under other options.</summary>
    public Solver With(Func<PlanOptions, PlanOptions> change) => new(this, change(options));

    /// <summary>The same, with each report of progress passed through a function.</summary>
    public Solver Reporting(Func<PlanProgress, PlanProgress> change)
    {
        void Pass(PlanProgress now)
        {
            var changed = change(now);
            Reporter?.Invoke(changed);
        }

        return new(this, options) { Reporter = Pass };
    }

    /// <inheritdoc cref="Budget.Until"/>
    public Solver Until(Func<bool> condition) => new(this, options) { Budget = Budget.Until(condition) };

    /// <summary>For work that must follow a cancellation: so many seconds more, within the time limit.</summary>
    public Solver Overtime(double seconds)
    {
        var uncancelled = new Solver(this, options) { Budget = new(Math.Min(seconds, Budget.SecondsLeft)) };
        return uncancelled.Reporting(now => now with { Elapsed = Budget.Elapsed });
    }

    /// <summary>Does independent pieces of work, which share the threads.</summary>
    public T[] SideBySide<T>(int count, Func<Solver, int, T> work)
    {
        var lanes = LanesFor(count);
        var part = With(whole => whole with { Threads = whole.Threads / lanes, Cuts = lanes == 1 ? whole.Cuts : null });
        return Workers.Map(count, lanes, index => work(part, index));
    }

    /// <summary>The same for two, of which only the first may use the cuts of the run before.</summary>
    public (TFirst First, TSecond Second) Both<TFirst, TSecond>(Func<Solver, TFirst> first, Func<Solver, TSecond> second)
    {
        var (one, other) = (default(TFirst)!, default(TSecond)!);
        var half = With(whole => whole with { Threads = whole.Threads / LanesFor(2) });
        Action[] work = [() => one = first(half), () => other = second(half.With(own => own with { Cuts = null }))];
        Workers.Each(work, LanesFor(2), piece => piece());
        return (one, other);
    }

    /// <summary>The share of the remaining time for one of the pieces of <see cref="SideBySide"/>, which leaves the later ones as much.</summary>
    public double FairShare(int index, int count) => 1 / Math.Ceiling((double)(count - index) / LanesFor(count));

    /// <summary>The share of the study's remaining time that is left to a part of it.</summary>
    public double ShareOf(Budget part) => part.SecondsLeft / Budget.SecondsLeft is >= 0 and <= 1 and var left ? left : 1;

    public void Report(string stage, double cost, double bound) =>
        Reporter?.Invoke(
            new(stage, double.IsFinite(cost) ? cost : null, double.IsFinite(bound) ? bound : null, GapOf(cost, bound), Budget.Elapsed)
        );

    /// <summary>For a search of the models that have these settings. It reports no bound where they are stricter than the case.</summary>
    public SolveOptions OptionsFor(string stage, IReadOnlyList<ModelSettings> settings, double gap, Budget budget)
    {
        var isTightened = settings.Any(each => each.GoalTightening.Count > 0);
        return new(gap, budget)
        {
            Threads = options.Threads,
            Cuts = (settings.Count == 1 ? options.Cuts : null) ?? (settings[0].KeepsCuts ? Cuts : null),
            IsBrief = settings[0].IsBrief,
            Report =
                Reporter is not null && IsMoney(settings[0]) && settings[0].Commitment is not { IsTrial: true }
                    ? (cost, bound) => Report(stage, cost, isTightened ? double.NaN : bound)
                    : null,
        };
    }

    /// <summary>
    /// What a search proves about a plan that costs <paramref name="cost"/>, which may be more than the search itself counted.
    /// </summary>
    public Proof ProofOf(Termination ending, double bound, double cost, SolveMethod method)
    {
        var isOptimal = GapOf(cost, bound) <= options.Gap + Tolerance.Zero;
        var stop =
            isOptimal ? StopReason.GapReached
            : ending == Termination.Stopped ? Interruption
            : StopReason.Exhausted;
        return new(isOptimal, double.IsNegativeInfinity(bound) ? null : bound, GapOf(cost, bound), ResultFormat.Word(method), stop);
    }

    /// <summary>Says truly why a search that proved nothing has no answer.</summary>
    /// <param name="ending">How it ended.</param>
    /// <param name="what">What it looked for.</param>
    /// <param name="quicker">A way to make the search shorter.</param>
    public NoPlanException NoPlan(Termination ending, string what = "plan", string? quicker = null) =>
        new(
            NoPlanReason.Stopped,
            Budget.IsCancelled ? $"The search was cancelled before it had found a {what}."
                : ending == Termination.Stopped
                    ? $"No {what} was found within the time limit. Raise --time-limit, or {quicker ?? FewerDays}."
                : $"No {what} was found, though none is proved impossible, and more time would not help. "
                    + "Price shortfalls with lost_load_per_kwh, or offer more equipment."
        );

    public static bool IsMoney(ModelSettings settings) => settings is { Objective.CountsCosts: true, Penalties.UnservedKwh: null };

    private int LanesFor(int count) => Math.Clamp(count, 1, options.Threads);
}
