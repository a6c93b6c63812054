using Meshwatt.Domain;
using Meshwatt.Technologies;

namespace Meshwatt.Auditing.Devices;

internal sealed class FlywheelRule() : StoreRule<Flywheel>(Carrier.Electricity)
{
    protected override double ContentAfter(Flywheel store, DeviceAudit device, double before, double charge, double discharge)
    {
        var frictionKwh = store.DragKwPerKwh * device.Kwh * device.Hours;
        return base.ContentAfter(store, device, before, charge, discharge) - frictionKwh;
    }
}
