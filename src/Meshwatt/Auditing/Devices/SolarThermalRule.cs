using Meshwatt.Domain;
using Meshwatt.Technologies;

namespace Meshwatt.Auditing.Devices;

internal sealed class SolarThermalRule : DeviceRule<SolarThermal>
{
    protected override Func<int, double> Check(SolarThermal panels, DeviceAudit device) =>
        device.WithinYield(panels.Output ?? Carrier.Heat, panels.Yield);
}
