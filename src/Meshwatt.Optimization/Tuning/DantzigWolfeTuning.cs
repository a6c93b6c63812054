namespace Meshwatt.Optimization.Tuning;

/// <summary>Column generation by subsystem.</summary>
internal static class DantzigWolfeTuning
{
    /// <summary>Up to this many rows, a subproblem is solved sooner as one programme than by its blocks.</summary>
    public const int MostMonolithicRows = 3_000;

    /// <summary>Column generation tails off, and Benders takes over a gap that is left.</summary>
    public const int MostRounds = 60;

    /// <summary>A round is poor if its prices point another way, and it leaves more than this share of the gap.</summary>
    public const double GapLeftByRound = 0.7;

    /// <summary>After so many of those, Benders takes over at once.</summary>
    public const int MostPoorRounds = 3;

    /// <summary>What the subproblems may leave together, if each is solved.</summary>
    public const double SolvedShareOfGap = 0.6;

    /// <summary>What may be left beside that by those which are not solved again. The rest is for making a solution.</summary>
    public const double UnsolvedShareOfGap = 0.3;

    /// <summary>What a subsystem that mixes proposals may leave of its own cost, when it is made a solution.</summary>
    public const double RecoveryShareOfGap = 0.5;

    /// <summary>Where the master is within the gap and its solution is not, it aims at this share of the gap that it has.</summary>
    public const double ShareOfGapAfterMiss = 0.5;

    /// <summary>Once it aims at less than this share of the gap, what is left lies in the coupling, which prices cannot close.</summary>
    public const double LeastShareOfGap = 0.05;

    /// <summary>A second solve at the same prices that leaves more than this share of a subproblem's gap is the last.</summary>
    public const double GapLeftByProgress = 0.9;

    /// <summary>A subproblem may take this many times an even share of the time, since most need far less.</summary>
    public const double EvenSharesOfTime = 2;

    /// <summary>The rest is kept for making a solution.</summary>
    public const double MostShareOfTime = 0.8;

    /// <summary>A coupling constraint that is still violated had too low a penalty.</summary>
    public const double PenaltyRise = 3;

    /// <summary>Prices far above the final ones bring proposals of little use.</summary>
    public const double MostFirstPenaltyRise = 30;

    /// <summary>One that is violated even at this multiple of its first penalty may be infeasible, which is then tested.</summary>
    public const double PenaltyBeforePhaseOne = 500;

    /// <summary>In that test the subproblems may leave this share of the violation's cost, of which half has to be proved.</summary>
    public const double PhaseOneShareOfViolation = 0.25;

    /// <summary>At prices that pay for any capacity, one with no limit is held to this multiple of its scale.</summary>
    public const double ArtificialBound = 100;
}
