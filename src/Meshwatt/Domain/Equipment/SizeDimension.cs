namespace Meshwatt.Domain;

/// <summary>One way in which equipment is sized, with what each kW or kWh of it costs.</summary>
/// <param name="Measure"><c>kW</c> or <c>kWh</c>.</param>
/// <param name="Cost">Capital for each one that is bought.</param>
/// <param name="Rebate">The grant for each one that is bought.</param>
/// <param name="Upkeep">Paid each year for each one that is installed.</param>
/// <param name="Unit">The size of the whole units in which it is bought; null for any size.</param>
/// <param name="Minimum">The least that is bought, if any is.</param>
public readonly record struct SizeDimension(string Measure, double Cost, double Rebate, double Upkeep, double? Unit, double Minimum)
{
    /// <summary>This size with the prices of another added, of which each kW or kWh brings <paramref name="ratio"/>.</summary>
    internal SizeDimension Bearing(SizeDimension other, double ratio) =>
        this with
        {
            Cost = Cost + (ratio * other.Cost),
            Rebate = Rebate + (ratio * other.Rebate),
            Upkeep = Upkeep + (ratio * other.Upkeep),
        };
}
