namespace Meshwatt.Optimization;

/// <summary>What a search is asked for, and when it must stop.</summary>
public sealed record SolveOptions(double Gap, Budget Budget)
{
    public int Threads { get; init; } = 1;

    /// <summary>
    /// Whether a good solution soon matters more than the gap. A decomposed search that has one then ends as
    /// <see cref="Termination.Stopped"/> after a counted amount of work, whatever the clock says.
    /// </summary>
    public bool IsBrief { get; init; }

    /// <summary>Cuts from earlier searches, to which this one adds its own.</summary>
    public CutCache? Cuts { get; init; }

    /// <summary>The rows and columns from which a decomposed search begins with the interior-point method.</summary>
    internal long LeastInteriorSize { get; init; } = Tuning.InteriorTuning.LeastSize;

    /// <summary>A gap in the objective's own units that is narrow enough too.</summary>
    public double AbsoluteGap { get; init; }

    /// <summary>
    /// For a small model of which only a good solution is wanted: a few dives come before HiGHS. The bound is then only an estimate.
    /// </summary>
    public bool DivesFirst { get; init; }

    /// <summary>Ends the search at its first solution.</summary>
    internal bool StopsAtFirstSolution { get; init; }

    /// <summary>
    /// False where only the solution is wanted. Nothing is then done for the bound alone, and back-offs stay in the model, so there is no
    /// bound.
    /// </summary>
    internal bool SeeksBound { get; init; } = true;

    /// <summary>Whether a gap that cuts cannot close goes to the monolithic solver, which may take all the time that is left.</summary>
    internal bool MayFinishMonolithically { get; init; } = true;

    /// <summary>Takes the best cost and the bound, either of which may be infinite.</summary>
    public Action<double, double>? Report { get; init; }

    /// <summary>The relative error that a solution may keep on an approximated curve.</summary>
    internal double Accuracy => Math.Clamp(Gap, Tolerance.FinestCurve, Tolerance.CoarsestCurve);

    /// <summary>The same for a point that only gives a bound or guides the search.</summary>
    internal double CoarseAccuracy =>
        Gap < Tuning.BendersTuning.LeastGapForCoarseCurves
            ? Accuracy
            : Math.Clamp(Tuning.BendersTuning.AccuracyPerGap * Gap, Accuracy, Tuning.BendersTuning.CoarsestAccuracy);

    /// <summary>A bound that reaches this value proves <paramref name="cost"/> to be within the gap.</summary>
    public double Cutoff(double cost)
    {
        var allowed = Math.Max(AbsoluteGap, Math.Max(Gap, Tolerance.RelativeCost) * Math.Abs(cost));
        return double.IsFinite(cost) ? cost - Math.Max(allowed, Tolerance.Zero) : cost;
    }
}
