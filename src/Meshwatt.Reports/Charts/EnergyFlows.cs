using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Reports.Charts;

/// <summary>
/// Where the whole site's energy comes from and goes to, for a Sankey diagram. As much leaves each carrier and converter as enters it.
/// </summary>
internal sealed class EnergyFlows
{
    public const string Unaccounted = "Not accounted for";

    /// <summary>A flow below this share of the largest is the solver's rounding.</summary>
    private const double Rounding = 1e-6;

    private readonly Dictionary<(Stop From, Stop To), double> flows = [];
    private readonly Site site;
    private readonly Schedule schedule;
    private readonly Palette palette;

    private EnergyFlows(StudyResult result, Schedule schedule)
    {
        (site, this.schedule, palette) = (result.Site, schedule, new(result));
        var columns = result.Columns.Where(column => column.Key.Quantity is Quantity.Injection or Quantity.Fuel).ToList();
        foreach (var device in columns.Where(column => column.Key.Element == Element.Device).GroupBy(column => column.Key.Name))
        {
            AddEquipment(device.Key, [.. device]);
        }

        var others = columns.Where(column => column.Key.Element != Element.Device);
        foreach (var same in others.GroupBy(column => (column.Key.Element, column.Key.Carrier)))
        {
            AddOther(same.Key.Element, CarrierStop(same.Key.Carrier), [.. same]);
        }

        // A step whose voltage collapses has loads but no supply, and the diagram must not hide that.
        foreach (var carrier in columns.Where(column => column.Key.Quantity == Quantity.Injection).GroupBy(column => column.Key.Carrier))
        {
            AddNet(CarrierStop(carrier.Key), -carrier.Sum(Net), Unaccounted, Unaccounted, Palette.Alarm);
        }
    }

    public enum Side
    {
        Source,
        Carrier,
        Converter,
        Sink,
    }

    public static IReadOnlyList<(Stop From, Stop To, double Kwh)> Of(StudyResult result)
    {
        var all = result.Operation is { } dispatch ? new EnergyFlows(result, dispatch.Schedule).flows : [];
        var least = Rounding * all.Values.DefaultIfEmpty().Max();
        return [.. all.Where(flow => flow.Value > least).Select(flow => (flow.Key.From, flow.Key.To, flow.Value))];
    }

    public static Chart? Sankey(StudyResult result)
    {
        if (Of(result) is not { Count: > 0 } flows)
        {
            return null;
        }

        var stops = flows.SelectMany(flow => new[] { flow.From, flow.To }).Distinct().ToList();
        var (unit, kwh) = flows.Max(flow => flow.Kwh) >= 1e6 ? ("MWh", 1000) : ("kWh", 1);
        var span = result.Operation!.Schedule.ReportsYear ? "in a year" : "in the horizon";
        var gain = stops.Exists(stop => stop.Name == "COP gain")
            ? " COP gain is what heat pumps and chillers deliver beyond the energy that drives them."
            : "";
        return new(
            "sankey",
            $"Energy {span}, {unit}, from its sources on the left to its uses on the right.{gain}",
            new
            {
                Unit = unit,
                Stops = stops.Select(stop => new
                {
                    stop.Name,
                    stop.Colour,
                    Side = stop.Side.ToString(),
                }),
                Flows = flows.Select(flow => new
                {
                    From = stops.IndexOf(flow.From),
                    To = stops.IndexOf(flow.To),
                    Value = flow.Kwh / kwh,
                }),
            }
        );
    }

    private double Kwh(DispatchColumn column, Func<double, double> part)
    {
        var (values, weights, sum) = (column.Values, schedule.Weights, 0.0);
        for (var step = 0; step < values.Count; step++)
        {
            sum += weights[step] * part(values[step]);
        }

        return schedule.Timeline.StepHours * sum;
    }

    private double Net(DispatchColumn column) => Kwh(column, kw => kw);

    private double Given(DispatchColumn column) => Kwh(column, kw => Math.Max(kw, 0));

    private double Taken(DispatchColumn column) => Kwh(column, kw => Math.Max(-kw, 0));

    private Stop CarrierStop(string carrier) => new(Side.Carrier, site.CarrierOf(carrier).Title, site.CarrierOf(carrier).Colour);

    private void Add(Stop from, Stop to, double kwh) => flows[(from, to)] = flows.GetValueOrDefault((from, to)) + kwh;

    private void AddNet(Stop stop, double kwh, string source, string sink, string colour)
    {
        Add(new(Side.Source, source, colour), stop, Math.Max(kwh, 0));
        Add(stop, new(Side.Sink, sink, colour), Math.Max(-kwh, 0));
    }

    private void AddEquipment(string name, List<DispatchColumn> columns)
    {
        var (technology, colour) = (site.Technologies.GetValueOrDefault(name), palette[name]);
        var burnt = columns.Where(column => column.Key.Quantity == Quantity.Fuel).Sum(Net);
        var injections = columns.FindAll(column => column.Key.Quantity == Quantity.Injection);
        var (given, taken) = (injections.Sum(Given), burnt + injections.Sum(Taken));

        // A store appears on both sides, since its energy would otherwise run in a circle.
        var isStore = technology?.Store is not null;
        var converts = !isStore && taken > Rounding * given;
        var (giver, taker) = converts
            ? (new Stop(Side.Converter, name, colour), new Stop(Side.Converter, name, colour))
            : (new Stop(Side.Source, isStore ? $"From {name}" : name, colour), new Stop(Side.Sink, $"Into {name}", colour));
        foreach (var column in injections)
        {
            Add(giver, CarrierStop(column.Key.Carrier), Given(column));
            Add(CarrierStop(column.Key.Carrier), taker, Taken(column));
        }

        if (converts)
        {
            Add(new(Side.Source, technology?.Burner?.Fuel ?? "Fuel", Palette.Either), taker, burnt);
            AddNet(giver, given - taken, "COP gain", "Conversion losses", Palette.Network);
        }
    }

    private void AddOther(Element element, Stop carrier, List<DispatchColumn> columns)
    {
        switch (element)
        {
            case Element.Grid:
                Add(new(Side.Source, "Grid import", Palette.Grid), carrier, columns.Sum(Given));
                Add(carrier, new(Side.Sink, "Grid export", Palette.Grid), columns.Sum(Taken));
                break;
            case Element.Downgrade:
                columns
                    .FindAll(column => column.Key.Name != column.Key.Carrier)
                    .ForEach(column => Add(CarrierStop(column.Key.Name), carrier, Net(column)));
                break;
            case Element.Either:
                Add(carrier, CarrierStop(Carrier.Either), columns.Sum(Taken));
                break;
            default:
                var (source, sink, colour) = element switch
                {
                    Element.Load => ("Given by loads", $"{carrier.Name} load", carrier.Colour),
                    Element.Unserved => ("Not served", "Not served", Palette.Alarm),
                    Element.Branch or Element.Shunt => ("Network", "Network losses", Palette.Network),
                    Element.Pipe => ("Pipes", "Pipe losses", Palette.Network),
                    _ => ("Other infeed", "Other use", Palette.Network),
                };
                AddNet(carrier, columns.Sum(Net), source, sink, colour);
                break;
        }
    }

    /// <summary>A bar of the diagram.</summary>
    public sealed record Stop(Side Side, string Name, string Colour);
}
