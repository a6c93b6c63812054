using System.Numerics;
using Meshwatt.Cases;
using Meshwatt.Importers;

namespace Meshwatt.Networks.Files;

/// <summary>Reads an OpenDSS circuit as its balanced equivalent. Nodes are named by their buses, and branches like <c>line.l1</c>, in lower case.</summary>
internal sealed class DssCircuit
{
    /// <summary>A source that drops less than this many per unit at the nominal load is taken as ideal.</summary>
    private const double NegligibleDrop = 1e-3;

    /// <summary>Rated voltages this close are one level.</summary>
    private const double SameLevel = 0.03;

    /// <summary>Classes that measure, protect or hold data, and take no part in a power flow at nominal load.</summary>
    private static readonly string[] Passive =
        ["energymeter", "monitor", "sensor", "loadshape", "growthshape", "tshape", "priceshape", "xycurve", "spectrum", "tcc_curve", "cndata", "tsdata"];

    private readonly ImportedNetwork network;
    private readonly DssScript script;
    private readonly HashSet<string> splitPhase = [];

    private DssCircuit(string path, string text)
    {
        network = new(path, "OpenDSS circuit, as a balanced equivalent");
        network.Note("OpenDSS models each phase, and this is its balanced equivalent: every load is spread evenly over the phases. The worst phase's voltage and loading are worse than those given, and losses are higher");
        script = new(path, text, network);
    }

    public static ImportedNetwork Read(string path, string text)
    {
        var circuit = new DssCircuit(path, text);
        return circuit.script.All("vsource").Any() ? circuit.Read() : throw new BadInputException(path, 0, "it defines no circuit; give the master file, which has New Circuit");
    }

    private static string SourceBus(DssElement source) => source["bus1"]?.Bus ?? "sourcebus";

    private static double SourceKv(DssElement source) => (source["basekv"]?.Positive ?? 115) * (source.Phases == 1 ? Math.Sqrt(3) : 1);

    private static Complex Pair(DssValue value) => value.Items is [var real, var imaginary] ? new(real.Number, imaginary.Number) : throw value.Mistake("two numbers, as in [1, 2]");

    /// <summary>Adds the kvar that the later of <c>kvar</c> and <c>pf</c> gives.</summary>
    private static Complex WithKvar(DssElement element, double kw, double usualPf) => element["kvar", "pf"] is { Property: "kvar" } kvar ? new(kw, kvar.Number)
        : element.Number("pf", usualPf) is var pf && Math.Abs(pf) is > 0 and <= 1 ? new(kw, Math.Sign(pf) * kw * Math.Tan(Math.Acos(Math.Abs(pf))))
        : throw element["pf"]!.Mistake("from -1 to 1, and not 0");

    private ImportedNetwork Read()
    {
        var hertz = (script.Option("defaultbasefrequency") ?? script.Option("basefrequency"))?.Positive ?? 60;
        foreach (var control in script.All("swtcontrol").Where(control => control.IsOn && control["action", "state", "normal"]?.Word is ['o', ..]))
        {
            var switched = control.Required("switchedobj");
            script.Named(switched.Bus, switched with { Text = switched.Word.Split('.', 2)[^1] }).IsOpen = true;
        }

        List<DssLine> lines = [.. script.All("line").Select(line => new DssLine(line, script, hertz))];
        List<DssTransformer> units = [.. script.All("transformer").Select(unit => new DssTransformer(unit))];
        var series = script.All("reactor").Where(reactor => reactor["bus2"] is { } end && end.Bus != reactor.Required("bus1").Bus).ToList();
        FindVoltages(lines.Select(line => (line.From, line.To)).Concat(series.Select(reactor => (reactor.Required("bus1").Bus, reactor.Required("bus2").Bus))), units);
        var banks = new DssBanks(network, script, [.. units.Where(unit => IsReached(unit.Element.Label, unit.Windings[0].Node))]);
        foreach (var line in lines.Where(line => IsReached(line.Label, line.From)))
        {
            if (line.Phases == 1 && banks.IsOpenDelta(line.From, line.To))
            {
                network.Note("The common phase of an open-delta bank is taken as part of the bank", line.Label);
            }
            else
            {
                network.Add(line.Balanced(network.Nodes[line.From], splitPhase.Contains(line.From)));
            }
        }

        series.Where(reactor => IsReached(reactor.Label, reactor.Required("bus1").Bus)).ToList().ForEach(AddSeriesReactor);
        script.Elements.Except(series).Where(element => element.IsOn).ToList().ForEach(Add);
        var sources = script.All("vsource").Where(source => source.IsOn).ToList();
        sources.ForEach(AddSource);
        if (sources.DistinctBy(source => source.Number("angle", 0)).Count() > 1)
        {
            network.Note("The sources have different angles, which are not handled: all are taken as 0");
        }

        banks.SettleRegulators();
        return network;
    }

    /// <summary>Buses have no voltage of their own. It spreads from the sources, and changes at each transformer to the nearest of the voltage bases.</summary>
    private void FindVoltages(IEnumerable<(string From, string To)> lines, List<DssTransformer> units)
    {
        var bases = script.Option("voltagebases")?.Items.Select(item => item.Positive).ToList() ?? [];
        double Level(double kv) => bases.Where(each => Math.Abs((each / kv) - 1) < 0.15).OrderBy(each => Math.Abs(each - kv)).FirstOrDefault(kv);
        var alongLines = lines.SelectMany(line => new[] { line, (From: line.To, To: line.From) }).ToLookup(line => line.From, line => line.To);
        var throughUnits = units.SelectMany(unit => unit.Windings.Select(winding => (Unit: unit, Winding: winding))).ToLookup(end => end.Winding.Node);
        var reached = new Queue<string>();
        script.All("vsource").ToList().ForEach(source => Reach(SourceBus(source), Level(SourceKv(source)), isSplit: false));
        while (reached.TryDequeue(out var bus))
        {
            var kv = network.Nodes[bus];
            alongLines[bus].ToList().ForEach(next => Reach(next, kv, splitPhase.Contains(bus)));
            foreach (var (unit, winding) in throughUnits[bus].SelectMany(end => end.Unit.Windings.Select(winding => (end.Unit, winding))))
            {
                Reach(winding.Node, Math.Abs((unit.SystemKv(winding) / kv) - 1) < SameLevel ? kv : Level(unit.SystemKv(winding)), unit.IsCentreTapped && winding != unit.Windings[0]);
            }
        }

        void Reach(string bus, double kv, bool isSplit)
        {
            if (!network.Nodes.ContainsKey(bus))
            {
                network.AddNode(bus, kv);
                reached.Enqueue(bus);
                splitPhase.UnionWith(isSplit ? [bus] : []);
            }
        }
    }

    private bool IsReached(string label, string bus)
    {
        if (!network.Nodes.ContainsKey(bus))
        {
            network.Note("Elements that no line or transformer joins to a source are left out", label);
        }

        return network.Nodes.ContainsKey(bus);
    }

    private void Add(DssElement element)
    {
        if (!DssProperties.IsRead(element.Class) && !Passive.Contains(element.Class))
        {
            network.Note(element.Class.EndsWith("control", StringComparison.Ordinal) || element.Class is "fuse" or "relay" or "recloser"
                ? "These controls and protective devices are not run"
                : "These elements are not handled, and are left out", element.Label);
        }

        if (element.Class is not ("load" or "generator" or "pvsystem" or "capacitor" or "reactor") || element.Required("bus1").Bus is var bus && !IsReached(element.Label, bus))
        {
            return;
        }

        switch (element.Class)
        {
            case "load":
                network.AddLoad(bus, Load(element));
                break;
            case "generator":
                network.AddInjection(bus, element.Label, (script.Option("genmult")?.Number ?? 1) * WithKvar(element, element.Number("kw", 1000), 0.88), element.Number("model", 1) == 3 ? element.Number("vpu", 1) : null);
                break;
            case "pvsystem":
                var kw = element.Number("pmpp", 500) * Math.Min(element.Number("irradiance", 1), element.Number("%pmpp", 100) / 100);
                network.AddInjection(bus, element.Label, WithKvar(element, Math.Min(kw, element.Number("kva", 500)), 1));
                network.Note("PV systems give Pmpp times their irradiance in every step; to have them follow the sun, disable them and list them under a node's existing", element.Label);
                break;
            default:
                AddShunt(element, bus);
                break;
        }

        if (element["yearly", "daily", "duty"] is not null)
        {
            network.Note("Load shapes are not read, so these stay at their nominal power; network.load_shape gives the loads one", element.Label);
        }
    }

    private Complex Load(DssElement load)
    {
        if (load.Number("model", 1) != 1)
        {
            network.Note("Loads that depend on the voltage are taken at constant power", load.Label);
        }

        var pf = Math.Abs(load.Number("pf", 0.88));
        var kw = load["kw", "kva", "xfkva", "kwh"] switch
        {
            null => 10,
            { Property: "kva" } kva => kva.Number * pf,
            { Property: "xfkva" } kva => kva.Number * load.Number("allocationfactor", 0.5) * pf,
            { Property: "kwh" } kwh => kwh.Number / (24 * load.Number("kwhdays", 30)) * load.Number("cfactor", 4),
            var given => given.Number,
        };
        return AtLastPowerFactor(load, WithKvar(load, kw, 0.88)) * Growth(load) * (load["status"]?.Word is ['f' or 'e', ..] ? 1 : script.Option("loadmult")?.Number ?? 1);
    }

    /// <summary>A kW that is set after the kvar keeps the load's power factor, and not its kvar.</summary>
    private Complex AtLastPowerFactor(DssElement load, Complex power)
    {
        if (load["kvar", "pf"]?.Property != "kvar" || load["kw", "kvar"]!.Property != "kw")
        {
            return power;
        }

        if (load.Values[..load.Values.FindLastIndex(value => value.Property == "kvar")].FindLast(value => value.Property == "kw") is { Number: not 0 } before)
        {
            return new(power.Real, power.Imaginary * power.Real / before.Number);
        }

        network.Note("Loads with kvar before kW keep that kvar here, where OpenDSS may fall back on its default power factor; write kW first", load.Label);
        return power;
    }

    /// <summary>Loads grow from year 1 to the year that is set.</summary>
    private double Growth(DssElement load)
    {
        if (script.Options.FindLast(option => option.Property == "year")?.Count(0, 200) is not (> 0 and var year))
        {
            return 1;
        }

        if (load["growth"] is not null)
        {
            network.Note("Growth shapes are not read, so these grow by the circuit's %growth", load.Label);
        }

        return Math.Pow(1 + ((script.Option("%growth")?.Number ?? 2.5) / 100), year - 1);
    }

    private void AddShunt(DssElement shunt, string bus)
    {
        if (shunt["bus2"] is { } end && end.Bus != bus)
        {
            throw shunt.Mistake("is a series capacitor, which is not handled; write it as a line with a negative x1");
        }

        if (shunt["kvar", "cuf", "cmatrix", "rmatrix", "xmatrix", "z", "z1", "x", "lmh"] is { Property: not "kvar" })
        {
            network.Note("Shunts that are not given in kvar are not handled, and are left out", shunt.Label);
            return;
        }

        double[] steps = [.. shunt["kvar"]?.Items.Select(item => item.Number) ?? [shunt.Class == "capacitor" ? 1200 : 100]];
        var states = shunt["states"]?.Items.Select(item => item.Number).ToList() ?? [1];
        var kvar = states.Count == steps.Length ? steps.Zip(states, (step, state) => step * state).Sum() : steps.Sum() * states.DefaultIfEmpty(1).Average();
        var isToNeutral = shunt.Phases == 1 && shunt["conn"]?.Word is not (['d', ..] or "ll");
        var ratedKv = (shunt["kv"]?.Positive ?? 12.47) * (isToNeutral ? Math.Sqrt(3) : 1);
        network.AddShunt(bus, new(0, (shunt.Class == "capacitor" ? -kvar : kvar) * Math.Pow(network.Nodes[bus] / ratedKv, 2)));
    }

    private void AddSeriesReactor(DssElement reactor)
    {
        var ohms = 3.0 / Math.Min(reactor.Phases, 3) * reactor["z", "z1", "r", "x", "kvar", "rmatrix", "xmatrix", "lmh"] switch
        {
            { Property: "z" or "z1" } z => Pair(z),
            { Property: "r" or "x" } when reactor["x"] is { } x => new Complex(reactor.Number("r", 0), x.Number),
            _ => throw reactor.Mistake("is in series, and needs its impedance in ohms; give it r and x"),
        };
        var (from, to) = (reactor.Required("bus1").Bus, reactor.Required("bus2").Bus);
        network.Add(new Line { Name = reactor.Label, From = from, To = to, ROhm = ohms.Real, XOhm = ohms.Imaginary, Switch = reactor.IsOn ? null : SwitchState.Open });
    }

    private void AddSource(DssElement source)
    {
        var (bus, kv) = (SourceBus(source), SourceKv(source));
        Complex OfFault(double mva) => Complex.FromPolarCoordinates(kv * kv / mva, Math.Atan(source.Number("x1r1", 4)));
        var ohms = source["mvasc3", "isc3", "r1", "x1", "z1", "puz1"] switch
        {
            null => OfFault(2000),
            { Property: "mvasc3" } mva => OfFault(mva.Positive),
            { Property: "isc3" } amps => OfFault(Math.Sqrt(3) * kv * amps.Positive / 1000),
            { Property: "z1" } z => Pair(z),
            { Property: "puz1" } z => Pair(z) * kv * kv / source.Number("basemva", 100),
            _ => new(source.Number("r1", 1.65), source.Number("x1", 6.6)),
        };
        var node = bus;
        if (ohms.Magnitude * network.Loads.Values.Sum(load => load.Magnitude) / (1000 * kv * kv) > NegligibleDrop)
        {
            node = network.AddInnerNode(source.Label, network.Nodes[bus]);
            network.Add(new Line { Name = source.Label, From = node, To = bus, ROhm = ohms.Real, XOhm = ohms.Imaginary, IsSourceImpedance = true });
        }

        network.Sources.TryAdd(node, source.Number("pu", 1) * kv / network.Nodes[bus]);
    }
}
