namespace Meshwatt.Domain;

/// <summary>One way in which equipment makes a carrier from another on demand.</summary>
/// <param name="Input">The carrier that drives it.</param>
/// <param name="Output">The carrier that it makes.</param>
/// <param name="Efficiency">Output per kWh of input, which for a heat pump or chiller is its COP.</param>
internal sealed record OperatingMode(string Input, string Output, Series Efficiency);
