using System.Collections.Immutable;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;

namespace Meshwatt.Technologies;

/// <summary>Makes cooling from another carrier.</summary>
internal abstract record Chiller : Switched, IEquipment
{
    [Key("Cooling per kWh of input.", Allow = Allowed.Positive, Required = true)]
    public Series Cop { get; init; } = 1;

    internal override ImmutableArray<Port> Ports => [new(Grade, PortKind.Output), new(Drive, PortKind.Input)];

    internal override IReadOnlyList<OperatingMode> Modes => [new(Drive, Grade, Cop)];

    protected abstract string UsualInput { get; }

    private string Grade => Output ?? Carrier.Cooling;

    private string Drive => Input ?? UsualInput;

    public void Operate(Device device)
    {
        var cooling = Units.Of(device)?.Output ?? device.Output("output");
        device.Give(Grade, cooling);
        device.Take(Drive, cooling / device.Values(Cop));
    }

    internal override void Check(Site site, IFindings findings)
    {
        CheckCarrier(site, findings, "input", Input, UsualInput);
        CheckCarrier(site, findings, "output", Output, Carrier.Cooling);
    }
}

[TechnologyType("electric-chiller", "Makes cooling from electricity.")]
internal sealed record ElectricChiller : Chiller
{
    protected override string UsualInput => Carrier.Electricity;

    internal override bool IsConventional(Site site) => true;

    internal override string? AirSourceOutput(string key) => key == "cop" ? Carrier.Cooling : null;
}

[TechnologyType("absorption-chiller", "Makes cooling from heat.")]
internal sealed record AbsorptionChiller : Chiller
{
    protected override string UsualInput => Carrier.Heat;
}
