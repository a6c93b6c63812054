namespace Meshwatt.Optimization;

/// <summary>
/// The numerical tolerances that feasibility and bounds rest on. Unlike a tuning constant, a wrong one can make a result wrong.
/// </summary>
public static class Tolerance
{
    /// <summary>A value this small counts as 0, and a value this near an integer as that integer.</summary>
    public const double Zero = 1e-6;

    // Costs and curves.

    /// <summary>Costs that differ by less than this share are equal. It is also the smallest gap.</summary>
    internal const double RelativeCost = 1e-9;

    /// <summary>A relaxation this near to its bound has converged, even at a cost of 0.</summary>
    internal const double AbsoluteCost = 0.1 * Zero;

    /// <summary>HiGHS's absolute gap, inside the one that <see cref="SolveOptions.Cutoff"/> allows.</summary>
    internal const double MipGap = 0.5 * Zero;

    /// <summary>A solution's cost may differ by this share when it is summed in another order.</summary>
    internal const double RecomputedCost = 1e-8;

    /// <summary>A solution's relative error on a curve is the gap, but need not be less than this.</summary>
    internal const double FinestCurve = 1e-5;

    /// <summary>Nor may it be more than this.</summary>
    internal const double CoarsestCurve = 5e-3;

    // Coefficients and dual values.

    /// <summary>A smaller slope, activity or weight is rounding error, and is left out of a row.</summary>
    internal const double Coefficient = 1e-9;

    /// <summary>The same in a surrogate constraint, as a share of its largest coefficient.</summary>
    internal const double SurrogateCoefficient = 1e-8;

    /// <summary>HiGHS drops smaller coefficients, so this is below all that the engine keeps.</summary>
    internal const double SmallestMatrixValue = 1e-12;

    /// <summary>A smaller dual value or reduced cost is within the solvers' tolerance of 0.</summary>
    internal const double Dual = 1e-7;

    /// <summary>Dual values that agree to these decimals are equal, so that rounding errors do not order them.</summary>
    internal const int DualDigits = 6;

    /// <summary>
    /// In bound tightening the objective is scaled so that the steepest cut has this dual value, far above the solvers' tolerance.
    /// </summary>
    internal const double LeastDualOfSteepCut = 1e-3;

    // Derived bounds, which are loosened so that they cut off no solution.

    /// <summary>The error that a value from an LP may have.</summary>
    internal const double SolvedValue = 1e-4;

    /// <summary>And the share of itself that it may have beside that.</summary>
    internal const double SolvedValueShare = 1e-6;

    /// <summary>The same for a sum over many steps.</summary>
    internal const double LongSum = 1e-3;

    /// <summary>An objective cutoff is loosened by this share, so that the incumbent itself satisfies it.</summary>
    internal const double ObjectiveCutoff = 1e-7;

    /// <summary>The rounding error of a row's activity, as a share of its size.</summary>
    internal const double PropagationRounding = 1e-12;

    /// <summary>A larger M times the integrality tolerance would let a real amount through, so branching takes its place.</summary>
    internal const double LargestBigM = 1e8;

    // Solutions.

    /// <summary>Well inside the solvers' tolerance, so that either side of a threshold is feasible where it matters.</summary>
    internal const double ThresholdSide = 1e-9;

    /// <summary>The range of an integer is rounded inward only beyond this.</summary>
    internal const double IntegerRange = 1e-8;

    /// <summary>A row may be violated by this much before a shared variable must rise for it.</summary>
    internal const double CompletionSlack = 0.1 * Zero;

    /// <summary>In sensitivity analysis, a local copy this far from its shared variable has deviated.</summary>
    internal const double Deviation = 10 * Zero;

    /// <summary>A back-off that asks for a smaller move would be lost in the solvers' tolerance.</summary>
    internal const double BackOffMove = 100 * Zero;

    // The simplex method.

    /// <summary>A variable may pass its bound by this much.</summary>
    internal const double PrimalFeasibility = 1e-7;

    /// <summary>And by this share of the bound.</summary>
    internal const double BoundRounding = 1e-13;

    /// <summary>A reduced cost may be this far on the wrong side of 0.</summary>
    internal const double DualFeasibility = 1e-7;

    /// <summary>A smaller entry is never a pivot in a ratio test.</summary>
    internal const double LeastPivot = 1e-9;

    /// <summary>A pivot by its row and by its column must agree to this share, or the factors have decayed.</summary>
    internal const double PivotAgreement = 1e-6;

    /// <summary>A column with nothing larger left in the elimination depends on those before it.</summary>
    internal const double Singular = 1e-10;

    /// <summary>A smaller entry of a vector is rounding error.</summary>
    internal const double Drop = 1e-14;

    /// <summary>What the optimality certificate allows: a little more than the solvers allow themselves.</summary>
    internal const double Certificate = 3e-7;

    /// <summary>And this share of the terms of a sum, for its rounding errors.</summary>
    internal const double CertificateRounding = 1e-12;

    public static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) <= Zero;

    /// <summary>The value, or 0 if it counts as that.</summary>
    internal static double Snapped(double value) => Math.Abs(value) < Zero ? 0 : value;

    /// <summary>By how much a cut must be violated to be loaded into the master, given its block's cost.</summary>
    internal static double CutViolation(double cost) => 1e-7 * (1 + (0.01 * Math.Abs(cost)));

    /// <summary>
    /// Many updates of one factorisation can leave a row this far out, and more, while the solver takes it for satisfied.
    /// </summary>
    internal static double RowDrift(double activity) => 2e-5 + (1e-9 * Math.Abs(activity));

    /// <summary>By how much a local copy may miss its shared variable and still count as equal to it.</summary>
    internal static double CopyMismatch(double value) => Zero + (1e-10 * Math.Abs(value));

    /// <summary>
    /// A phase-one bound above this proves infeasibility: it is no rounding error of the master's cost or of its penalties.
    /// </summary>
    internal static double PhaseOneBound(double masterCost, double penaltyFactor) => Math.Max(0.5 * masterCost, 1e-3 * penaltyFactor);
}
