using System.Collections.Immutable;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Results;

namespace Meshwatt.Technologies;

[TechnologyType(
    "heat-pump",
    "Makes heat from electricity and the surroundings. "
        + "With `input: cooling` it takes its heat from the cooling loop, and so cools and heats at once; "
        + "a grade of heat as `input` is used up likewise."
)]
internal sealed record HeatPump : Technology, IEquipment
{
    [Key("Heat per electric kWh.", Allow = Allowed.Positive, Required = true)]
    public Series Cop { get; init; } = 1;

    [Key("Cooling per electric kWh, which makes it reversible. Heating and cooling share its size.", Allow = Allowed.Positive)]
    public Series? CoolingCop { get; init; }

    internal override ImmutableArray<Port> Ports =>
        [
            new(Grade, PortKind.Output),
            new(Carrier.Electricity, PortKind.Input),
            .. CoolingCop is null ? [] : (Port[])[new(Carrier.Cooling, PortKind.Output)],
            .. Source is null ? [] : (Port[])[new(Source, PortKind.HeatSource)],
        ];

    internal override IReadOnlyList<OperatingMode> Modes =>
        CoolingCop is null ? [Heating] : [Heating, new(Carrier.Electricity, Carrier.Cooling, CoolingCop)];

    private string Grade => Output ?? Carrier.Heat;

    /// <summary>The carrier from which it draws heat; null for the surroundings.</summary>
    private string? Source => Input == Carrier.Electricity ? null : Input;

    private OperatingMode Heating => new(Carrier.Electricity, Grade, Cop);

    internal override string? AirSourceOutput(string key) =>
        key switch
        {
            "cop" when Source is null => Carrier.Heat,
            "cooling_cop" => Carrier.Cooling,
            _ => null,
        };

    public void Operate(Device device)
    {
        var heat = device.Output("output");
        var power = heat / device.Values(Cop);
        device.Give(Grade, heat);
        device.Take(Carrier.Electricity, power);
        if (Source is not null)
        {
            // Drawing heat from a cooling loop is giving it cooling.
            device.Inject(Source, device.Period.Site.CarrierOf(Source).RemovesHeat ? heat - power : power - heat);
        }

        if (CoolingCop is not null)
        {
            var cooling = device.Output("reverse_cooling", device.Capacity - heat);
            device.Record(Quantity.ReverseCooling, cooling);
            device.Give(Carrier.Cooling, cooling);
            device.Take(Carrier.Electricity, cooling / device.Values(CoolingCop));
        }
    }

    internal override void Check(Site site, IFindings findings)
    {
        CheckCarrier(site, findings, "input", Input, Carrier.Electricity, Carrier.Cooling, Carrier.Heat);
        CheckCarrier(site, findings, "output", Output, Carrier.Heat);
        if (Source is not null && Cop.Min < 1)
        {
            findings.Error(
                "cop",
                "a heat pump that draws on another carrier gives at least its electricity as heat; use a cop of 1 or more"
            );
        }
    }
}
