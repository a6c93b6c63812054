using Meshwatt.Domain;

namespace Meshwatt.IO.Cases.Profiles;

/// <summary>Turns what a node's meters saw into its loads, by undoing what its existing equipment did behind them.</summary>
internal sealed class MeteredLoads
{
    /// <summary>The share of the meter's energy by which the load may come out below zero, since yields and COPs are estimates.</summary>
    private const double Tolerance = 0.02;

    private readonly Site site;
    private readonly string name;
    private readonly IFindings findings;
    private readonly List<Assumption> notes;
    private readonly OrderedDictionary<string, Series> loads;
    private readonly List<(string Name, double Kw, Technology Technology)> existing;

    /// <summary>By carrier, the kW that the electric meter's equipment made.</summary>
    private readonly OrderedDictionary<string, Series> madeElectrically = [];

    private MeteredLoads(Site site, string name, IFindings findings, List<Assumption> notes)
    {
        (this.site, this.name, this.findings, this.notes) = (site, name, findings, notes);
        loads = new(site.Nodes[name].Loads);
        existing =
        [
            .. site.Nodes[name]
                .Existing.Where(unit => (unit.Value.Kw ?? unit.Value.Kwh) > 0)
                .Select(unit => (unit.Key, unit.Value.Kw ?? 0, site.Technologies[unit.Key])),
        ];
    }

    private int Steps => site.Timeline.Steps;

    /// <param name="site">A case without mistakes.</param>
    public static Site Convert(Site site, IFindings findings)
    {
        var notes = new List<Assumption>();
        static bool IsMetered(Node node) => node.Loads.Values.Any(load => load.IsMetered == true);
        var nodes = Completion.Map(site.Nodes, (name, node) =>
            IsMetered(node) ? new MeteredLoads(site, name, findings, notes).Converted() : node
        );
        return site with { Nodes = nodes, Assumptions = [.. site.Assumptions, .. notes] };
    }

    private Node Converted()
    {
        // Heat and cooling come first, since the electric meter holds the power that made them.
        var metered = loads.Where(load => load.Value.IsMetered == true).OrderBy(load => load.Key == Carrier.Electricity).ToList();
        foreach (var (carrier, meter) in metered)
        {
            loads[carrier] = carrier == Carrier.Electricity ? Electricity(meter) : Thermal(carrier, meter);
        }

        return site.Nodes[name] with
        {
            Loads = ReadOnly.Map(loads),
            Critical = Critical(site.Nodes[name].Critical),
        };
    }

    /// <summary>A critical share of a meter is a share of all that it saw, so it covers the heat and cooling that its power made.</summary>
    private CriticalShares? Critical(CriticalShares? stated)
    {
        var shares = new OrderedDictionary<string, Series>(stated?.ByCarrier ?? new Dictionary<string, Series>());
        var share = shares.GetValueOrDefault(Carrier.Electricity) ?? 1;
        foreach (var (carrier, made) in madeElectrically.Where(each => each.Value.Max > 0))
        {
            // Boilers that an outage does not stop go on with their own load, and so cannot stand in for the heaters.
            var busy = BoilerKw(carrier, fuel => fuel is { AvailableInOutage: true, OnSiteKwh: null });
            double Critical(int step) =>
                made[step] * share[step] > 0 ? Math.Min(1, (busy + (share[step] * made[step])) / loads[carrier][step]) : 0;
            shares.TryAdd(carrier, Series.Of(Steps, Critical));
        }

        return shares.Count == 0 ? stated : new(ReadOnly.Map(shares));
    }

    private double BoilerKw(string carrier, Func<Fuel, bool> counts) =>
        existing
            .Where(unit =>
                unit.Technology.Burner is { } burner && IsLike(unit.Technology.Product, carrier) && counts(site.Fuels[burner.Fuel])
            )
            .Sum(unit => unit.Kw);

    /// <summary>Whether two carriers are grades of the same one.</summary>
    private bool IsLike(string one, string other) => site.BaseCarrier(one) == site.BaseCarrier(other);

    private bool Recovers(Technology technology, string carrier) =>
        technology.Ports.Any(port => port.Kind == PortKind.ByProduct && IsLike(port.Carrier, carrier));

    /// <summary>Whether it can make a carrier from a fuel, or from a third carrier.</summary>
    private bool MakesWithoutElectricity(Technology technology, string carrier) =>
        Recovers(technology, carrier)
        || (technology.Burner is not null && IsLike(technology.Product, carrier))
        || technology.Modes.Any(mode => IsLike(mode.Output, carrier) && mode.Input != Carrier.Electricity && !IsLike(mode.Input, carrier));

    private Series Thermal(string carrier, Series meter)
    {
        var isCooling = site.CarrierOf(carrier).RemovesHeat;
        var makers = isCooling
            ? ElectricMakers(carrier)
            :
            [
                .. existing
                    .Where(unit => unit.Technology.Burner is not null && site.Serves(unit.Technology.Product, carrier))
                    .Select(unit => (unit.Name, unit.Kw, (Series)unit.Technology.Burner!.Efficiency)),
            ];
        if (makers.Count == 0)
        {
            findings.Error(
                Key(carrier),
                isCooling
                    ? $"metered {carrier} is the electricity of the existing chillers, but '{name}' has none; "
                        + "add one under existing, or remove metered and give the COP as scale"
                    : $"metered {carrier} is the fuel of the existing boilers, but '{name}' has none; "
                        + "add one under existing, or write metered: false and give the efficiency as scale"
            );
            return meter;
        }

        if (existing.Find(unit => unit.Technology.Burner is not null && Recovers(unit.Technology, carrier)).Name is { } engine)
        {
            findings.Warning(
                Key(carrier),
                "all the metered fuel is taken to be the boilers'; "
                    + $"if '{engine}' is on the same meter, work out the {carrier} load and remove metered"
            );
        }

        var load = Like(meter, step => meter[step] / InputPerKw(makers, step));
        var input = isCooling ? "electricity" : "fuel";
        var through = Prose.List([.. makers.Select(unit => unit.Name)]);
        Note(carrier, Invariant($"{Kwh(meter):N0} kWh of {input} give {Kwh(load):N0} kWh of {carrier} through {through}"));
        return load;
    }

    private Series Electricity(Series meter)
    {
        var sources = existing
            .Where(unit => unit.Technology.GivesRenewableElectricity)
            .Select(unit => (unit.Kw, unit.Technology.Resource!.Yield, unit.Technology.Available))
            .ToList();
        var made = Series.Of(Steps, step => sources.Sum(unit => unit.Kw * unit.Yield[step] * unit.Available[step]));
        var uses = loads.Keys.Where(carrier => carrier != Carrier.Electricity).Select(PowerFor).OfType<Series>().ToList();
        var used = Series.Of(Steps, step => uses.Sum(use => use[step]));
        var rest = Series.Of(Steps, step => meter[step] + made[step] - used[step]);
        var unrecorded = existing.Where(unit => unit.Technology is { GivesElectricity: true, IsRenewable: false, IsForEmergencies: false });
        foreach (var unit in unrecorded)
        {
            findings.Warning(
                Key(Carrier.Electricity),
                $"how '{unit.Name}' ran is not known, so its power is not added back to the meter's; "
                    + "if it ran, add its recorded output with sum"
            );
        }

        if (site.Nodes[name].Zones.Count > 0)
        {
            findings.Warning(
                Key(Carrier.Electricity),
                $"what the zones of '{name}' took for heating and cooling is not known, "
                    + "so it stays in the meter's load and the plan adds it again; take it out of the series first"
            );
        }

        if (rest.Min < -1e-9)
        {
            var lacking = Kwh(Series.Of(Steps, step => Math.Max(0, -rest[step])));
            var worst = Enumerable.Range(0, Steps).MinBy(step => rest[step]);
            var cause =
                Invariant($"at {site.Timeline.Label(worst)} the meter shows {meter[worst]:G4} kW, ")
                + Invariant($"the existing PV and wind make {made[worst]:G4}, ")
                + Invariant($"and the existing chillers and heaters take {used[worst]:G4}, which leaves {rest[worst]:G4}");
            if (lacking > Tolerance * Kwh(Series.Of(Steps, step => Math.Abs(meter[step]) + made[step])))
            {
                var remedy =
                    meter[worst] < 0
                        ? "list all generation under existing, and check its size and yield"
                        : "check the cooling and heat loads and the COPs";
                findings.Error(Key(Carrier.Electricity), $"{cause}; {remedy}");
            }
            else
            {
                findings.Warning(Key(Carrier.Electricity), Invariant($"{cause}; such steps are set to 0, which adds {lacking:#,0.#} kWh"));
            }
        }

        var takenOut = Series.Of(Steps, step => Math.Min(used[step], Math.Max(0, meter[step] + made[step])));
        var load = Like(meter, step => Math.Max(0, rest[step]), takenOut);
        Note(
            Carrier.Electricity,
            Invariant($"{Kwh(meter):N0} kWh net, plus {Kwh(made):N0} from existing PV and wind, ")
                + Invariant($"less {Kwh(used):N0} for existing chillers and heaters, give {Kwh(load):N0} kWh of load")
        );
        return load;
    }

    /// <summary>
    /// The electricity that the existing equipment takes for a load; null where it takes none, or its share is not known.
    /// </summary>
    private Series? PowerFor(string carrier)
    {
        var makers = ElectricMakers(carrier);
        var isCooling = site.CarrierOf(carrier).RemovesHeat;
        var rival = existing.Find(unit => MakesWithoutElectricity(unit.Technology, carrier)).Name;
        if (makers.Count == 0)
        {
            if (isCooling && rival is null && loads[carrier].Max > 0)
            {
                findings.Warning(
                    Key(Carrier.Electricity),
                    $"'{name}' has a {carrier} load but no existing chiller, so nothing is taken out of its meter for it; "
                        + "if the meter fed one, list it under existing, or cooling is counted twice"
                );
            }

            return null;
        }

        if (rival is not null)
        {
            var when = isCooling ? "first" : "only for what the other could not give";
            findings.Warning(
                Key(Carrier.Electricity),
                $"how '{makers[0].Name}' and '{rival}' shared the {carrier} load is not known, "
                    + $"so the electric equipment is taken to have run {when}"
            );
        }

        var (capacity, before) = (makers.Sum(unit => unit.Kw), BoilerKw(carrier, _ => true));
        var made = madeElectrically[carrier] = Series.Of(Steps, step => Math.Clamp(loads[carrier][step] - before, 0, capacity));
        return Series.Of(Steps, step => made[step] * InputPerKw(makers, step));
    }

    private List<(string Name, double Kw, Series Ratio)> ElectricMakers(string carrier) =>
        [
            .. from unit in existing
            from mode in unit.Technology.Modes
            where mode.Input == Carrier.Electricity && site.Serves(mode.Output, carrier)
            select (unit.Name, unit.Kw, mode.Efficiency),
        ];

    /// <summary>Several units share a load by their sizes.</summary>
    private static double InputPerKw(List<(string Name, double Kw, Series Ratio)> makers, int step) =>
        makers.Sum(unit => unit.Kw / unit.Ratio[step]) / makers.Sum(unit => unit.Kw);

    private Series Like(Series meter, Func<int, double> value, Series? takenOut = null) =>
        new([.. Enumerable.Range(0, Steps).Select(value)])
        {
            RowSeconds = meter.RowSeconds,
            IsSynthetic = meter.IsSynthetic,
            IsMetered = true,
            TakenOut = takenOut,
        };

    private double Kwh(Series series) => Enumerable.Range(0, Steps).Sum(step => series[step]) * site.Timeline.StepHours;

    private string Key(string carrier) => $"nodes.{name}.loads.{carrier}";

    private void Note(string carrier, string text) => notes.Add(new($"Meter {name} {carrier}", text));
}
