namespace Meshwatt.Optimization.Tuning;

/// <summary>The diving heuristic.</summary>
internal static class DiveTuning
{
    /// <summary>Each round fixes, penalises or backs off something; this stops a dive that does not end.</summary>
    public const int MostRounds = 200;

    /// <summary>A diving search starts no new dive after this many LPs for each integer. One dive takes about one for each.</summary>
    public const int SolvesPerInteger = 2;

    /// <summary>It goes on to this share of the gap, since a few more dives are far cheaper than a call of HiGHS.</summary>
    public const double AimedShareOfGap = 0.25;

    /// <summary>Shifts converge in a few passes or not at all, and new tangents then take over.</summary>
    public const int MostTangentShifts = 16;

    /// <summary>The median cost in a step is the yardstick for penalties on variables above their curves.</summary>
    public const int CostPercentile = 50;

    /// <summary>The first penalty is a small share of that, so that it distorts the solution no more than it must.</summary>
    public const double FirstPenaltyShare = 0.02;

    /// <summary>It rises geometrically until wasting stops paying.</summary>
    public const double PenaltyRise = 4;

    /// <summary>Waste that outlasts these rises is forced by the constraints, and the dive fails.</summary>
    public const int MostPenaltyRises = 12;
}
