namespace Meshwatt.Optimization.Tuning;

/// <summary>The last pass, which tries a solution without each small purchase.</summary>
internal static class SmallPurchaseTuning
{
    /// <summary>A purchase is small while each of its amounts is below this share of its scale.</summary>
    public const double ShareOfScale = 0.05;

    /// <summary>Each try costs about as much as making a solution.</summary>
    public const int MostTries = 8;

    /// <summary>Benders rounds for the other sizes to adapt; few, since they start next to their optimum.</summary>
    public const int Rounds = 6;

    /// <summary>Those rounds use a tolerance so many times finer, since the purchase is often worth less than the usual one.</summary>
    public const double Refinement = 10;
}
