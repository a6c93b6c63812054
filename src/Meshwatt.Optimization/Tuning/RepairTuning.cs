namespace Meshwatt.Optimization.Tuning;

/// <summary>How an iterate is made into a feasible solution.</summary>
internal static class RepairTuning
{
    /// <summary>Each attempt moves the shared values to what the blocks took. Blocks that still disagree are then solved jointly.</summary>
    public const int Attempts = 8;

    /// <summary>Overshooting what the blocks took ends a run of ever smaller steps.</summary>
    public const double OvershootPerAttempt = 0.25;

    /// <summary>Makes it dearer for the next block to take back a value that was moved for another.</summary>
    public const double PenaltyRise = 4;

    /// <summary>An allocation is not moved, so only its penalty can end the deviation.</summary>
    public const double AllocationPenaltyRise = 30;

    /// <summary>A little more of a lumpy capacity costs a whole unit, so deviating from it must be far dearer.</summary>
    public const double LumpyPenaltyMultiple = 30;

    /// <summary>Blocks that take less than this share of a unit can probably do without it.</summary>
    public const double SmallExcess = 0.02;

    /// <summary>How often such an excess is refused, with that multiple again, before the unit is bought.</summary>
    public const int Refusals = 2;

    /// <summary>A unit that costs less than this share of the gap is simply bought.</summary>
    public const double NegligibleShareOfGap = 0.1;

    /// <summary>Where a sum's dual value leaves a block indifferent, this holds it to its term in the iterate.</summary>
    public const double TieBreakShareOfPenalty = 1e-3;

    /// <summary>What the blocks' own integers may lose; the rest is for the relaxation and the master's integers.</summary>
    public const double BlockShareOfGap = 0.25;

    /// <summary>A cheap block may lose as much as a mean one, but one that costs next to nothing still needs a finite gap.</summary>
    public const double MostBlockGapMultiple = 20;

    /// <summary>One block's MIP must leave time for the others.</summary>
    public const double BlockShareOfTime = 0.1;

    /// <summary>The first attempts fix the state variables by a forward pass, which is quick but not the cheapest.</summary>
    public const int ForwardPassAttempts = 4;

    /// <summary>Fewer blocks are cheap enough to reconcile without it.</summary>
    public const int LeastBlocksForForwardPass = 30;

    /// <summary>A smaller gap has no room for what it loses.</summary>
    public const double LeastGapForForwardPass = 5e-4;

    /// <summary>The horizon is cyclic, so a deviation may come round again.</summary>
    public const int ForwardPassLaps = 3;

    /// <summary>A block must start from the state that it is given, and deviate at its end instead.</summary>
    public const double IncomingStatePenaltyMultiple = 300;

    /// <summary>A larger joint model takes longer than going on with the search.</summary>
    public const int MostJointRows = 150_000;

    /// <summary>Where a limit can be backed off from, that is the quicker remedy.</summary>
    public const int MostJointRowsWithBackOff = 15_000;

    /// <summary>
    /// A block with no solution even where it may deviate from every shared variable has little to gain from its neighbours.
    /// </summary>
    public const int MostJointRowsIfStuck = 3_000;

    /// <summary>The neighbourhood grows geometrically, so that the failed solves cost less than the last.</summary>
    public const int NeighbourhoodGrowth = 3;

    /// <summary>The joint solve is only after a feasible solution.</summary>
    public const double LeastJointGap = 1e-4;

    /// <summary>Leaves as much time to the search.</summary>
    public const double JointShareOfTime = 0.5;

    /// <summary>A minute or a few of the subproblems' work. A shorter search is not worth interrupting.</summary>
    public const double WorkBeforePeriodicRepair = 6e10;

    /// <summary>Keeps periodic repairs a small share of a long search.</summary>
    public const double WorkGrowthBetweenRepairs = 2;

    /// <summary>
    /// The shares of the time that are left when an iterate is repaired whatever the work, so that a stopped search has a solution.
    /// </summary>
    public static readonly IReadOnlyList<double> TimeLeftAtRepairs = [0.4, 0.15];

    /// <summary>A periodic repair costs several rounds, so the iterate must beat the incumbent by this share.</summary>
    public const double WorthRepairing = 0.02;
}
