using System.Collections.Immutable;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;

namespace Meshwatt.Technologies;

[TechnologyType("boiler", "Makes heat from a fuel or, with `input: electricity`, from power.")]
internal sealed record Boiler : Switched, IEquipment
{
    [Key("What it burns.", To = Refers.Fuel)]
    public string? Fuel { get; init; }

    [Key("NOx per kWh of fuel, in kg, in place of the fuel's.", Allow = Allowed.NotNegative)]
    public double? NoxKgPerKwh { get; init; }

    [Key("Heat per kWh of fuel or input.", Allow = Allowed.PositiveShare, Required = true)]
    public double Efficiency { get; init; } = 1;

    internal override ImmutableArray<Port> Ports =>
        Input is null ? [new(Grade, PortKind.Output)] : [new(Grade, PortKind.Output), new(Input, PortKind.Input)];

    internal override IReadOnlyList<OperatingMode> Modes => Input is null ? [] : [new(Input, Grade, Efficiency)];

    public override Burner? Burner => Fuel is null ? null : new(Fuel, Efficiency, NoxKgPerKwh);

    private string Grade => Output ?? Carrier.Heat;

    internal override bool IsConventional(Site site) => true;

    public void Operate(Device device)
    {
        var heat = Units.Of(device)?.Output ?? device.Output("output");
        device.Give(Grade, heat);
        if (Fuel is not null)
        {
            device.Burn(Fuel, heat / Efficiency);
        }
        else
        {
            device.Take(Input!, heat / Efficiency);
        }
    }

    internal override void Check(Site site, IFindings findings)
    {
        CheckCarrier(site, findings, "input", Input, Carrier.Electricity, Carrier.Heat);
        CheckCarrier(site, findings, "output", Output, Carrier.Heat);
        if ((Fuel is null) == (Input is null))
        {
            findings.Error("fuel", "a boiler takes one source of energy; give it either a fuel or input: electricity");
        }
    }
}
