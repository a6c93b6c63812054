using System.Collections.Immutable;
using Meshwatt.Auditing.Devices;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Technologies;

namespace Meshwatt.Tests.Extending;

[TechnologyType("storage-heater", "Takes electricity, and gives it back as heat.")]
internal sealed record StorageHeater : Storage
{
    public override Store Store => base.Store with { Input = Carrier.Electricity };

    protected override string UsualCarrier => Carrier.Heat;
}

internal sealed class StorageHeaterRule() : StoreRule<StorageHeater>(Carrier.Electricity, Carrier.Heat);

[TechnologyType("heat-engine", "Makes 1 kWh of electricity from 5 of heat.")]
internal record HeatEngine : Technology, IEquipment
{
    internal override ImmutableArray<Port> Ports => [new(Carrier.Electricity, PortKind.Output), new(Carrier.Heat, PortKind.Input)];

    internal override bool FormsGrid => true;

    public void Operate(Device device)
    {
        var power = device.Output("output");
        device.Give(Carrier.Electricity, power);
        device.Take(Carrier.Heat, 5 * power);
        device.SupportVoltage(power);
    }

    internal override void Check(Site site, IFindings findings) => CheckCarrier(site, findings, "input", Input);
}

internal abstract class HeatEngineRule<T> : DeviceRule<T>
    where T : HeatEngine
{
    protected override Func<int, double> Check(T technology, DeviceAudit device) =>
        device.WithinSize(device.Convert(Carrier.Electricity, [new(Carrier.Heat, _ => -5)]));
}

internal sealed class HeatEngineRule : HeatEngineRule<HeatEngine>;

[TechnologyType("secretive-engine", "A heat engine that does not declare its input.")]
internal sealed record SecretiveEngine : HeatEngine
{
    internal override ImmutableArray<Port> Ports => [base.Ports[0]];
}

internal sealed class SecretiveEngineRule : HeatEngineRule<SecretiveEngine>;

[TechnologyType("unaudited-engine", "A heat engine whose base type alone has a rule.")]
internal sealed record UnauditedEngine : HeatEngine;
