using Meshwatt.Domain;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Tariffs;

/// <summary>
/// The meters of grid connections and of nodes: what each measures in every period, and what it may export. The bills follow once all are
/// read.
/// </summary>
internal sealed class Meters(Design design)
{
    private readonly OrderedDictionary<(string Name, string? Node), MeterModel> meters = [];
    private readonly Dictionary<Tariff, BillingCalendar> calendars = new(ReferenceEqualityComparer.Instance);
    private readonly List<Period> periods = [];
    private readonly MeterDirections directions = new();

    public void Read(Period period, IReadOnlyList<GridLink> links)
    {
        periods.Add(period);
        foreach (var link in links.Where(link => link.Tariff is not null))
        {
            var others = links.Where(other => other != link).ToList();

            // Connections share the renewables, but what batteries hold of them is no concern of one that cannot export it.
            var sharing = others.Where(other =>
                other.Tariff is { ExportsOnlyRenewables: true }
                && (link.Tariff!.ExportsStoredRenewables || !other.Tariff.ExportsStoredRenewables)
            );
            var most = link.Tariff!.ExportsOnlyRenewables
                ? Renewables.Exportable(period, null, link.Tariff) - Linear.Sum(sharing.Select(other => other.Export))
                : period.ElectricSupply + Linear.Sum(others.Select(other => other.Import));
            Add(link, MeterOf($"{link.Node}.{link.Connection.Name}", null, link.Tariff), link.Import, link.Export, most);
            directions.Add(link, link.Tariff, link.Import, link.Export, () => MeterDirections.SurplusBehind(link));
        }

        var drawn = period
            .Traces.Where(trace =>
                trace.Key is { Element: not (Element.Grid or Element.Branch), Quantity: Quantity.Injection, Carrier: Carrier.Electricity }
            )
            .ToLookup(trace => trace.Key.Node, trace => -trace.Value);
        foreach (var (name, node) in design.Site.Nodes.Where(node => node.Value.Tariff is not null))
        {
            ReadNode(new(period, Element.Node, name, "meter"), design.Site.Tariffs[node.Tariff!], Linear.Sum(drawn[name]));
        }
    }

    public void Close()
    {
        foreach (var meter in meters.Values)
        {
            new TariffEquations(meter).Charge();
        }

        directions.Mark();
        design.Problem.PartitionSeeds = () => MeterSubsystems.Of(design, periods);
    }

    /// <summary>All that the equipment and vehicles at a node put out.</summary>
    private static Linear Supply(Period period, string node) =>
        Linear.Sum(
            period
                .Design.Assets.Where(asset => asset.Node == node && asset.Technology.GivesElectricity)
                .Select(asset => asset.GrossOutput)
                .Concat(period.Traces.Keys.Where(key => key is { Element: Element.Load, Quantity: Quantity.Discharge } && key.Node == node))
                .Select(key => period.Traces.GetValueOrDefault(key, Linear.Zero))
        );

    private void ReadNode(Component place, Tariff tariff, Linear net)
    {
        var most =
            !tariff.MayExport ? 0
            : tariff.ExportsOnlyRenewables ? Renewables.Exportable(place.Period, place.Node, tariff)
            : Supply(place.Period, place.Node);
        Linear import = net,
            export = 0;
        if (!net.IsConstant)
        {
            (import, export) = (place.Variable("import"), most.IsZero ? 0 : place.Variable("export"));
            place.Require("net_power", import - export == net);
            if (!export.IsZero)
            {
                place.RequireEither("direction", import, export);
                directions.Add(place, tariff, import, export, () => -net);
            }
        }

        Add(place, MeterOf($"{place.Node}.meter", place.Node, tariff), import, export, most);
    }

    /// <summary>Takes a period's import and export. No more can be exported than <paramref name="most"/>.</summary>
    private static void Add(Component place, MeterModel meter, Linear import, Linear export, Linear most)
    {
        var (period, tariff) = (place.Period, meter.Tariff);
        if (tariff.SellAll)
        {
            var sold = Renewables.Output(period, meter.Node);
            (import, export) = (import - export + sold, sold);
            place.Require("sells_only_renewables", import >= 0, $"sell_all at {place.Node}, under which only PV and wind may export");
        }
        else if (tariff.ExportsOnlyRenewables && !export.IsZero)
        {
            place.Require(
                "export_is_renewable",
                export <= most,
                tariff.ExportsStoredRenewables
                    ? $"export_from: renewables at {place.Node}, "
                        + "under which only PV, wind and what batteries took from them may be exported"
                    : $"net_metering at {place.Node}, under which only PV, wind and renewable-only batteries may export"
            );
        }
        else if (tariff.NetMetering is not null && !export.IsZero)
        {
            place.Require("export_is_supplied", export <= most);
        }
        else if (tariff.Export is { } rates && !export.IsZero)
        {
            // Until a step's direction is enforced, this stops the meter from buying without limit in order to sell.
            var (earned, price) = (period.Values(rates.PerKwh), period.Values(tariff.Energy.PerKwh));
            var isPlain =
                !tariff.Energy.HasTiers
                && !tariff.Demand.Any(rule => rule.IsTiered)
                && tariff is { CarryForward: null, MinimumPerMonth: 0, MinimumPerDay: 0, MinimumPerYear: 0 };
            period.Block.Require(place.Family("export_is_supplied"), export <= most, step =>
                !isPlain || earned[step] > (1 + (price[step] < 0 ? tariff.TaxShare : 0)) * price[step]
            );
        }

        meter.Add(period, import, export);
    }

    private MeterModel MeterOf(string name, string? node, Tariff tariff)
    {
        if (!meters.TryGetValue((name, node), out var meter))
        {
            var calendar = calendars.TryGetValue(tariff, out var known) ? known : calendars[tariff] = new(tariff, design.Schedule);
            meters[(name, node)] = meter = new(design, name, node, tariff, calendar);
        }

        return meter;
    }
}
