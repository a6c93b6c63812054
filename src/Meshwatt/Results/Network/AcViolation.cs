namespace Meshwatt.Results;

/// <summary>A limit that the exact power flow breaks by more than <see cref="AcReport.Tolerance"/>.</summary>
/// <param name="Kind">Which limit.</param>
/// <param name="Step">The step of the dispatch's schedule.</param>
/// <param name="Name">The bus, branch or grid connection.</param>
/// <param name="Excess">
/// How far beyond the limit: per unit for voltages, a share of the rating for loadings, positions for controls, otherwise kW.
/// </param>
internal readonly record struct AcViolation(AcLimit Kind, int Step, string Name, double Excess);

/// <summary>A kind of limit that a power flow can break.</summary>
public enum AcLimit
{
    LowVoltage,
    HighVoltage,
    BranchLoading,
    GridLoading,
    GridImport,
    GridExport,

    /// <summary>The reference must give other power than planned, so the plan has the losses wrong.</summary>
    Imbalance,

    NoSolution,

    /// <summary>The plan has a tap or a switched shunt where its control would not leave it.</summary>
    Control,
}
