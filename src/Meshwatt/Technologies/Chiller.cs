using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;

namespace Meshwatt.Technologies;

/// <summary>Makes cooling from another carrier.</summary>
internal abstract record Chiller : Switched, IEquipment
{
    [Key("Cooling per kWh of input.", Allow = Allowed.Positive, Required = true)]
    public Series Cop { get; init; } = 1;

    protected abstract string UsualInput { get; }

    public void Operate(Device device)
    {
        var cooling = Units.Of(device)?.Output ?? device.Output("output");
        device.Give(Output ?? Carrier.Cooling, cooling);
        device.Take(Input ?? UsualInput, cooling / device.Values(Cop));
    }

    public override void Check(Site site, IFindings findings)
    {
        CheckCarrier(site, findings, "input", Input, UsualInput);
        CheckCarrier(site, findings, "output", Output, Carrier.Cooling);
    }
}

[TechnologyType("electric-chiller", "Makes cooling from electricity.")]
internal sealed record ElectricChiller : Chiller
{
    protected override string UsualInput => Carrier.Electricity;

    public override bool IsConventional(Site site) => true;
}

[TechnologyType("absorption-chiller", "Makes cooling from heat.")]
internal sealed record AbsorptionChiller : Chiller
{
    protected override string UsualInput => Carrier.Heat;
}
