using Meshwatt.Cases;
using Meshwatt.Modeling;

namespace Meshwatt.Technologies;

/// <summary>Panels on a roof, whose output follows the sun.</summary>
internal abstract record SolarCollector : Technology, IEquipment
{
    [Key("Output in kW per kW of size.", Allow = Allowed.NotNegative, Required = true)]
    public Series Yield { get; init; } = 0;

    [Key("The kW that a m² of roof holds; needed at a node with `roof_m2`.", Allow = Allowed.Positive, Name = "kw_per_m2")]
    public double? KwPerM2 { get; init; }

    public override double? RoofDensity => KwPerM2;

    public override bool TakesRoof => true;

    public override bool IsRenewable => true;

    protected abstract string UsualOutput { get; }

    public void Operate(Device device)
    {
        var output = device.Output("output", device.Values(Yield) * device.Capacity);
        device.Give(Output ?? UsualOutput, output);
        device.SupportVoltage(output);
    }

    public override void Check(Site site, IFindings findings)
    {
        CheckCarrier(site, findings, "input", Input);
        CheckCarrier(site, findings, "output", Output, UsualOutput);
        if (Yield.Max > 1.5)
        {
            findings.Warning("yield", Invariant($"yield peaks at {Yield.Max:G4}, but it is kW per kW of size and seldom passes 1; if it is in W or for a whole array, add scale or peak_kw"));
        }
    }
}
