namespace Meshwatt.Optimization.Tuning;

/// <summary>The monolithic search, and the completion of solutions.</summary>
internal static class MipTuning
{
    /// <summary>HiGHS's solution is polished afterwards, which can cost a little.</summary>
    public const double HighsShareOfGap = 0.9;

    /// <summary>
    /// After these, a violated complementarity gets binaries in all its steps, since the violation is only moving between them.
    /// </summary>
    public const int SolvesBeforeEnforcingAllSteps = 3;

    /// <summary>Limiting and fixing rows replace one another, and so might never end.</summary>
    public const int MostReplacedBackOffs = 12;

    /// <summary>
    /// Secants take six solves for each variable, so they are for small models: this limits those variables times the rows.
    /// </summary>
    public const long MostSecantWork = 5_000_000;

    /// <summary>Each round of secants narrows the ranges for the next, so they need an end.</summary>
    public const int MostSecantRounds = 30;

    /// <summary>Each refused assignment makes up to two nodes for each integer, so their number needs an end.</summary>
    public const int MostNoGoodNodes = 200;

    /// <summary>
    /// Bound tightening takes an LP for each capacity, so it is only repeated for an incumbent that is this much cheaper.
    /// </summary>
    public const double SavingBeforeTightening = 0.05;

    /// <summary>Tightening, secants and the search with back-offs leave at least as much time to the search itself.</summary>
    public const double SideTaskShareOfTime = 0.5;

    /// <summary>Lazy constraints converge in a few dozen passes; this only stops one that does not.</summary>
    public const int MostSeparationPasses = 500;

    /// <summary>A pass carries a bound through at least one more row. Stopping early only leaves bounds looser.</summary>
    public const int PropagationPasses = 8;

    /// <summary>With the capacities' direction fixed at up to 1, the other variables need far more room to follow it.</summary>
    public const double RayLength = 1e6;

    /// <summary>Makes a capacity or peak that costs nothing take its least value.</summary>
    public const double TieBreakCost = 1e-6;

    /// <summary>Makes a minimum charge be met by its shortfall variable, where raising any other cost would do as well.</summary>
    public const double ShortfallDiscount = 0.01;
}
