using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;

namespace Meshwatt.Technologies;

[TechnologyType("flywheel", "A store of electricity in a spinning mass, which friction slows all the time.")]
internal sealed record Flywheel : Storage
{
    [Key("The kW that friction takes for each kWh of size, however full it is.", Allow = Allowed.NotNegative, Required = true)]
    public double DragKwPerKwh { get; init; }

    internal override bool FormsGrid => true;

    protected override string UsualCarrier => Carrier.Electricity;

    protected override Linear ContentAfter(Device device, Linear before, Linear charge, Linear discharge)
    {
        var dragKw = DragKwPerKwh * device.Kwh;
        return base.ContentAfter(device, before, charge, discharge) - (device.Hours * dragKw);
    }
}
