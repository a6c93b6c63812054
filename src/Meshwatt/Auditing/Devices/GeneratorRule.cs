using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Technologies;

namespace Meshwatt.Auditing.Devices;

internal sealed class GeneratorRule : DeviceRule<Generator>
{
    protected override Func<int, double> Check(Generator generator, DeviceAudit device)
    {
        var output = device.WithinSize(device.Injection(Carrier.Electricity));
        var heat = device.Injection(generator.Output is null or Carrier.Electricity ? Carrier.Heat : generator.Output);
        if (generator.Region is null)
        {
            device.Checks.FromZeroTo($"the heat {device.Of}", heat, step => generator.HeatPerKwh * output(step), "what can be recovered");
        }

        var units = device.Units(output, heat);
        if (generator.EfficiencyCurve is { } curve)
        {
            device.Burn(generator.Fuel, step => units.Fuel(step, load => FuelAt(curve, generator.MinLoad, load)), 1);
        }
        else
        {
            device.Burn(generator.Fuel, output, generator.Efficiency ?? 1);
        }

        device.Books.Charge(CostCategory.Om, generator.OmPerHeatKwh * device.Books.Total(heat));
        return output;
    }

    /// <summary>The fuel per kW of size at a share of full load.</summary>
    private static double FuelAt(Curve efficiency, double minLoad, double load)
    {
        List<(double X, double Y)> points = [.. efficiency.Points.Select(point => (point.X, point.X / point.Y))];
        double Line((double X, double Y) a, (double X, double Y) b, double x) => a.Y + ((b.Y - a.Y) * (x - a.X) / (b.X - a.X));
        if (minLoad < points[0].X)
        {
            points.Insert(0, (minLoad, Math.Max(minLoad, Line(points[0], points[1], minLoad))));
        }

        var next = Math.Clamp(points.Count(point => point.X < load), 1, points.Count - 1);
        return Line(points[next - 1], points[next], load);
    }
}
