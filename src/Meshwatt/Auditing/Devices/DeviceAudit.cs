using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing.Devices;

/// <summary>Checks how one technology at one node runs, and charges its fuel and wear. Rules are written in its words.</summary>
internal sealed class DeviceAudit(Books books, PlannedSize size)
{
    private const double IslandKvaPerKw = 1.25;

    private UnitAudit? units;

    public Books Books => books;

    public PlannedSize Size => size;

    public Comparisons Checks => books.Checks;

    public Technology Technology { get; } = books.Site.Technologies[size.Technology];

    /// <summary>The share of its kW that can run in each step.</summary>
    public double[] Available { get; } = books.Availability(books.Site.Technologies[size.Technology]);

    /// <summary>The kWh of a store's size that degradation leaves.</summary>
    public double Kwh { get; } = (size.Kwh ?? 0) * books.Fitness(books.Site.Technologies[size.Technology]);

    /// <summary>The length of a step.</summary>
    public double Hours => books.Schedule.Timeline.StepHours;

    /// <summary>Names it in a finding, as in "the output of chp at a".</summary>
    public string Of { get; } = $"of {size.Technology} at {size.Node}";

    public void Run()
    {
        var output = DeviceRule.For(Technology)?.Run(this);
        Checks.Require(output is not null, $"the audit has no rules for {size.Technology}, a {Technology.GetType().Name}");
        if (output is null)
        {
            return;
        }

        if (Technology.IsCommitted(books.Site) || Technology.Rules?.RampPerHour is not null)
        {
            Units(output, _ => 0).Run();
        }

        books.Charge(CostCategory.Om, Technology.OmPerKwh * books.Total(output));
        if (Technology.GivesElectricity)
        {
            CheckReactive();
        }
    }

    /// <summary>Its units, which together give <paramref name="output"/> and recover <paramref name="heat"/>.</summary>
    public UnitAudit Units(Func<int, double> output, Func<int, double> heat) => units ??= new(books, size, output, heat);

    /// <summary>Checks and charges the fuel for an output; nothing where <paramref name="name"/> is null.</summary>
    public void Burn(string? name, Func<int, double> output, double efficiency)
    {
        if (name is null)
        {
            return;
        }

        RequireDeclared(Technology.Burner?.Fuel == name, $"the fuel {name}");
        var (fuel, burnt) = (books.Site.Fuels[name], Trace(Quantity.Fuel));
        var (price, kwh) = (books.Schedule.Values(fuel.Price), books.Total(burnt));
        Checks.Same($"the fuel {Of}", burnt, step => output(step) / efficiency, "its output takes");
        books.Charge(CostCategory.Fuel, books.Total(step => price[step] * burnt(step)));
        books.FuelKwh += kwh;
        books.Co2Kg += fuel.Co2KgPerKwh * kwh;
    }

    /// <summary>
    /// Works out a converter's output from its net injection of <paramref name="product"/>, and checks its other injections.
    /// </summary>
    /// <param name="product">The carrier of its output.</param>
    /// <param name="perOutput">Its other injections for each kW of output.</param>
    /// <param name="besides">Injections that do not follow the output.</param>
    public Func<int, double> Convert(string product, IReadOnlyList<CarrierFlow> perOutput, params IReadOnlyList<CarrierFlow> besides)
    {
        var net = Injection(product);
        var takenBack = perOutput.FirstOrDefault(flow => flow.Carrier == product)?.Kw ?? (_ => 0);
        double Output(int step) => 1 + takenBack(step) is var gain and not 0 ? net(step) / gain : 0;
        var following = perOutput.Select(flow => flow with { Kw = step => flow.Kw(step) * Output(step) });
        Expect([new(product, Output), .. following, .. besides]);
        return Output;
    }

    /// <summary>Checks that its injection of each carrier is the sum of these flows.</summary>
    public void Expect(IEnumerable<CarrierFlow> flows)
    {
        foreach (var carrier in flows.GroupBy(flow => flow.Carrier))
        {
            Checks.Same(
                $"the {carrier.Key} {Of}",
                Injection(carrier.Key),
                step => carrier.Sum(flow => flow.Kw(step)),
                "its operation gives"
            );
        }
    }

    public Func<int, double> WithinSize(Func<int, double> output)
    {
        Checks.FromZeroTo($"the output {Of}", output, step => Available[step] * size.Kw, "its available size");
        return output;
    }

    /// <summary>Its injection of a carrier, which must be no more than a yield per kW allows.</summary>
    public Func<int, double> WithinYield(string carrier, Series yield)
    {
        var (output, perKw) = (Injection(carrier), books.Schedule.Values(yield));
        Checks.FromZeroTo($"the output {Of}", output, step => Available[step] * perKw[step] * size.Kw, "its yield");
        return output;
    }

    public Func<int, double> Injection(string carrier) => Trace(Quantity.Injection, carrier);

    public Func<int, double> Trace(string quantity, string carrier = "")
    {
        var key = new TraceKey(Element.Device, size.Node, size.Technology, quantity, carrier);
        if (books.Has(key))
        {
            RequireDeclared(carrier == "" || Technology.Ports.Any(port => port.Carrier == carrier), $"a port for {carrier}");
            RequireDeclared(quantity != Quantity.Stored || Technology.Store is not null, "a store");
        }

        var values = books.Read(key);
        return step => values[step];
    }

    /// <summary>Studies go by what a type declares, so it would drop out of them with anything that it does and does not declare.</summary>
    private void RequireDeclared(bool isDeclared, string what)
    {
        if (!isDeclared)
        {
            Checks.Require(false, $"{size.Technology} at {size.Node} uses {what} that its type does not declare");
        }
    }

    private void CheckReactive()
    {
        var (kw, kvar, circuit) = (Injection(Carrier.Electricity), Trace(Quantity.Reactive), books.Circuit);
        var island = circuit.Islands[circuit.BusOf(size.Node)];
        var grids = books
            .Site.Grid.Where(grid => circuit.Islands[circuit.BusOf(grid.Node)] == island)
            .Select(grid => books.Schedule.OwnValues(grid.Available))
            .ToArray();
        bool FormsIsland(int step) => Technology.FormsGrid && Array.TrueForAll(grids, on => on[step] == 0);
        double? KvaPerKw(int step) => Technology.RatedKvaPerKw ?? (FormsIsland(step) ? IslandKvaPerKw : null);
        double?[] kva =
        [
            .. Enumerable.Range(0, Available.Length).Select(step => size.Kw * (units?.RunningShare(step) ?? 1) * KvaPerKw(step)),
        ];
        Checks.Zero($"the kvar {Of}", step => kva[step] is null ? kvar(step) : 0, "it runs at unity power factor");
        Checks.AtMost(
            $"the kVA {Of}",
            step => kva[step] is null ? 0 : double.Hypot(kw(step), kvar(step)),
            step => kva[step] ?? 0,
            "its rating"
        );
    }
}

/// <summary>Power that equipment puts into a carrier in each step; negative where it takes it.</summary>
internal sealed record CarrierFlow(string Carrier, Func<int, double> Kw);
