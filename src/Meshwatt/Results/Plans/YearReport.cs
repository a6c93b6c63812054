namespace Meshwatt.Results;

/// <summary>A design over every step of the horizon. Only the replay of given days differs from the plan's own figures.</summary>
public sealed record YearReport
{
    internal YearReport(double cost, double unservedKwh, double co2Kg, IReadOnlyList<string> addedDays, AcReport ac) =>
        (Cost, UnservedKwh, Co2Kg, AddedDays, Ac) = (cost, unservedKwh, co2Kg, addedDays, ac);

    /// <summary>The yearly total, capital included.</summary>
    public double Cost { get; internal init; }

    /// <summary>All load that is not served, priced or not.</summary>
    public double UnservedKwh { get; internal init; }

    /// <summary>The year's emissions.</summary>
    public double Co2Kg { get; internal init; }

    /// <summary>In a screening, the dates that failed and were added to the sample.</summary>
    public IReadOnlyList<string> AddedDays { get; internal init; }

    /// <summary>The exact power flow of that run.</summary>
    public AcReport Ac { get; internal init; }
}
