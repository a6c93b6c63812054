namespace Meshwatt.Results;

/// <summary>Where a site's energy comes from, and what it serves.</summary>
/// <param name="RenewableShare">As <c>goals.min_renewable_share</c> counts it; null where no electricity is used.</param>
/// <param name="Harvests">Each renewable technology that is installed.</param>
/// <param name="Fuels">Each fuel of the case.</param>
/// <param name="Served">The load that is served, by carrier.</param>
internal sealed record Supply(
    double? RenewableShare,
    IReadOnlyList<Harvest> Harvests,
    IReadOnlyList<FuelUse> Fuels,
    IReadOnlyList<(string Carrier, double Kwh)> Served
)
{
    /// <summary>The electricity that PV and wind could have given, and did not.</summary>
    public double CurtailedKwh => Harvests.Where(harvest => harvest.IsElectric).Sum(harvest => harvest.CurtailedKwh);
}

/// <summary>What a renewable technology could give at all its nodes, and the part of that which is not taken.</summary>
internal sealed record Harvest(string Technology, bool IsElectric, double AvailableKwh, double CurtailedKwh);

/// <summary>What is burnt of a fuel. <paramref name="Unit"/> is what it is bought in.</summary>
internal sealed record FuelUse(string Name, double Kwh, string Unit, double KwhPerUnit)
{
    public double Amount => Kwh / KwhPerUnit;
}
