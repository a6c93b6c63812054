using Meshwatt.Cases;
using Meshwatt.Modeling;

namespace Meshwatt.Technologies;

[TechnologyType("generator", "An engine, turbine or fuel cell, sized in electric kW. With `heat_per_kwh` it is a CHP unit, and `output` names the grade of its heat.")]
internal sealed record Generator : Technology, IBurner, IElectricSource, IEquipment, ISlowToStart
{
    [Key("What it burns. Without a fuel, `om_per_kwh` is its whole running cost.", To = Refers.Fuel)]
    public string? Fuel { get; init; }

    [Key("Electricity per kWh of fuel; needed with `fuel`.", Allow = Allowed.PositiveShare)]
    public double? Efficiency { get; init; }

    [Key("Heat that can be recovered per electric kWh; the rest is vented.", Allow = Allowed.NotNegative)]
    public double HeatPerKwh { get; init; }

    [Key("The alternator's kVA per kW, which lets it supply or absorb reactive power. 1.25 in an island unless stated.", Allow = Allowed.Positive)]
    public double? KvaPerKw { get; init; }

    [Key("Whether it can hold an island's voltage and frequency.")]
    public bool GridForming { get; init; } = true;

    [Key("Whether it may run only while the grid is out.")]
    public bool EmergencyOnly { get; init; }

    [Key("How long it takes to start in an outage. Until then it gives no more than it was giving.", Allow = Allowed.NotNegative)]
    public double StartMinutes { get; init; }

    public override bool FormsGrid => GridForming;

    public override bool IsConventional(Site site) => site.Grid.Count == 0 && !EmergencyOnly;

    public void Operate(Device device)
    {
        var permitted = device.Period.Each(step => !EmergencyOnly || device.Period.IsEmergency(device.Node, step) ? 1 : 0);
        var power = device.Output("output", permitted * device.Capacity);
        if (StartMinutes > 0)
        {
            device.Lag(power, power, StartMinutes);
        }

        device.Give(Carrier.Electricity, power);
        device.SupportVoltage(power);
        if (Fuel is not null)
        {
            device.Burn(Fuel, power / Efficiency!.Value);
        }

        if (HeatPerKwh > 0)
        {
            device.Give(Output is null or Carrier.Electricity ? Carrier.Heat : Output, device.Variable("recovered_heat", HeatPerKwh * power));
        }
    }

    public override void Check(Site site, IFindings findings)
    {
        CheckCarrier(site, findings, "input", Input);
        CheckCarrier(site, findings, "output", Output, Carrier.Heat, Carrier.Electricity);
        if (Fuel is not null && Efficiency is null)
        {
            findings.Error("fuel", "a generator with a fuel needs its efficiency; add one such as efficiency: 0.35");
        }
        else if (Fuel is null && Efficiency is not null)
        {
            findings.Error("efficiency", "efficiency has no effect without a fuel; add fuel, or remove efficiency and give the running cost as om_per_kwh");
        }
        else if (Efficiency * (1 + HeatPerKwh) is > 1.11 and var total)
        {
            // Condensing units reach 111% of the lower heating value of natural gas.
            findings.Warning("heat_per_kwh", Invariant($"electricity and heat add up to {total * 100:F0}% of the fuel; heat_per_kwh is heat per electric kWh"));
        }
    }
}
