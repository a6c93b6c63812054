namespace Meshwatt.Domain;

/// <summary>What equipment burns.</summary>
public sealed record Burner
{
    internal Burner(string fuel, double efficiency, double? noxKgPerKwh) =>
        (Fuel, Efficiency, NoxKgPerKwh) = (fuel, efficiency, noxKgPerKwh);

    /// <summary>The fuel's name.</summary>
    public string Fuel { get; internal init; }

    /// <summary>Its main output per kWh of fuel, at full load.</summary>
    public double Efficiency { get; internal init; }

    /// <summary>Per kWh of fuel; null for the fuel's own factor.</summary>
    public double? NoxKgPerKwh { get; internal init; }
}
