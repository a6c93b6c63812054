namespace Meshwatt.Optimization.Tuning;

/// <summary>Which solver takes an LP, and for how long.</summary>
internal static class LpTuning
{
    /// <summary>From no basis, a larger LP is solved sooner with HiGHS's presolve.</summary>
    public const int MostColdRows = 3_000;

    /// <summary>A warm start may take one pivot for each row and column, and these for tiny LPs, before HiGHS takes over.</summary>
    public const int SpareSteps = 200;

    /// <summary>Near an anchor a twentieth of a pivot for each row is usual, so after this many there is no feasible point near.</summary>
    public const double AnchoredStepsPerRow = 0.3;

    /// <summary>And these, since among the shared rows most are near a bound.</summary>
    public const int SpareAnchoredSteps = 1_500;

    /// <summary>Iterations for each row and column in a solve whose answer the caller can do without.</summary>
    public const int BriefIterations = 3;

    /// <summary>An LP that takes more for each row and column is cycling.</summary>
    public const int MostIterations = 50;

    /// <summary>Added to the rows and columns in those limits, so that a tiny LP has some room.</summary>
    public const long SpareSize = 100;

    /// <summary>In the count of work, loading and factorising an LP weighs as much as these iterations.</summary>
    public const long SetUpIterations = 30;

    /// <summary>On a larger LP HiGHS can go for minutes without looking at the clock, so it runs on a thread that can be left.</summary>
    public const int PromptLpRows = 5_000;

    /// <summary>The same for a MIP, whose presolve and heuristics make no callbacks.</summary>
    public const int PromptMipRows = 1_000;

    /// <summary>How often that thread is looked at; small beside the shortest grace.</summary>
    public const int PollMilliseconds = 50;

    /// <summary>Keeps HiGHS's time limit above the time that it has already used.</summary>
    public const double LeastSeconds = 0.01;
}
