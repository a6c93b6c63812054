namespace Meshwatt.Results;

/// <summary>The site without the plan. <paramref name="Cost"/> is null where there is no baseline, and the description then gives the reason.</summary>
internal sealed record BaselineReport(
    string Description,
    Costs? Cost,
    double? Co2Kg,
    IReadOnlyList<PlannedSize> Sizes,
    Accounts? Accounts = null
)
{
    public EnergyTotals? Energy { get; init; }

    public Supply? Supply { get; init; }
}
