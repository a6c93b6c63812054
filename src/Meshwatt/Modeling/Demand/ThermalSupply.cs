using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Demand;

/// <summary>
/// What heat or cooling costs at a node, and how much there is, as far as that can be told before the equipment is scheduled.
/// </summary>
internal sealed class ThermalSupply
{
    private readonly Site site;
    private readonly string node;
    private readonly string carrier;
    private readonly List<(Technology Technology, double Kw)> sources;
    private readonly bool isShared;

    /// <param name="site">The case.</param>
    /// <param name="node">Where it is needed.</param>
    /// <param name="carrier">Heat or cooling.</param>
    /// <param name="sizes">A fixed design, if there is one.</param>
    /// <param name="mayBuy">Whether candidates count.</param>
    public ThermalSupply(Site site, string node, string carrier, IReadOnlyList<PlannedSize>? sizes, bool mayBuy)
    {
        (this.site, this.node, this.carrier) = (site, node, carrier);
        var isPiped = site.Network.Pipes.Any(pipe => site.BaseCarrier(pipe.Carries) == carrier && (pipe.From == node || pipe.To == node));
        isShared = site.Nodes.Count > 1 && (isPiped || site.IsPooled(carrier));
        sources =
        [
            .. from place in site.Nodes.Keys
            where isShared || place == node
            from unit in EquipmentAt(place, sizes, mayBuy)
            let technology = site.Technologies[unit.Name]
            where unit.Kw > 0 && Gives(technology)
            select (technology, unit.Kw),
        ];

        // Only cooling is priced from another thermal carrier, so no price rests on itself.
        Series? PriceOf(string input) =>
            input == Carrier.Electricity ? Electricity
            : input != carrier && site.CarrierOf(carrier).RemovesHeat ? new ThermalSupply(site, node, input, sizes, mayBuy).Price
            : null;
        var inputs = sources.SelectMany(source => source.Technology.Modes).Select(mode => site.BaseCarrier(mode.Input));
        var prices = inputs.Distinct().ToDictionary(input => input, PriceOf);

        var ways = sources.Select(source => Way(source.Technology, prices)).Where(way => way.Price is not null).ToList();
        (Series? Price, Series KwPerKw) Cheapest(int step) => ways.MinBy(way => way.Price![step]);
        var stated = carrier == Carrier.Heat ? site.Hvac.HeatPrice : site.Hvac.CoolingPrice;
        Price = stated ?? (ways.Count == 0 ? null : Series.Of(site.Timeline.Steps, step => Cheapest(step).Price![step]));
        ElectricKwPerKw = ways.Count == 0 ? 0 : Series.Of(site.Timeline.Steps, step => Cheapest(step).KwPerKw[step]);
    }

    /// <summary>Of a kWh; null where nothing tells it.</summary>
    public Series? Price { get; }

    /// <summary>The electricity that the cheapest source takes.</summary>
    public Series ElectricKwPerKw { get; }

    /// <summary>Whether it has a stated price, and no equipment.</summary>
    public bool IsBought => sources.Count == 0 && Price is not null;

    /// <summary>What the node's other load leaves of its equipment, where that is all there is and all there will be.</summary>
    public Series? SpareKw
    {
        get
        {
            var isFirm = sources.TrueForAll(source => double.IsFinite(source.Kw) && RunsOnDemand(source.Technology));
            if (IsBought || (isShared && sources.Count > 0) || !isFirm)
            {
                return null;
            }

            var load = site.Nodes[node].Loads.GetValueOrDefault(carrier) ?? 0;
            double Capacity(int step) => sources.Sum(source => source.Kw * source.Technology.Available[step]);
            return Series.Of(site.Timeline.Steps, step => Math.Max(0, Capacity(step) - load[step]));
        }
    }

    /// <summary>A tiered rate counts at its last tier.</summary>
    private Series? Electricity
    {
        get
        {
            var tariff = site.Nodes[node].Tariff ?? site.Grid.Select(grid => grid.Tariff).OfType<string>().FirstOrDefault();
            if (site.Hvac.Price is not null || tariff is null)
            {
                return site.Hvac.Price;
            }

            var energy = site.Tariffs[tariff].Energy;
            double LastTier(int step) => energy.RuleAt(site.Timeline, step) is >= 0 and var rule ? energy.Rules[rule].Blocks[^1].Rate : 0;
            return energy.HasTiers ? Series.Of(site.Timeline.Steps, LastTier) : energy.PerKwh;
        }
    }

    /// <summary>The error where a zone needs it and it has no price.</summary>
    public CaseException Unpriced() =>
        new([
            new(
                site.Name,
                0,
                sources.Count == 0
                    ? $"the zones at '{node}' need {carrier}, and no equipment gives it; "
                        + $"add some, widen their bands, or state its price with hvac: {{{carrier}_price: ...}}"
                    : $"the thermostats at '{node}' are set against a price, and no tariff or fuel gives that of its {carrier}; "
                        + $"add hvac: {{{carrier}_price: ...}}, or hvac: {{price: ...}} for electricity"
            ),
        ]);

    /// <summary>Whether its whole size is there whenever it is wanted, whatever the weather, its charge or the need for power.</summary>
    private static bool RunsOnDemand(Technology technology) =>
        !technology.GivesElectricity && (technology.Burner is not null || technology.Modes.Count > 0);

    /// <summary>A size that is not known yet is infinite.</summary>
    private IEnumerable<(string Name, double Kw)> EquipmentAt(string place, IReadOnlyList<PlannedSize>? sizes, bool mayBuy)
    {
        if (sizes is not null)
        {
            return sizes.Where(size => size.Node == place).Select(size => (size.Technology, size.Kw));
        }

        var existing = site.Nodes[place].Existing.Select(each => (each.Key, each.Value.Kw ?? double.PositiveInfinity));
        var offered = site.Nodes[place].Candidates.Where(each => mayBuy && each.Value.MaxKw != 0);
        return existing.Concat(offered.Select(each => (each.Key, double.PositiveInfinity)));
    }

    private bool Gives(Technology technology) => technology.Outputs(site).Any(port => site.Serves(port.Carrier, carrier));

    /// <summary>
    /// Its marginal cost, where it makes the carrier on demand from something with a price, and the electricity that it takes.
    /// </summary>
    private (Series? Price, Series KwPerKw) Way(Technology technology, Dictionary<string, Series?> prices)
    {
        Series? Cost(Series? price, Series efficiency) =>
            price is null ? null : Series.Of(site.Timeline.Steps, step => technology.MarginalCost(price[step], efficiency[step]));
        if (technology.Burner is { } burner && site.Serves(technology.Product, carrier))
        {
            return (Cost(site.Fuels[burner.Fuel].Price, burner.Efficiency), 0);
        }

        if (technology.Modes.FirstOrDefault(each => site.Serves(each.Output, carrier)) is not { } mode)
        {
            return (null, 0);
        }

        var kwPerKw = mode.Input == Carrier.Electricity ? Series.Of(site.Timeline.Steps, step => 1 / mode.Efficiency[step]) : 0;
        return (Cost(prices[site.BaseCarrier(mode.Input)], mode.Efficiency), kwPerKw);
    }
}
