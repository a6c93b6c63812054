namespace Meshwatt.Results;

/// <summary>
/// The site without the plan. <see cref="Cost"/> is null where there is no baseline, and the description then gives the reason.
/// </summary>
public sealed record BaselineReport
{
    internal BaselineReport(string description, Costs? cost, double? co2Kg, IReadOnlyList<PlannedSize> sizes, Accounts? accounts = null) =>
        (Description, Cost, Co2Kg, Sizes, Accounts) = (description, cost, co2Kg, sizes, accounts);

    public string Description { get; internal init; }

    public Costs? Cost { get; internal init; }

    public double? Co2Kg { get; internal init; }

    public IReadOnlyList<PlannedSize> Sizes { get; internal init; }

    public Accounts? Accounts { get; internal init; }

    public EnergyTotals? Energy { get; internal init; }

    public Supply? Supply { get; internal init; }
}
