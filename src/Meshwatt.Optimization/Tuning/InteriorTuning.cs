namespace Meshwatt.Optimization.Tuning;

/// <summary>The interior-point method and the search round it. Its values and costs are scaled, so that a typical one is 1.</summary>
internal static class InteriorTuning
{
    // Where it is used.

    /// <summary>With fewer rows and columns, rounds of the subproblems are as quick, and end at an exact vertex.</summary>
    public const long LeastSize = 20_000;

    /// <summary>The same for a problem with thresholds.</summary>
    public const long LeastSizeWithThresholds = 600_000;

    /// <summary>Larger factors would take more than 3 GB.</summary>
    public const long MostEntries = 100_000_000;

    /// <summary>Covers that widen a block's border by more than this cost more time than the nodes that they save.</summary>
    public const double MostGrowthByCovers = 1.6;

    /// <summary>Unless the steps times the square of the border are still below this, which takes about a second.</summary>
    public const double LittleWork = 2e7;

    /// <summary>With less time than this for each row and column, the root and its rounding may not be finished.</summary>
    public const double SecondsPerSize = 1e-5;

    // Scaling and the start.

    /// <summary>Loads and prices are typical at this percentile, since a start that is too large does less harm than one too small.</summary>
    public const int TypicalPercentile = 90;

    /// <summary>They are taken from about so many blocks.</summary>
    public const int BlocksForScales = 8;

    /// <summary>With nothing known, each value starts a typical one inside its bounds.</summary>
    public const double ColdSlack = 1;

    /// <summary>Its dual value is then somewhat below a high price.</summary>
    public const double ColdProduct = 0.3;

    /// <summary>From a similar solution, values start this far inside their bounds, which leaves them room to turn round.</summary>
    public const double WarmSlack = 0.2;

    /// <summary>The dual values of those that were on a bound are then about as in a cold start.</summary>
    public const double WarmProduct = 0.05;

    // Steps.

    /// <summary>Keeps the pivots of free columns and dependent rows from 0, and is far below the others.</summary>
    public const double Regularisation = 1e-8;

    /// <summary>No slack or dual value loses more than this share in a step. Nearer to 1, those that stop short take long to recover.</summary>
    public const double ShareToBoundary = 0.85;

    /// <summary>A step goes this far along its direction, even where some bounds block it sooner.</summary>
    public const double LongStep = 0.8;

    /// <summary>But no more than this many times as far as the first of them, so that a poor direction does little harm.</summary>
    public const double MostOvershoot = 30;

    /// <summary>Where it has not converged after these, the variables that stop short may be going round in circles.</summary>
    public const int PatientIterations = 45;

    /// <summary>The overshoot is then only this.</summary>
    public const double LateOvershoot = 6;

    /// <summary>Each step aims at no less than this share of the products.</summary>
    public const double LeastCentring = 0.1;

    /// <summary>And at no more than this, however short the predictor, since the step will be longer than that.</summary>
    public const double MostCentring = 0.4;

    /// <summary>After a step that was blocked sooner than this, the products fall less.</summary>
    public const double BlockedStep = 0.15;

    /// <summary>The first steps are always blocked, by the start.</summary>
    public const int FirstIterations = 3;

    /// <summary>A cone's value and dual value keep this share of their product along each of their axes, or they would jam.</summary>
    public const double LeastShareOfProduct = 0.2;

    // The end.

    /// <summary>A relaxation is solved to this share of the gap. Each halving takes about one more iteration.</summary>
    public const double ShareOfGap = 0.1;

    /// <summary>Beyond this the normal equations lose their accuracy, and the subproblems go on from the point.</summary>
    public const double FinestGap = 1e-5;

    /// <summary>Even under a wide gap, the point must show which columns are on their bounds.</summary>
    public const double WidestGap = 1e-3;

    /// <summary>The products stop at this share of what is allowed.</summary>
    public const double FinalShare = 0.5;

    /// <summary>The residuals of the rows at the end, which the purification removes.</summary>
    public const double PrimalError = 1e-6;

    /// <summary>Those of the dual values, which must be within the tolerance of a cut.</summary>
    public const double DualError = 1e-7;

    /// <summary>It usually takes 15 to 35.</summary>
    public const int MostIterations = 120;

    /// <summary>Products that have grown so many times over will not come down again.</summary>
    public const double Divergence = 1e3;

    /// <summary>A feasible problem's bound may pass its cost while the residuals are large, but not for longer than this.</summary>
    public const int MostBoundsAboveCost = 2;

    /// <summary>A warm start that is too far from the optimum is blocked sooner than this.</summary>
    public const double JammedStep = 0.015;

    /// <summary>After so many such steps in a row, a cold start is quicker.</summary>
    public const int MostJams = 3;

    /// <summary>A node that drops a needed purchase is first cut only so far that its cost should rise by this many times the gap that is left.</summary>
    public const double PruningMargin = 3;

    /// <summary>The penalties of an infeasible node soon take its bound past the cutoff.</summary>
    public const int RoundsForFailedNode = 6;

    // Lazy constraints.

    /// <summary>Each round of violated cones and rows takes another solve, so the subproblems take over after these.</summary>
    public const int MostRounds = 6;

    // From a point to a solution.

    /// <summary>An interior point is never on a bound. A size or a count within this share of its scale is taken to be there.</summary>
    public const double Negligible = 2e-3;

    /// <summary>The same for a state variable, whose blocks must make up the difference.</summary>
    public const double Snap = 5e-4;

    /// <summary>The same for a block's own columns and rows.</summary>
    public const double BasicShare = 3e-3;

    /// <summary>A column on its bound whose reduced cost is above this share of a typical price stays there, which makes the LP smaller.</summary>
    public const double SettlingShare = 0.02;

    /// <summary>A rounding that costs this share of the gap more than expected has a wrong step, which is worth finding.</summary>
    public const double SurpriseShareOfGap = 0.25;

    /// <summary>The next rounding then takes a dropped purchase to cost this many times as much.</summary>
    public const double Caution = 15;

    /// <summary>Where some steps fail together, so many times fewer are tried.</summary>
    public const int DiveShrink = 3;

    /// <summary>The quadratic model is seldom out by more than this factor on a small move.</summary>
    public const double DoubtFactor = 1.5;

    /// <summary>The curvature is read at this gap, where the barrier still smooths the cost over moves of the size that rounding makes.</summary>
    public const double CurvatureGap = 0.003;
}
