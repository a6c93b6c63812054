namespace Meshwatt.Optimization.Tuning;

/// <summary>Column generation by subsystem.</summary>
internal static class DantzigWolfeTuning
{
    /// <summary>With up to these, a large subproblem leaves little to gain from the split.</summary>
    public const int FewSubproblems = 5;

    /// <summary>If one of so few has more rows than this, Benders is quicker.</summary>
    public const int MostRowsIfFew = 40_000;

    /// <summary>Column generation tails off, and Benders takes over a gap that is left.</summary>
    public const int MostRounds = 60;

    /// <summary>Each takes a dive in every subproblem.</summary>
    public const int MostRecoveryRounds = 8;

    /// <summary>What the master may keep from the bound; the rest is for the subproblems' integers.</summary>
    public const double RelaxationShareOfGap = 0.3;

    /// <summary>A smaller gap would be lost in the LPs' rounding errors.</summary>
    public const double LeastRelaxationGap = 1e-8;

    /// <summary>What a subproblem's own MIP may leave.</summary>
    public const double SubproblemShareOfGap = 0.25;

    /// <summary>The rest is kept for making a solution.</summary>
    public const double PricingShareOfTime = 0.7;

    /// <summary>A coupling constraint that is still violated had too low a penalty.</summary>
    public const double PenaltyRise = 3;

    /// <summary>One that is violated even at this multiple of its first penalty may be infeasible, which is then tested.</summary>
    public const double PenaltyBeforePhaseOne = 200;

    /// <summary>A capacity with no limit is held to this multiple of its scale, so that every price has an optimum.</summary>
    public const double ArtificialBound = 100;

    /// <summary>Prices that moved by less than this share would bring the same proposals.</summary>
    public const double SamePriceShare = 1e-3;

    /// <summary>A value that violates any limit, so that a lazy constraint shows all its rows.</summary>
    public const double FarOutside = 1e9;
}
