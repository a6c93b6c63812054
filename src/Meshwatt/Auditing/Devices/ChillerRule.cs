using Meshwatt.Domain;
using Meshwatt.Technologies;

namespace Meshwatt.Auditing.Devices;

internal abstract class ChillerRule<T>(string usualInput) : DeviceRule<T>
    where T : Chiller
{
    protected override Func<int, double> Check(T chiller, DeviceAudit device)
    {
        var cop = device.Books.Schedule.Values(chiller.Cop);
        var drive = new CarrierFlow(chiller.Input ?? usualInput, step => -1 / cop[step]);
        return device.WithinSize(device.Convert(chiller.Output ?? Carrier.Cooling, [drive]));
    }
}

internal sealed class ElectricChillerRule() : ChillerRule<ElectricChiller>(Carrier.Electricity);

internal sealed class AbsorptionChillerRule() : ChillerRule<AbsorptionChiller>(Carrier.Heat);
