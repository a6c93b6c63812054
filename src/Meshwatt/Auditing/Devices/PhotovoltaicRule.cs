using Meshwatt.Domain;
using Meshwatt.Technologies;

namespace Meshwatt.Auditing.Devices;

internal sealed class PhotovoltaicRule : DeviceRule<Photovoltaic>
{
    protected override Func<int, double> Check(Photovoltaic panels, DeviceAudit device) =>
        device.WithinYield(Carrier.Electricity, panels.Yield);
}
