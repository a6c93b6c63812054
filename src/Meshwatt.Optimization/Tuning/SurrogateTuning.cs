namespace Meshwatt.Optimization.Tuning;

/// <summary>The search by surrogate constraints.</summary>
internal static class SurrogateTuning
{
    /// <summary>A gap that these leave goes to the monolithic solver.</summary>
    public const int MostRounds = 12;

    /// <summary>Coarse curves give valid surrogates too, and sooner.</summary>
    public const double FirstAccuracy = 0.05;

    /// <summary>For the same reason the first LP gets only these passes of separation.</summary>
    public const int FirstPasses = 6;

    /// <summary>The master's first gap leaves the rest for the full LP's higher cost. Later rounds divide it by their number.</summary>
    public const double MasterShareOfGap = 0.7;

    /// <summary>Leaves time to turn the master's integers into a solution.</summary>
    public const double MasterShareOfTime = 0.6;

    /// <summary>On so small a master these take HiGHS longer than the branching that they save.</summary>
    public static readonly IReadOnlyList<string> OptionsTurnedOff =
    [
        "mip_heuristic_run_rins",
        "mip_heuristic_run_rens",
        "mip_heuristic_run_root_reduced_cost",
        "mip_allow_restart",
    ];
}
