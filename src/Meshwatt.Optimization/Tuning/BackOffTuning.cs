namespace Meshwatt.Optimization.Tuning;

/// <summary>Tightening limits so that a repair has room.</summary>
internal static class BackOffTuning
{
    /// <summary>Each takes a Benders run and a repair.</summary>
    public const int Attempts = 4;

    /// <summary>The first back-off costs the relaxation's tolerance, and each further one this many times more.</summary>
    public const double Growth = 3;

    /// <summary>Benders rounds for one back-off, from an iterate that is near.</summary>
    public const int Rounds = 12;

    /// <summary>An iterate that pays more than this share of its cost in penalties is not just short of room.</summary>
    public const double MostPenaltyShare = 0.02;

    /// <summary>A slack's unit is not known, so the search for its size starts at this many times the cost that it may add.</summary>
    public const double MostPerCost = 100;

    /// <summary>It halves that down to this, below which the limit is too dear to back off from.</summary>
    public const double LeastPerCost = 1e-4;
}
