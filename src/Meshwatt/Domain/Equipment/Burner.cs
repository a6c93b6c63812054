namespace Meshwatt.Domain;

/// <summary>What equipment burns.</summary>
/// <param name="Fuel">The fuel's name.</param>
/// <param name="Efficiency">Its main output per kWh of fuel, at full load.</param>
/// <param name="NoxKgPerKwh">Per kWh of fuel; null for the fuel's own factor.</param>
internal sealed record Burner(string Fuel, double Efficiency, double? NoxKgPerKwh);
