namespace Meshwatt.Optimization.Tuning;

/// <summary>The warm-started simplex method. A poor value costs time or a fall-back to HiGHS, since every optimum is certified.</summary>
internal static class SimplexTuning
{
    /// <summary>Costs or bounds are moved by about this share, since degeneracy would stall the method.</summary>
    public const double Perturbation = 5e-7;

    /// <summary>The dual and the primal method alternate, since each leaves a little for the other once its shifts are undone.</summary>
    public const int MostTurns = 12;

    /// <summary>Later turns do not perturb, since undoing that leaves work for yet another.</summary>
    public const int PerturbedTurns = 6;

    /// <summary>Nor does a turn after the first that has no more than these to remove.</summary>
    public const int FewInfeasibilities = 20;

    /// <summary>Reading the clock at every pivot would cost more than it is worth.</summary>
    public const int StepsBetweenClocks = 64;

    /// <summary>The dual ratio test avoids a pivot below this, and below this share of the largest, for stability.</summary>
    public const double FairPivot = 0.01;

    /// <summary>The share of a bound's tolerance that the primal ratio test may use, so that the variable stays well inside it.</summary>
    public const double HarrisShare = 0.5;

    /// <summary>Rounding errors add up over the updates of one factorisation.</summary>
    public const int MostUpdates = 400;

    /// <summary>
    /// What new factors and values cost for each matrix entry, in entries of a solve. Updates that have cost more are replaced.
    /// </summary>
    public const int RefactorisingWorkPerEntry = 10;

    /// <summary>So many entries of the elimination count as one matrix entry in that cost.</summary>
    public const int EliminationWorkDivisor = 4;

    /// <summary>A pivot is at least this share of the largest entry in its column, which trades sparsity for stability.</summary>
    public const double MarkowitzThreshold = 0.1;

    /// <summary>
    /// The pivot search stops after these rows and columns, since a full search costs more than the fill-in that it saves.
    /// </summary>
    public const int MarkowitzLines = 4;

    /// <summary>A crash basis is triangular but for entries below this share of the largest in their rows.</summary>
    public const double CrashThreshold = 0.2;

    /// <summary>Near an anchor, a superbasic variable moves for this share of its price. For nothing, it would go far to achieve little.</summary>
    public const double Friction = 0.1;

    /// <summary>And a variable leaves its tangent only for this many times the price, since it would then be above its curve.</summary>
    public const double TangentReluctance = 1e4;

    /// <summary>Room for fill-in after each row and column, so that few have to be moved.</summary>
    public const int SpareEntries = 3;
}
