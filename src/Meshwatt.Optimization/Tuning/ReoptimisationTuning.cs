namespace Meshwatt.Optimization.Tuning;

/// <summary>The trust region and the cuts of a re-solve near a solution.</summary>
internal static class ReoptimisationTuning
{
    /// <summary>The first radius, as a share of each variable's scale, where the solution is already near the optimum.</summary>
    public const double RadiusFromSolution = 0.01;

    /// <summary>The same where an integer or a price has changed, and sizes must move.</summary>
    public const double RadiusAfterChange = 0.05;

    /// <summary>A step that saves this share of what was predicted shows the cuts to be accurate.</summary>
    public const double GoodRatio = 0.5;

    /// <summary>The radius then grows by this.</summary>
    public const double Growth = 2;

    /// <summary>After a step that costs more, it shrinks by this.</summary>
    public const double Shrink = 0.6;

    /// <summary>Keeps the steps from becoming too short to get anywhere in the rounds that there are.</summary>
    public const double LeastRadius = 0.002;

    /// <summary>A region with no feasible point takes only a master solve, and is widened faster.</summary>
    public const double GrowthWhenInfeasible = 4;

    /// <summary>A master that is infeasible at this radius is so at any.</summary>
    public const double MostRadius = 1e3;

    /// <summary>Penalties start higher than in a search, since one that is paid would show as a dual value.</summary>
    public const double PenaltyMultiple = 2;

    /// <summary>A deviation that outlasts these is forced by the constraints.</summary>
    public const int MostPenaltyRises = 6;

    /// <summary>Cuts pile up over many re-solves, so slack ones are dropped above this.</summary>
    public const int MostCutsPerBlock = 60;

    /// <summary>These stay even if slack, since they lie nearest to the next point.</summary>
    public const int NewestCutsPerBlock = 20;
}
