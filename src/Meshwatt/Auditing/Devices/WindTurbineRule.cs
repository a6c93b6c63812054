using Meshwatt.Domain;
using Meshwatt.Technologies;

namespace Meshwatt.Auditing.Devices;

internal sealed class WindTurbineRule : DeviceRule<WindTurbine>
{
    protected override Func<int, double> Check(WindTurbine turbine, DeviceAudit device) =>
        device.WithinYield(Carrier.Electricity, turbine.Yield);
}
