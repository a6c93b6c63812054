namespace Meshwatt.Results;

/// <summary>Where a site's energy comes from, and what it serves.</summary>
public sealed record Supply
{
    internal Supply(
        double? renewableShare,
        IReadOnlyList<Harvest> harvests,
        IReadOnlyList<FuelUse> fuels,
        IReadOnlyList<(string Carrier, double Kwh)> served
    ) => (RenewableShare, Harvests, Fuels, Served) = (renewableShare, harvests, fuels, served);

    /// <summary>As <c>goals.min_renewable_share</c> counts it; null where no electricity is used.</summary>
    public double? RenewableShare { get; internal init; }

    /// <summary>Each renewable technology that is installed.</summary>
    public IReadOnlyList<Harvest> Harvests { get; internal init; }

    /// <summary>Each fuel of the case.</summary>
    public IReadOnlyList<FuelUse> Fuels { get; internal init; }

    /// <summary>The load that is served, by carrier.</summary>
    public IReadOnlyList<(string Carrier, double Kwh)> Served { get; internal init; }

    /// <summary>The electricity that PV and wind could have given, and did not.</summary>
    public double CurtailedKwh => Harvests.Where(harvest => harvest.IsElectric).Sum(harvest => harvest.CurtailedKwh);
}

/// <summary>What a renewable technology could give at all its nodes, and the part of that which is not taken.</summary>
public sealed record Harvest
{
    internal Harvest(string technology, bool isElectric, double availableKwh, double curtailedKwh) =>
        (Technology, IsElectric, AvailableKwh, CurtailedKwh) = (technology, isElectric, availableKwh, curtailedKwh);

    public string Technology { get; internal init; }

    public bool IsElectric { get; internal init; }

    public double AvailableKwh { get; internal init; }

    public double CurtailedKwh { get; internal init; }
}

/// <summary>What is burnt of a fuel. <see cref="Unit"/> is what it is bought in.</summary>
public sealed record FuelUse
{
    internal FuelUse(string name, double kwh, string unit, double kwhPerUnit) =>
        (Name, Kwh, Unit, KwhPerUnit) = (name, kwh, unit, kwhPerUnit);

    public string Name { get; internal init; }

    public double Kwh { get; internal init; }

    public string Unit { get; internal init; }

    public double KwhPerUnit { get; internal init; }

    public double Amount => Kwh / KwhPerUnit;
}
