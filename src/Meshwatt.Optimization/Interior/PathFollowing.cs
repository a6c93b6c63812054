using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Interior;

/// <summary>
/// Mehrotra's predictor-corrector method, with long steps. Among a million bounds a few always block the way, so a step goes well past
/// those, and only they stop short. The next steps remove the residuals that this leaves.
/// </summary>
/// <param name="system">The iterate.</param>
/// <param name="offset">The cost that it leaves out.</param>
/// <param name="costUnit">The cost that counts as 1 in it.</param>
/// <param name="decisions">The shared columns whose curvature is wanted.</param>
internal sealed class PathFollowing(NewtonSystem system, double offset, double costUnit, IReadOnlyList<int> decisions)
{
    private double leastProducts = double.PositiveInfinity;
    private int boundsAboveCost;
    private int jams;

    public int Iterations { get; private set; }

    /// <summary>Whether it started from another solution, so that a cold start may do better where it jams.</summary>
    public bool IsWarm { get; init; }

    /// <summary>Whether the bound has gone far above the cost, as the dual values of an infeasible problem take it.</summary>
    public bool SeemsInfeasible => boundsAboveCost > 0;

    /// <summary>That of the decisions, once a run has ended well.</summary>
    public double[][]? InverseHessian { get; private set; }

    /// <summary>
    /// Iterates until the cost is within a share of itself of the bound, or the bound reaches the cutoff. Null where neither comes about.
    /// </summary>
    public (double Cost, double Bound)? Run(double tolerance, double cutoff, Budget budget)
    {
        StepLengths? reach = null;
        for (; Iterations < InteriorTuning.MostIterations && !budget.IsSpent; Iterations++)
        {
            var now = system.Advance(reach?.Map(Lengthened));
            var (cost, bound) = (offset + (costUnit * now.Cost), offset + (costUnit * now.Bound));
            var allowed = tolerance * Math.Max(Math.Abs(cost), costUnit);
            var isConverged = now.PrimalError <= InteriorTuning.PrimalError && cost - bound <= allowed;
            var isDone = now.DualError <= InteriorTuning.DualError && (isConverged || bound >= cutoff);
            if (isDone || Math.Max(cost - bound, costUnit * now.Products) <= InteriorTuning.CurvatureGap * Math.Abs(cost))
            {
                InverseHessian ??= system.InverseHessian(decisions);
            }

            if (isDone)
            {
                return (cost, bound);
            }

            if (HasDiverged(now, cost, bound) || IsJammed(reach))
            {
                return null;
            }

            // Near its target the products stand still, so that the residuals vanish. A cutoff far below the cost is an easier target.
            var target = InteriorTuning.FinalShare * Math.Max(allowed, InteriorTuning.FinalShare * (cost - cutoff)) / costUnit;
            var products = Math.Min(now.Products, Math.Max(target, Centring(system.Predict(), now, reach) * now.Products));
            reach = system.Correct(products / Math.Max(1, now.Pairs)).Steps(InteriorTuning.ShareToBoundary);
        }

        return null;
    }

    private double Lengthened(double reach)
    {
        var overshoot = Iterations < InteriorTuning.PatientIterations ? InteriorTuning.MostOvershoot : InteriorTuning.LateOvershoot;
        return Math.Max(reach, Math.Min(InteriorTuning.LongStep, overshoot * reach));
    }

    private bool IsJammed(StepLengths? last)
    {
        jams = last is var (primal, dual) && Math.Max(primal, dual) < InteriorTuning.JammedStep ? jams + 1 : 0;
        return IsWarm && jams >= InteriorTuning.MostJams;
    }

    private bool HasDiverged(Progress now, double cost, double bound)
    {
        leastProducts = Math.Min(leastProducts, now.Products);
        boundsAboveCost = bound - cost > Math.Max(Math.Abs(cost), costUnit) ? boundsAboveCost + 1 : 0;
        return boundsAboveCost > InteriorTuning.MostBoundsAboveCost
            || now.Products > InteriorTuning.Divergence * leastProducts
            || !double.IsFinite(cost + bound);
    }

    /// <summary>The share of the products to aim at. It is near 1 while the last step was blocked, so that the residuals can catch up.</summary>
    private double Centring(Reach predictor, Progress now, StepLengths? last)
    {
        var left = Math.Max(0, 1 + (predictor.ChangeAt(predictor.Steps(1)) / now.Products));
        var usual = Math.Clamp(left * left * left, InteriorTuning.LeastCentring, InteriorTuning.MostCentring);
        return last is var (primal, dual) && Iterations >= InteriorTuning.FirstIterations
            ? Math.Max(usual, 1 - (Math.Sqrt(primal * dual) / InteriorTuning.BlockedStep))
            : usual;
    }
}
