using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Results;

namespace Meshwatt.Technologies;

[TechnologyType(
    "heat-pump",
    "Makes heat from electricity and the surroundings. With `input: cooling` it takes its heat from the cooling loop, and so cools and heats at once; a grade of heat as `input` is used up likewise."
)]
internal sealed record HeatPump : Technology, IEquipment
{
    [Key("Heat per electric kWh.", Allow = Allowed.Positive, Required = true)]
    public Series Cop { get; init; } = 1;

    [Key("Cooling per electric kWh, which makes it reversible. Heating and cooling share its size.", Allow = Allowed.Positive)]
    public Series? CoolingCop { get; init; }

    public void Operate(Device device)
    {
        var heat = device.Output("output");
        var power = heat / device.Values(Cop);
        device.Give(Output ?? Carrier.Heat, heat);
        device.Take(Carrier.Electricity, power);
        if (Input is not (null or Carrier.Electricity))
        {
            // Drawing heat from a cooling loop is giving it cooling.
            device.Inject(Input, device.Period.Site.BaseCarrier(Input) == Carrier.Cooling ? heat - power : power - heat);
        }

        if (CoolingCop is not null)
        {
            var cooling = device.Output("reverse_cooling", device.Capacity - heat);
            device.Record(Quantity.ReverseCooling, cooling);
            device.Give(Carrier.Cooling, cooling);
            device.Take(Carrier.Electricity, cooling / device.Values(CoolingCop));
        }
    }

    public override void Check(Site site, IFindings findings)
    {
        CheckCarrier(site, findings, "input", Input, Carrier.Electricity, Carrier.Cooling, Carrier.Heat);
        CheckCarrier(site, findings, "output", Output, Carrier.Heat);
        if (Input is not (null or Carrier.Electricity) && Cop.Min < 1)
        {
            findings.Error(
                "cop",
                "a heat pump that draws on another carrier gives at least its electricity as heat; use a cop of 1 or more"
            );
        }
    }
}
