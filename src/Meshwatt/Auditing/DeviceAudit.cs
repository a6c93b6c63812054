using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Technologies;

namespace Meshwatt.Auditing;

/// <summary>Checks how one technology at one node runs, and charges its fuel and wear.</summary>
internal sealed class DeviceAudit(Books books, EquipmentSize size)
{
    private const double IslandKvaPerKw = 1.25;

    private readonly Technology technology = books.Site.Technologies[size.Technology];
    private readonly double[] available = books.Availability(books.Site.Technologies[size.Technology]);
    private readonly Comparisons checks = books.Checks;
    private readonly string of = $"of {size.Technology} at {size.Node}";
    private UnitAudit? units;

    public void Run()
    {
        var output = technology switch
        {
            Photovoltaic panels => Collect(panels, Carrier.Electricity),
            SolarThermal panels => Collect(panels, Carrier.Heat),
            WindTurbine turbine => Collect(turbine, Carrier.Electricity),
            Generator generator => Generate(generator),
            Boiler boiler => Boil(boiler),
            ElectricChiller chiller => Chill(chiller, Carrier.Electricity),
            AbsorptionChiller chiller => Chill(chiller, Carrier.Heat),
            HeatPump pump => Pump(pump),
            Battery store => Store(store, Carrier.Electricity),
            HeatStorage store => Store(store, Carrier.Heat),
            ColdStorage store => Store(store, Carrier.Cooling),
            _ => null,
        };
        checks.Require(output is not null, $"the audit has no rules for {size.Technology}, a {technology.GetType().Name}");
        if (
            technology is Switched switched
            && output is not null
            && (switched.IsCommitted(books.Site) || switched.Rules.RampPerHour is not null)
        )
        {
            (units ??= new(books, size, output, _ => 0)).Run();
        }

        books.Charge(CostCategory.Om, technology.OmPerKwh * books.Total(output ?? (_ => 0)));
        if (technology is IElectricSource source)
        {
            CheckReactive(source);
        }
    }

    private Func<int, double> Collect(Renewable source, string usual)
    {
        var (output, perKw) = (Injection(source.Output ?? usual), books.Schedule.Values(source.Yield));
        checks.FromZeroTo($"the output {of}", output, step => available[step] * perKw[step] * size.Kw, "its yield");
        return output;
    }

    private Func<int, double> Generate(Generator generator)
    {
        var output = WithinSize(Injection(Carrier.Electricity));
        var heat = Injection(generator.Output is null or Carrier.Electricity ? Carrier.Heat : generator.Output);
        if (generator.Region is null)
        {
            checks.FromZeroTo($"the heat {of}", heat, step => generator.HeatPerKwh * output(step), "what can be recovered");
        }

        units = new(books, size, output, heat);
        Burn(generator.Fuel, generator.EfficiencyCurve is null ? output : units.Fuel, generator.Efficiency ?? 1);
        books.Charge(CostCategory.Om, generator.OmPerHeatKwh * books.Total(heat));
        return output;
    }

    private Func<int, double> Boil(Boiler boiler)
    {
        var output = WithinSize(
            Convert(boiler.Output ?? Carrier.Heat, boiler.Input is { } input ? [new(input, _ => -1 / boiler.Efficiency)] : [], [])
        );
        Burn(boiler.Fuel, output, boiler.Efficiency);
        return output;
    }

    private Func<int, double> Chill(Chiller chiller, string usual)
    {
        var cop = books.Schedule.Values(chiller.Cop);
        return WithinSize(Convert(chiller.Output ?? Carrier.Cooling, [new(chiller.Input ?? usual, step => -1 / cop[step])], []));
    }

    private Func<int, double> Pump(HeatPump pump)
    {
        var cop = books.Schedule.Values(pump.Cop);
        List<Flow> perHeat = [new(Carrier.Electricity, step => -1 / cop[step])];
        if (pump.Input is { } source and not Carrier.Electricity)
        {
            // Taking heat out of a cooling loop supplies cooling.
            var sign = books.Site.BaseCarrier(source) == Carrier.Cooling ? 1 : -1;
            perHeat.Add(new(source, step => sign * (1 - (1 / cop[step]))));
        }

        var reverse = pump.CoolingCop is null ? _ => 0 : Trace(Quantity.ReverseCooling);
        var coolingCop = books.Schedule.Values(pump.CoolingCop ?? 1);
        var heat = Convert(
            pump.Output ?? Carrier.Heat,
            perHeat,
            [new(Carrier.Cooling, reverse), new(Carrier.Electricity, step => -reverse(step) / coolingCop[step])]
        );
        checks.AtLeast($"the heat {of}", heat, 0, "zero");
        checks.AtLeast($"the reverse cooling {of}", reverse, 0, "zero");
        return WithinSize(step => heat(step) + reverse(step));
    }

    private Func<int, double> Store(Storage store, string usual)
    {
        var (charge, discharge, stored, kwh) = (Trace(Quantity.Charge), Trace(Quantity.Discharge), Trace(Quantity.Stored), size.Kwh ?? 0);
        Expect([new(store.Input ?? store.Output ?? usual, step => -charge(step)), new(store.Output ?? store.Input ?? usual, discharge)]);
        checks.FromZeroTo(
            $"the charging {of}",
            charge,
            step => available[step] * ((store.ChargeRate ?? store.CRate) * kwh ?? size.Kw),
            "its power"
        );
        checks.FromZeroTo(
            $"the discharging {of}",
            discharge,
            step => available[step] * ((store.DischargeRate ?? store.CRate) * kwh ?? size.Kw),
            "its power"
        );
        kwh *= books.Fitness(store);
        checks.Zero(
            $"the lesser of the charging and discharging {of}",
            step => Math.Min(charge(step), discharge(step)),
            "storage never does both in one step"
        );
        checks.AtLeast($"the content {of}", stored, store.MinSoc * kwh, "min_soc");
        checks.AtMost($"the content {of}", stored, store.MaxSoc * kwh, "max_soc");

        var existing = books.Site.Nodes[size.Node].Existing.GetValueOrDefault(size.Technology);
        var (before, ends, name) = (new List<double>(), books.Boundary, RunState.StockOf(size.Node, size.Technology));
        double? Content(IReadOnlyDictionary<string, double> usable) =>
            usable.TryGetValue(name, out var value) ? (store.MinSoc * kwh) + value : null;

        // What is bought beside existing storage ends where it began.
        var unmoved = (existing?.InitialSoc - existing?.FinalSoc ?? 0) * (size.NewKwh ?? 0) * books.Fitness(store);
        foreach (var stretch in books.Schedule.Stretches)
        {
            var (first, last) = (before.Count, before.Count + stretch.Count - 1);
            before.Add(Content(ends.Initial.Carried) ?? (existing?.InitialSoc ?? existing?.FinalSoc) * kwh ?? stored(last));
            before.AddRange(Enumerable.Range(first, stretch.Count - 1).Select(stored));
            if (
                !ends.IsEndFree
                && (
                    ((existing?.FinalSoc ?? existing?.InitialSoc) * kwh) + unmoved ?? Content(ends.Targets) ?? Content(ends.Initial.Carried)
                )
                    is { } final
            )
            {
                checks.Same($"{books.Schedule.Timeline.Label(books.Schedule.Steps[last])}: the final content {of}", stored(last), final);
            }
        }

        var hours = books.Schedule.Timeline.StepHours;
        var kept = Math.Pow(1 - store.SelfDischarge, hours);
        checks.Same(
            $"the content {of}",
            stored,
            step =>
                (kept * before[step]) + (hours * ((store.ChargeEfficiency * charge(step)) - (discharge(step) / store.DischargeEfficiency))),
            "its charging and losses leave"
        );
        StoredRenewableAudit.Run(books, size, store, store.MinSoc * kwh);
        return discharge;
    }

    private void CheckReactive(IElectricSource source)
    {
        var (kw, kvar, circuit) = (Injection(Carrier.Electricity), Trace(Quantity.Reactive), books.Circuit);
        var island = circuit.Islands[circuit.BusOf(size.Node)];
        var grids = books
            .Site.Grid.Where(grid => circuit.Islands[circuit.BusOf(grid.Node)] == island)
            .Select(grid => books.Schedule.OwnValues(grid.Available))
            .ToArray();
        double?[] kva =
        [
            .. Enumerable
                .Range(0, available.Length)
                .Select(step =>
                    size.Kw
                    * (units?.RunningShare(step) ?? 1)
                    * (source.KvaPerKw ?? (technology.FormsGrid && Array.TrueForAll(grids, on => on[step] == 0) ? IslandKvaPerKw : null))
                ),
        ];
        checks.Zero($"the kvar {of}", step => kva[step] is null ? kvar(step) : 0, "it runs at unity power factor");
        checks.AtMost(
            $"the kVA {of}",
            step => kva[step] is null ? 0 : double.Hypot(kw(step), kvar(step)),
            step => kva[step] ?? 0,
            "its rating"
        );
    }

    private void Burn(string? name, Func<int, double> output, double efficiency)
    {
        if (name is null)
        {
            return;
        }

        var (fuel, burnt) = (books.Site.Fuels[name], Trace(Quantity.Fuel));
        var (price, kwh) = (books.Schedule.Values(fuel.Price), books.Total(burnt));
        checks.Same($"the fuel {of}", burnt, step => output(step) / efficiency, "its output takes");
        books.Charge(CostCategory.Fuel, books.Total(step => price[step] * burnt(step)));
        books.FuelKwh += kwh;
        books.Co2Kg += fuel.Co2KgPerKwh * kwh;
    }

    /// <summary>Works out a converter's output from its net injection of <paramref name="product"/>, and checks its other injections against that.</summary>
    private Func<int, double> Convert(string product, IReadOnlyList<Flow> perOutput, IReadOnlyList<Flow> besides)
    {
        var net = Injection(product);
        var takenBack = perOutput.FirstOrDefault(flow => flow.Carrier == product)?.Kw ?? (_ => 0);
        double Output(int step) => 1 + takenBack(step) is var gain and not 0 ? net(step) / gain : 0;
        Expect([new(product, Output), .. perOutput.Select(flow => flow with { Kw = step => flow.Kw(step) * Output(step) }), .. besides]);
        return Output;
    }

    private void Expect(IEnumerable<Flow> flows)
    {
        foreach (var carrier in flows.GroupBy(flow => flow.Carrier))
        {
            checks.Same(
                $"the {carrier.Key} {of}",
                Injection(carrier.Key),
                step => carrier.Sum(flow => flow.Kw(step)),
                "its operation gives"
            );
        }
    }

    private Func<int, double> WithinSize(Func<int, double> output)
    {
        checks.FromZeroTo($"the output {of}", output, step => available[step] * size.Kw, "its available size");
        return output;
    }

    private Func<int, double> Injection(string carrier) => Trace(Quantity.Injection, carrier);

    private Func<int, double> Trace(string quantity, string carrier = "")
    {
        var values = books.Read(new(Element.Device, size.Node, size.Technology, quantity, carrier));
        return step => values[step];
    }

    private sealed record Flow(string Carrier, Func<int, double> Kw);
}
