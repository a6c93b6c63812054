namespace Meshwatt.Domain;

/// <summary>What binds each unit from one step to the next, and what running costs it.</summary>
internal sealed record UnitRules
{
    /// <summary>The key of <see cref="MaxHoursPerYear"/> among a technology's relaxations.</summary>
    public const string MaxHoursKey = "max_hours_per_year";

    public double MinLoad { get; init; }

    public double StartCost { get; init; }

    public double StopCost { get; init; }

    public double CostPerRunningHour { get; init; }

    public double MinUpHours { get; init; }

    public double MinDownHours { get; init; }

    public double? RampPerHour { get; init; }

    public double? MaxHoursPerYear { get; init; }

    /// <summary>The power and heat that one running unit can give together; null where they are not tied so.</summary>
    public OperatingRegion? Region { get; init; }

    /// <summary>Whether they may run only while the grid is out.</summary>
    public bool EmergencyOnly { get; init; }

    /// <summary>How long an idle unit needs before it can take up load in an outage.</summary>
    public double StartMinutes { get; init; }

    /// <summary>Whether any of them needs the number of running units, and not only their kW.</summary>
    public bool CountsUnits =>
        StartCost + StopCost + CostPerRunningHour + MinUpHours + MinDownHours > 0
        || MaxHoursPerYear is not null
        || (RampPerHour is not null && MinLoad > 0);
}
