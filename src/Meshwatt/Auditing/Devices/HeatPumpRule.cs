using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Technologies;

namespace Meshwatt.Auditing.Devices;

internal sealed class HeatPumpRule : DeviceRule<HeatPump>
{
    protected override Func<int, double> Check(HeatPump pump, DeviceAudit device)
    {
        var books = device.Books;
        var cop = books.Schedule.Values(pump.Cop);
        List<CarrierFlow> perHeat = [new(Carrier.Electricity, step => -1 / cop[step])];
        if (pump.Input is { } source and not Carrier.Electricity)
        {
            // Taking heat out of a cooling loop supplies cooling.
            var sign = books.Site.BaseCarrier(source) == Carrier.Cooling ? 1 : -1;
            perHeat.Add(new(source, step => sign * (1 - (1 / cop[step]))));
        }

        var reverse = pump.CoolingCop is null ? _ => 0 : device.Trace(Quantity.ReverseCooling);
        var coolingCop = books.Schedule.Values(pump.CoolingCop ?? 1);
        CarrierFlow[] inReverse = [new(Carrier.Cooling, reverse), new(Carrier.Electricity, step => -reverse(step) / coolingCop[step])];
        var heat = device.Convert(pump.Output ?? Carrier.Heat, perHeat, inReverse);
        device.Checks.AtLeast($"the heat {device.Of}", heat, 0, "zero");
        device.Checks.AtLeast($"the reverse cooling {device.Of}", reverse, 0, "zero");
        return device.WithinSize(step => heat(step) + reverse(step));
    }
}
