namespace Meshwatt.Optimization.Tuning;

/// <summary>
/// The penalties on deviations in elastic LPs. Any values give valid cuts; low ones give cuts that are accurate further out.
/// </summary>
internal static class PenaltyTuning
{
    /// <summary>The yardstick is a high cost in the blocks, but not the highest, which may be far above the rest.</summary>
    public const int CostPercentile = 90;

    /// <summary>A first penalty is this many times what a unit is worth, so that deviating seldom pays.</summary>
    public const double CostMultiple = 3;

    /// <summary>
    /// A tenth of a pipe or an engine is often all that a block wants, and at the first penalty it would pay for that instead of doing
    /// without.
    /// </summary>
    public const double IntegerMultiple = 10;

    /// <summary>A penalty that is still paid at convergence was too low. Each rise takes more rounds, so it is large.</summary>
    public const double Rise = 5;

    /// <summary>The same where a subproblem can profit without limit from deviating.</summary>
    public const double RiseWhenUnbounded = 10;

    /// <summary>A deviation that outlasts this multiple of the first penalty is forced by the constraints.</summary>
    public const double MostRise = 1e6;

    /// <summary>Steeper cuts would be beyond the solvers' arithmetic.</summary>
    public const double Highest = 1e10;

    /// <summary>An iterate that pays this share of its cost in penalties is not just a little short.</summary>
    public const double FarFromFeasible = 0.01;
}
