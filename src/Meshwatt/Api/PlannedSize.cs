using Meshwatt.Results;

namespace Meshwatt;

/// <summary>The size of one technology at one node.</summary>
public sealed class PlannedSize
{
    private readonly EquipmentSize size;

    internal PlannedSize(EquipmentSize size) => this.size = size;

    /// <summary>Where it stands.</summary>
    public string Node => size.Node;

    /// <summary>Its name in the case's catalogue.</summary>
    public string Technology => size.Technology;

    /// <summary>The installed output in kW, existing equipment included.</summary>
    public double Kw => size.Kw;

    /// <summary>The installed capacity in kWh; null except for storage.</summary>
    public double? Kwh => size.Kwh;

    /// <summary>The installed units; null except for equipment that comes in units.</summary>
    public double? Units => size.Units;

    /// <summary>The part of <see cref="Kw"/> that the plan buys.</summary>
    public double NewKw => size.NewKw;

    /// <summary>The part of <see cref="Kwh"/> that the plan buys.</summary>
    public double? NewKwh => size.NewKwh;

    /// <summary>What the new part costs to buy, before it is annualised.</summary>
    public double Investment => size.Investment;
}
