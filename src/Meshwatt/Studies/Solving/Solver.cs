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

    private readonly CutCache cuts = new();

    public PlanOptions Options => options;

    public Budget Budget { get; } = new((1 - FinishingShare) * options.TimeLimit.TotalSeconds, cancellation);

    /// <summary>What ended a search that was stopped.</summary>
    public StopReason Interruption => Budget.IsCancelled ? StopReason.Cancelled : StopReason.TimeLimit;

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
        model.Problem.Shared.Offset = settings.Commitment is { IsPart: true } ? 0 : model.Problem.Shared.Offset;
        var outcome = model.Solve(OptionsFor(stage, [settings], Interruptions.SearchGap(site, gap ?? options.Gap), budget));
        var readout = Readout.Of(model, outcome);
        var isFinal = IsMoney(settings) && !settings.Omits(Omissions.Interruptions) && settings.Commitment is null or { IsRelaxed: false };
        return new(model, outcome, readout is not null && isFinal ? Interruptions.Reprice(site, readout, options.Threads) : readout);
    }

    /// <summary>The share of the study's remaining time that is left to a part of it.</summary>
    public double ShareOf(Budget part) => part.SecondsLeft / Budget.SecondsLeft is >= 0 and <= 1 and var left ? left : 1;

    public void Report(string stage, double cost, double bound) =>
        progress?.Report(
            new(stage, double.IsFinite(cost) ? cost : null, double.IsFinite(bound) ? bound : null, GapOf(cost, bound), Budget.Elapsed)
        );

    /// <summary>For a search of the models that have these settings. It reports no bound where they are stricter than the case.</summary>
    public SolveOptions OptionsFor(string stage, IReadOnlyList<ModelSettings> settings, double gap, Budget budget)
    {
        var isTightened = settings.Any(each => each.GoalTightening.Count > 0);
        return new(gap, budget)
        {
            Threads = options.Threads,
            Cuts = (settings.Count == 1 ? options.Cuts : null) ?? (settings[0].KeepsCuts ? cuts : null),
            IsStartRough = settings[0].WarmStart.IsRough,
            Report =
                progress is not null && IsMoney(settings[0])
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
    public NoPlanException NoPlan(
        Termination ending,
        string what = "plan",
        string quicker = "plan on fewer days with time.days: typical"
    ) =>
        new(
            NoPlanReason.Stopped,
            Budget.IsCancelled ? $"The search was cancelled before it had found a {what}."
                : ending == Termination.Stopped ? $"No {what} was found within the time limit. Raise --time-limit, or {quicker}."
                : $"No {what} was found, though none is proved impossible, and more time would not help. "
                    + "Price shortfalls with lost_load_per_kwh, or offer more equipment."
        );

    private static bool IsMoney(ModelSettings settings) =>
        settings is { Objective.CountsCosts: true, Penalties.UnservedKwh: null, Commitment: null or { IsPart: false } };
}
