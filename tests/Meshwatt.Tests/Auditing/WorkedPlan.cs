using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Technologies;
using NodaTime;

namespace Meshwatt.Tests.Auditing;

/// <summary>A correct plan of two half-hour steps with every kind of equipment, worked out on paper, and ways to change it.</summary>
internal static class WorkedPlan
{
    /// <summary>The hours of a year that each step stands for.</summary>
    public const double Hours = 4380;

    private const string Power = Carrier.Electricity;

    public static Site Site { get; } =
        new()
        {
            Timeline = new(new LocalDateTime(2017, 1, 2, 12, 0), 2, 30),
            Finance = new() { DiscountRate = 0.05, Co2PricePerKg = 0.01 },
            Fuels = Map(("gas", new Fuel { Price = 0.03, Co2KgPerKwh = 0.2 })),
            Carriers = Map(("steam", new Grade { Feeds = "heat" })),
            Tariffs = Map(
                (
                    "t",
                    new Tariff
                    {
                        Energy = new(0.1, []),
                        Demand = [new() { Rate = 10 }],
                        FixedPerMonth = 25,
                        Export = new(0.04, []),
                    }
                )
            ),
            Grid =
            [
                new()
                {
                    Name = "grid",
                    Node = "a",
                    Tariff = "t",
                    Co2KgPerKwh = 0.5,
                },
            ],
            Technologies = Map<Technology>(
                (
                    "chp",
                    new Generator
                    {
                        Fuel = "gas",
                        Efficiency = 0.4,
                        HeatPerKwh = 1,
                        Output = "steam",
                        UnitKw = 50,
                        KvaPerKw = 1.2,
                        CostPerKw = 1000,
                        Lifetime = 10,
                        OmPerKwYear = 5,
                        OmPerKwh = 0.01,
                    }
                ),
                ("absorber", new AbsorptionChiller { Input = "steam", Cop = 0.5 }),
                ("boiler", new Boiler { Fuel = "gas", Efficiency = 0.8 }),
                (
                    "pv",
                    new Photovoltaic
                    {
                        Yield = new([0, 1]),
                        KwPerM2 = 0.2,
                        CostFixed = 1000,
                        CostPerKw = 800,
                        MinKw = 20,
                    }
                ),
                ("collector", new SolarThermal { Yield = new([0, 1]), KwPerM2 = 0.5 }),
                (
                    "battery",
                    new Battery
                    {
                        CRate = 0.5,
                        ChargeEfficiency = 0.925,
                        DischargeEfficiency = 0.8,
                        SelfDischarge = 0.19,
                        CostPerKwh = 200,
                        CostPerKw = 100,
                        Lifetime = 10,
                        OmPerKwhYear = 2,
                        OmPerKwh = 0.02,
                    }
                ),
                (
                    "pump",
                    new HeatPump
                    {
                        Input = "cooling",
                        Cop = 4,
                        CoolingCop = 2,
                        OmPerKwh = 0.005,
                    }
                ),
                ("chiller", new ElectricChiller { Cop = 5 }),
                ("heater", new Boiler { Input = Power, Efficiency = 0.9 }),
                ("tank", new HeatStorage())
            ),
            Nodes = Map(
                (
                    "a",
                    new Node
                    {
                        Loads = Map<Series>(("cooling", 10), ("heat", new([0, 10]))),
                        RoofM2 = 420,
                        Existing = Map<Existing>(
                            ("absorber", new() { Kw = 20 }),
                            ("boiler", new() { Kw = 100 }),
                            ("collector", new() { Kw = 10 })
                        ),
                        Candidates = Map<Candidate>(("chp", new() { MaxUnits = 2 }), ("pv", new() { MaxKw = 80 })),
                    }
                ),
                (
                    "b",
                    new Node
                    {
                        Loads = Map<Series>((Power, new([200, 40])), ("heat", new([149, 45])), ("cooling", new([80, 45]))),
                        PowerFactor = 0.8,
                        LostLoadPerKwh = Map((Power, 2.0)),
                        Existing = Map<Existing>(
                            ("battery", new() { Kwh = 20 }),
                            ("pump", new() { Kw = 60 }),
                            ("chiller", new() { Kw = 50 }),
                            ("heater", new() { Kw = 20 }),
                            (
                                "tank",
                                new()
                                {
                                    Kwh = 40,
                                    Kw = 10,
                                    InitialSoc = 0.5,
                                    FinalSoc = 0.375,
                                }
                            )
                        ),
                        Candidates = Map<Candidate>(("battery", new() { MaxKwh = 80 })),
                    }
                )
            ),
            Network = new()
            {
                Kv = 1,
                Lines =
                [
                    new()
                    {
                        Name = "cable",
                        From = "a",
                        To = "b",
                        ROhm = 0.03,
                        XOhm = 0.02,
                        Kva = 240,
                    },
                ],
                Pipes =
                [
                    new()
                    {
                        Name = "main",
                        From = "b",
                        To = "a",
                        Kw = 100,
                        Loss = 0.1,
                    },
                ],
            },
        };

    public static PlanResult Result { get; } =
        Planning.Plans.Blank(Site) with
        {
            Sizes =
            [
                new("a", "chp")
                {
                    Kw = 100,
                    NewKw = 100,
                    Units = 2,
                    Investment = 100_000,
                },
                new("a", "pv")
                {
                    Kw = 80,
                    NewKw = 80,
                    Investment = 65_000,
                },
                new("b", "battery")
                {
                    Kw = 50,
                    Kwh = 100,
                    NewKw = 40,
                    NewKwh = 80,
                    Investment = 20_000,
                },
                new("a", "absorber") { Kw = 20 },
                new("a", "boiler") { Kw = 100 },
                new("a", "collector") { Kw = 10 },
                new("b", "pump") { Kw = 60 },
                new("b", "chiller") { Kw = 50 },
                new("b", "heater") { Kw = 20 },
                new("b", "tank")
                {
                    Kw = 10,
                    Kwh = 40,
                    NewKwh = 0,
                },
            ],
            Operation = new(
                Schedule.Year(Site.Timeline),
                new Dictionary<TraceKey, double[]>
                {
                    [Key("Device a chp kw electricity")] = [100, 50],
                    [Key("Device a chp kw steam")] = [80, 50],
                    [Key("Device a chp kvar")] = [30, 0],
                    [Key("Device a chp fuel_kw")] = [250, 125],
                    [Key("Device a absorber kw cooling")] = [10, 10],
                    [Key("Device a absorber kw steam")] = [-20, -20],
                    [Key("Device a boiler kw heat")] = [40, 20],
                    [Key("Device a boiler fuel_kw")] = [50, 25],
                    [Key("Device a pv kw electricity")] = [0, 80],
                    [Key("Device a collector kw heat")] = [0, 10],
                    [Key("Downgrade a steam kw steam")] = [-60, -30],
                    [Key("Downgrade a steam kw heat")] = [60, 30],
                    [Key("Load a - kw cooling")] = [-10, -10],
                    [Key("Load a - kw heat")] = [0, -10],
                    [Key("Grid a grid kw electricity")] = [96, -34],
                    [Key("Grid a grid kvar")] = [106, 31],
                    [Key("Pipe a main kw heat")] = [-100, -50],
                    [Key("Pipe b main kw heat")] = [90, 45],
                    [Key("Branch a cable kw electricity")] = [-196, -96],
                    [Key("Branch b cable kw electricity")] = [194, 95],
                    [Key("Branch a cable kvar")] = [-136, -31],
                    [Key("Branch b cable kvar")] = [135, 30],
                    [Key("Node b - voltage_pu")] = [0.99, 0.995],
                    [Key("Device b battery kw electricity")] = [16, -40],
                    [Key("Device b battery charge_kw")] = [0, 40],
                    [Key("Device b battery discharge_kw")] = [16, 0],
                    [Key("Device b battery stored_kwh")] = [35, 50], // 0.9 × 50 − 0.5 × 16/0.8, then 0.9 × 35 + 0.5 × 0.925 × 40
                    [Key("Device b pump kw heat")] = [40, 0],
                    [Key("Device b pump kw cooling")] = [30, 20],
                    [Key("Device b pump kw electricity")] = [-10, -10],
                    [Key("Device b pump reverse_cooling_kw")] = [0, 20],
                    [Key("Device b chiller kw cooling")] = [50, 25],
                    [Key("Device b chiller kw electricity")] = [-10, -5],
                    [Key("Device b heater kw heat")] = [9, 0],
                    [Key("Device b heater kw electricity")] = [-10, 0],
                    [Key("Device b tank kw heat")] = [10, 0],
                    [Key("Device b tank discharge_kw")] = [10, 0],
                    [Key("Device b tank stored_kwh")] = [15, 15],
                    [Key("Load b - kw electricity")] = [-200, -40],
                    [Key("Load b - kvar")] = [-150, -30],
                    [Key("Load b - kw heat")] = [-149, -45],
                    [Key("Load b - kw cooling")] = [-80, -45],
                    [Key("Unserved b - kw electricity")] = [20, 0],
                    [Key("Unserved b - kvar")] = [15, 0],
                }
            ),
            Energy = new(96 * Hours, 34 * Hours, 3 * Hours, 15 * Hours, 450 * Hours, 20 * Hours),
            Co2Kg = (90 + 48) * Hours,
            Cost = new([
                (CostCategory.Capital, (120_000 * 0.12950457) + (65_000 * 0.08024259)), // The capital recovery factors at 5% for 10 and 20 years.
                (CostCategory.Om, 500 + 200 + ((1.5 + 0.32 + 0.3) * Hours)),
                (CostCategory.Fuel, 13.5 * Hours),
                (CostCategory.Energy, 9.6 * Hours),
                (CostCategory.Demand, 12 * 960),
                (CostCategory.Fixed, 12 * 25),
                (CostCategory.Export, -1.36 * Hours),
                (CostCategory.Co2, 1.38 * Hours),
                (CostCategory.LostLoad, 40 * Hours),
            ]),
            Proof = new(true, 318_000, 0.005, "whole", StopReason.GapReached), // The total is 319,027.
        };

    public static Dictionary<string, T> Map<T>(params (string Key, T Value)[] entries) => entries.ToDictionary();

    /// <summary>Reads <c>Element node name quantity carrier</c>, with <c>-</c> for no name.</summary>
    public static TraceKey Key(string text)
    {
        var words = text.Split(' ');
        return new(Enum.Parse<Element>(words[0]), words[1], words[2] == "-" ? "" : words[2], words[3], words.ElementAtOrDefault(4) ?? "");
    }

    public static PlanResult WithTrace(this PlanResult result, string key, params double[] values) =>
        result with
        {
            Operation = result.Operation! with { Traces = With(result.Operation.Traces, Key(key), values) },
        };

    public static PlanResult WithSite(this PlanResult result, Func<Site, Site> change) => result with { Site = change(result.Site) };

    public static PlanResult WithGrid(this PlanResult result, Func<GridConnection, GridConnection> change) =>
        result.WithSite(site => site with { Grid = [change(site.Grid[0])] });

    public static PlanResult WithNetwork(this PlanResult result, Func<Network, Network> change) =>
        result.WithSite(site => site with { Network = change(site.Network) });

    public static PlanResult WithNode(this PlanResult result, string name, Func<Node, Node> change) =>
        result.WithSite(site => site with { Nodes = With(site.Nodes, name, change(site.Nodes[name])) });

    public static PlanResult WithTechnology<T>(this PlanResult result, string name, Func<T, Technology> change)
        where T : Technology =>
        result.WithSite(site => site with { Technologies = With(site.Technologies, name, change((T)site.Technologies[name])) });

    public static PlanResult WithSize(this PlanResult result, string name, Func<PlannedSize, PlannedSize> change) =>
        result with
        {
            Sizes = [.. result.Sizes.Select(size => size.Technology == name ? change(size) : size)],
        };

    public static Dictionary<TKey, T> With<TKey, T>(this IReadOnlyDictionary<TKey, T> map, TKey key, T value)
        where TKey : notnull => new(map) { [key] = value };
}
