using Meshwatt.Domain;
using Meshwatt.Technologies;

namespace Meshwatt.Auditing.Devices;

internal sealed class BoilerRule : DeviceRule<Boiler>
{
    protected override Func<int, double> Check(Boiler boiler, DeviceAudit device)
    {
        CarrierFlow[] perHeat = boiler.Input is { } input ? [new(input, _ => -1 / boiler.Efficiency)] : [];
        var heat = device.WithinSize(device.Convert(boiler.Output ?? Carrier.Heat, perHeat));
        device.Burn(boiler.Fuel, heat, boiler.Efficiency);
        return heat;
    }
}
