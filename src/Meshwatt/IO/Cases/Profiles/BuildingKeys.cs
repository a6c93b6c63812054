using Meshwatt.Domain;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases.Profiles;

/// <summary>The keys that name a synthetic building and give its size.</summary>
internal abstract record BuildingKeys
{
    [Key(
        "`office`, `large-office`, `hotel`, `hospital`, `apartment`, "
            + "`primary-school`, `secondary-school`, `retail`, `supermarket` or `warehouse`.",
        Required = true
    )]
    public string Building { get; init; } = "";

    [Key("The total in a year.", Allow = Allowed.NotNegative)]
    public double? AnnualKwh { get; init; }

    [Key("Twelve totals from January to December, in place of `annual_kwh`.", Allow = Allowed.NotNegative)]
    public IReadOnlyList<double>? MonthlyKwh { get; init; }

    /// <summary>Null where a mistake elsewhere leaves nothing to work from.</summary>
    protected SyntheticBuilding? Model(Spot spot, Binding binding)
    {
        if ((AnnualKwh is null) == (MonthlyKwh is null))
        {
            throw new BadInputException("a building needs one size; give either annual_kwh, or twelve totals as monthly_kwh");
        }

        if (MonthlyKwh is { Count: not 12 })
        {
            throw new BadInputException($"monthly_kwh has {MonthlyKwh.Count} values; give 12, from January to December");
        }

        return SyntheticBuilding.Of(Building, spot, binding);
    }
}

/// <summary>One load of a synthetic building, with a total of its own.</summary>
internal sealed record BuildingSeries : BuildingKeys, IModelledSeries
{
    public Series? Load(NumberShape allowed, Spot spot, Binding binding)
    {
        if (spot.Path is not ["nodes", _, "loads", var name, ..])
        {
            throw new BadInputException($"a building gives loads, and {spot.Label} is not one; move it under a node's loads");
        }

        if (Model(spot, binding) is not { } model)
        {
            return null;
        }

        var above = new Stack<Spot>();
        for (var part = spot; part is not null; part = part.Parent)
        {
            above.Push(part);
        }

        var (grades, loads) = (above.Peek().Node["carriers"], above.ElementAt(3));
        var isCooledApart = loads.Children.Any(load => !load.Node.IsNull && BaseOf(load.Key, grades) == Carrier.Cooling);
        var (load, words) = BaseOf(name, grades) switch
        {
            Carrier.Electricity when isCooledApart => (
                BuildingLoad.Power,
                "electricity without that of cooling, which is a load of its own"
            ),
            Carrier.Electricity => (BuildingLoad.Meter, "electricity with that of cooling"),
            Carrier.Cooling => (BuildingLoad.Cooling, "cooling"),
            _ => (BuildingLoad.Heat, "heat and hot water"),
        };
        model.Say(words, binding);
        return model.Scaled(load, model.Factors(load, AnnualKwh, MonthlyKwh));
    }

    /// <summary>Loads are read before the grades are checked, so the chain is followed in the tree, and not for ever.</summary>
    private static string BaseOf(string carrier, YamlNode? grades, int hops = 0) =>
        hops < 100 && grades?[carrier]?["feeds"] is YamlScalar fed ? BaseOf(fed.Text, grades, hops + 1) : carrier;
}

/// <summary>All loads of a synthetic building, sized by what its electricity meter reads.</summary>
internal sealed record BuildingLoads : BuildingKeys
{
    private static readonly string[] All = [Carrier.Electricity, Carrier.Heat, Carrier.Cooling];

    [Key("The loads to make; by default `[electricity, heat, cooling]`. Without `cooling`, its electricity stays in the electric load.")]
    public IReadOnlyList<string>? Carriers { get; init; }

    [Key(
        "The heat delivered in a year, where it is known; by default the model's, in proportion to the electricity.",
        Allow = Allowed.NotNegative
    )]
    public double? HeatKwh { get; init; }

    public IReadOnlyDictionary<string, Series>? Load(Spot spot, Binding binding)
    {
        var carriers = Carriers ?? All;
        if (carriers.Count == 0 || carriers.Except(All).Any() || (HeatKwh is not null && !carriers.Contains(Carrier.Heat)))
        {
            throw new BadInputException(
                "carriers lists one or more of electricity, heat and cooling, and needs heat where heat_kwh is given; "
                    + "for a grade, write steam: {building: ...} under loads"
            );
        }

        if (Model(spot, binding) is not { } model)
        {
            return null;
        }

        // A month's electricity says little of its heat, which therefore follows the year's total.
        var size = model.Factors(BuildingLoad.Meter, AnnualKwh, MonthlyKwh);
        var heat = HeatKwh is null
            ? model.Factors(BuildingLoad.Meter, AnnualKwh ?? MonthlyKwh!.Sum(), null)
            : model.Factors(BuildingLoad.Heat, HeatKwh, null);
        var isCooledApart = carriers.Contains(Carrier.Cooling);
        model.Say(
            isCooledApart
                ? "sized by the meter's total, from which the electricity of cooling is moved to the cooling load"
                : "sized by the meter's total, with cooling left in the electric load",
            binding
        );
        Series LoadOf(string carrier) =>
            carrier switch
            {
                Carrier.Electricity => model.Scaled(isCooledApart ? BuildingLoad.Power : BuildingLoad.Meter, size),
                Carrier.Heat => model.Scaled(BuildingLoad.Heat, heat),
                _ => model.Scaled(BuildingLoad.Cooling, size),
            };
        return ReadOnly.Map(All.Intersect(carriers).Select(carrier => KeyValuePair.Create(carrier, LoadOf(carrier))));
    }
}
