namespace Meshwatt.Optimization.Tuning;

/// <summary>Marginal costs, binding limits and break-even prices.</summary>
internal static class SensitivityTuning
{
    /// <summary>A variable is raised by this much, which picks the cost of more where that differs from the cost of less.</summary>
    public const double Increment = 1e-3;

    /// <summary>The same for an unused option, as a share of its scale: at 0 its dual value is degenerate.</summary>
    public const double FirstShareOfOption = 1e-3;

    /// <summary>
    /// What an increment earns, as a multiple of the largest cost or of its price, so that it is taken wherever it can be.
    /// </summary>
    public const double RewardMultiple = 100;

    /// <summary>A variable that rose by less could not be raised, and has no marginal cost.</summary>
    public const double LeastShareOfIncrement = 0.99;

    /// <summary>Nor has one that kept less of its reward, since the reward may have set its dual value.</summary>
    public const double LeastShareOfReward = 0.1;

    /// <summary>Fixing one side of a complementarity may violate another, so the rounds need an end.</summary>
    public const int MostComplementarityRounds = 20;

    /// <summary>A larger problem has its marginal costs found block by block, with the shared variables fixed.</summary>
    public const int MostJointRows = 60_000;

    /// <summary>The accuracy of curves where only the names of the binding limits are wanted.</summary>
    public const double DiagnosisAccuracy = 1e-3;

    /// <summary>A solution is only within its gap, so a value within this share of a limit counts as at it.</summary>
    public const double NearLimit = 1e-3;

    /// <summary>Results are differences of total costs, so those are solved to this share.</summary>
    public const double RelativeAccuracy = 1e-6;

    /// <summary>The solve for dual values is finer still, since they settle later than the cost.</summary>
    public const double RefinementForDuals = 0.1;

    /// <summary>A break-even share needs costs only to this share of the option's typical price.</summary>
    public const double AccuracyPerPrice = 1e-3;

    /// <summary>
    /// A rough pass over the blocks may take this much work for each row. A search takes about the same time for each row, and from the
    /// plan's basis a single site's pass is a small share of that. With losses or outages, a pass is a large share.
    /// </summary>
    public const long MostRoughWorkPerRow = 2_500;

    /// <summary>The rounds that follow it where one cut for each block is not enough.</summary>
    public const int LeastRoughRounds = 3;

    /// <summary>A model whose rounds take next to no time gets up to this many.</summary>
    public const int MostRoughRounds = 8;

    /// <summary>Benders rounds for one perturbed problem, which starts near its optimum.</summary>
    public const int RoundsPerSolve = 30;

    /// <summary>More for the unchanged problem, since every result is a difference from it.</summary>
    public const int RoundsForReference = 120;

    /// <summary>An option is never tried for less than this share of its price, since what is free may grow without end.</summary>
    public const double LeastPriceShare = 0.02;

    /// <summary>Dinkelbach's method converges superlinearly, so a few prices do.</summary>
    public const int MostPrices = 6;

    /// <summary>It stops once the share moves by less than half a per cent.</summary>
    public const double PriceShareAccuracy = 0.005;

    /// <summary>A saving is divided by what is spent on the option, which must be well above the accuracy of costs.</summary>
    public const double LeastSpendMultiple = 10;
}
