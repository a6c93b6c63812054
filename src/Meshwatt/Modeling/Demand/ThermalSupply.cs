using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Technologies;

namespace Meshwatt.Modeling.Demand;

/// <summary>What heat or cooling costs at a node, and how much there is, as far as that can be told before the equipment is scheduled.</summary>
internal sealed class ThermalSupply
{
    private readonly Site site;
    private readonly string node;
    private readonly string carrier;
    private readonly List<(Technology Technology, double Kw)> sources = [];
    private readonly bool isShared;

    /// <param name="site">The case.</param>
    /// <param name="node">Where it is needed.</param>
    /// <param name="carrier">Heat or cooling.</param>
    /// <param name="sizes">A fixed design, if there is one.</param>
    /// <param name="mayBuy">Whether candidates count.</param>
    public ThermalSupply(Site site, string node, string carrier, IReadOnlyList<EquipmentSize>? sizes, bool mayBuy)
    {
        (this.site, this.node, this.carrier) = (site, node, carrier);
        isShared =
            site.Nodes.Count > 1
            && (
                site.IsPooled(carrier)
                || site.Network.Pipes.Any(pipe => site.BaseCarrier(pipe.Carries) == carrier && (pipe.From == node || pipe.To == node))
            );
        foreach (var (place, at) in site.Nodes.Where(each => isShared || each.Key == node))
        {
            var equipment = sizes?.Where(size => size.Node == place).Select(size => (Name: size.Technology, size.Kw))
                ?? at.Existing.Select(each => (Name: each.Key, Kw: each.Value.Kw ?? double.PositiveInfinity))
                    .Concat(
                        at.Candidates.Where(each => mayBuy && each.Value.MaxKw != 0)
                            .Select(each => (Name: each.Key, Kw: double.PositiveInfinity))
                    );
            sources.AddRange(
                equipment
                    .Select(each => (Technology: site.Technologies[each.Name], each.Kw))
                    .Where(each => each.Kw > 0 && Gives(each.Technology))
            );
        }

        var heat =
            carrier == Carrier.Cooling && sources.Exists(source => source.Technology is AbsorptionChiller)
                ? new ThermalSupply(site, node, Carrier.Heat, sizes, mayBuy).Price
                : null;
        var ways = sources.Select(source => Way(source.Technology, heat)).Where(way => way.Price is not null).ToList();
        (Series? Price, Series KwPerKw) Cheapest(int step) => ways.MinBy(way => way.Price![step]);
        Price = (carrier == Carrier.Heat ? site.Hvac.HeatPrice : site.Hvac.CoolingPrice)
            ?? (ways.Count == 0 ? null : Series.Of(site.Timeline.Steps, step => Cheapest(step).Price![step]));
        ElectricKwPerKw = ways.Count == 0 ? 0 : Series.Of(site.Timeline.Steps, step => Cheapest(step).KwPerKw[step]);
    }

    /// <summary>Of a kWh; null where nothing tells it.</summary>
    public Series? Price { get; }

    /// <summary>The electricity that the cheapest source takes.</summary>
    public Series ElectricKwPerKw { get; }

    /// <summary>Whether it has a stated price, and no equipment.</summary>
    public bool IsBought => sources.Count == 0 && Price is not null;

    /// <summary>What the node's other load leaves of its equipment, where that is all there is and all there will be.</summary>
    public Series? SpareKw =>
        IsBought
        || (isShared && sources.Count > 0)
        || !sources.TrueForAll(source => double.IsFinite(source.Kw) && source.Technology is Boiler or Chiller or HeatPump)
            ? null
            : Series.Of(site.Timeline.Steps, step =>
                Math.Max(
                    0,
                    sources.Sum(source => source.Kw * source.Technology.Available[step])
                        - (site.Nodes[node].Loads.GetValueOrDefault(carrier)?[step] ?? 0)
                )
            );

    /// <summary>A tiered rate counts at its last tier.</summary>
    private Series? Electricity =>
        site.Hvac.Price
        ?? (
            (site.Nodes[node].Tariff ?? site.Grid.Select(grid => grid.Tariff).OfType<string>().FirstOrDefault()) is { } tariff
            && site.Tariffs[tariff].Energy is var energy
                ? energy.HasTiers
                    ? Series.Of(site.Timeline.Steps, step =>
                        energy.RuleAt(site.Timeline, step) is >= 0 and var rule ? energy.Rules[rule].Blocks[^1].Rate : 0
                    )
                    : energy.PerKwh
                : null
        );

    /// <summary>The error where a zone needs it and it has no price.</summary>
    public CaseException Unpriced() =>
        new([
            new(
                site.Name,
                0,
                sources.Count == 0
                    ? $"the zones at '{node}' need {carrier}, and no equipment gives it; add some, widen their bands, or state its price with hvac: {{{carrier}_price: ...}}"
                    : $"the thermostats at '{node}' are set against a price, and no tariff or fuel gives that of its {carrier}; add hvac: {{{carrier}_price: ...}}, or hvac: {{price: ...}} for electricity"
            ),
        ]);

    private bool Gives(Technology technology) =>
        technology switch
        {
            Chiller or ColdStorage => carrier == Carrier.Cooling,
            HeatPump pump => carrier == Carrier.Heat
                || pump.CoolingCop is not null
                || (pump.Input is { } input && site.BaseCarrier(input) == Carrier.Cooling),
            Boiler or SolarThermal or HeatStorage or Generator { HeatPerKwh: > 0 } => carrier == Carrier.Heat,
            _ => false,
        };

    private (Series? Price, Series KwPerKw) Way(Technology technology, Series? heatPrice)
    {
        (Series?, Series) From(Series? price, Series ratio, bool isElectric) =>
            (
                price is null ? null : Series.Of(site.Timeline.Steps, step => (price[step] / ratio[step]) + technology.OmPerKwh),
                isElectric ? Series.Of(site.Timeline.Steps, step => 1 / ratio[step]) : 0
            );
        return technology switch
        {
            ElectricChiller chiller => From(Electricity, chiller.Cop, isElectric: true),
            Chiller chiller => From(heatPrice, chiller.Cop, isElectric: false),
            HeatPump pump when (carrier == Carrier.Heat ? pump.Cop : pump.CoolingCop) is { } cop => From(
                Electricity,
                cop,
                isElectric: true
            ),
            Boiler { Fuel: { } fuel } boiler => From(site.Fuels[fuel].Price, boiler.Efficiency, isElectric: false),
            Boiler { Input: Carrier.Electricity } boiler => From(Electricity, boiler.Efficiency, isElectric: true),
            _ => (null, 0),
        };
    }
}
