using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.PowerFlow;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>
/// Reads an OpenDSS circuit as its balanced equivalent. Nodes are named by their buses, and branches like <c>line.l1</c>.
/// </summary>
internal sealed class DssCircuit
{
    /// <summary>A load or generator whose voltage is this far from its rating has the wrong kv, and is not just on a weak bus.</summary>
    private const double FarFromRating = 0.2;

    private readonly ImportedNetwork network;
    private readonly DssScript script;
    private readonly DssBuses buses;
    private readonly List<DssLink> links;
    private readonly List<DssTransformer> units;
    private readonly List<DssReactance> shunts;
    private readonly Dictionary<string, DssCapControl.Meter> meters = [];

    private DssCircuit(ImportedNetwork network, DssScript script)
    {
        (this.network, this.script) = (network, script);
        OpenSwitches();
        var reactances = script.All("reactor", "capacitor").Select(element => new DssReactance(element, script.Hertz)).ToList();
        links = [.. script.All("line").Select(line => new DssLine(line, script, network)), .. reactances.Where(each => each.IsSeries)];
        foreach (var neutral in links.Where(link => link.Phases.Length == 0))
        {
            network.Note("Lines on no phase (nodes 1 to 3) are taken as neutrals, and left out with their losses", neutral.Element.Label);
        }

        links.RemoveAll(link => link.Phases.Length == 0);
        units = [.. script.All("transformer", "autotrans").Select(unit => new DssTransformer(unit))];
        shunts = reactances.FindAll(each => !each.IsSeries && each.Element.IsEnabled);
        buses = new(network, script, links, units, shunts);
    }

    public static ImportedNetwork Read(string path, string text)
    {
        var network = new ImportedNetwork(path, "OpenDSS circuit, as a balanced equivalent");
        network.Note(
            "OpenDSS models each phase, and this is its balanced equivalent: every load is spread evenly over the phases, "
                + "at constant power. The worst phase's voltage and loading are worse than those given, and losses are higher"
        );
        var script = new DssScript(path, text, network);
        if (!script.All("vsource").Any())
        {
            throw new BadInputException(path, 0, "it defines no circuit; give the master file, which has New Circuit");
        }

        var circuit = new DssCircuit(network, script);
        circuit.AddBranches();
        circuit.AddShunts();
        circuit.AddPowers();
        circuit.AddSources();
        DssOmissions.Name(script, network);
        return network;
    }

    private void OpenSwitches()
    {
        foreach (var device in script.All("swtcontrol", "fuse", "relay", "recloser").Where(device => device.IsOn))
        {
            if ((device["action", "state"] ?? device["normal"])?.Word is ['o' or 't', ..])
            {
                script.Find(device["switchedobj"] ?? device["monitoredobj"] ?? device.Required("switchedobj")).OpenTerminals.Add(1);
            }
        }
    }

    private void AddBranches()
    {
        var beside = links.ToLookup(link => (link.From, link.To));
        DssTransformer? Alone(DssTransformer unit) => unit is { Element.Phases: 1, Windings.Count: 2 } ? null : unit;
        IEnumerable<DssLink> Beside(string one, string other) => beside[(one, other)].Concat(beside[(other, one)]);
        var banks = units
            .Where(unit => buses.Reaches(unit.Windings[0].Node, unit.Element))
            .GroupBy(unit => (From: unit.Windings[0].Node, To: unit.Windings[1].Node, unit.Element.IsOn, Alone(unit)))
            .Select(same => new DssBank(network, buses, [.. same], Beside(same.Key.From, same.Key.To)))
            .ToList();
        var regulators = script
            .All("regcontrol")
            .Where(control => control.IsOn && script.RunsControls && control.Number("maxtapchange", 16) > 0)
            .ToLookup(control => script.Regulated(control).Label);
        foreach (var bank in banks)
        {
            (DssElement, DssTransformer)[] controls =
            [
                .. bank.Units.SelectMany(unit => regulators[unit.Element.Label].Take(1).Select(control => (control, unit))),
            ];
            foreach (var second in bank.Units.SelectMany(unit => regulators[unit.Element.Label].Skip(1)))
            {
                network.Note("Only the first regulator of each transformer is followed, and not these", second.Label);
            }

            var isRegulated = controls.Length > 0 && bank.First.Element.IsOn;
            Add(bank, isRegulated ? new DssRegulator(network, buses, bank, controls).Equivalents() : bank.Equivalents());
        }

        foreach (var link in links.Except(banks.SelectMany(bank => bank.Jumpers)).Where(link => buses.Reaches(link.From, link.Element)))
        {
            if (network.Add(link.Balanced(buses)) is { } name)
            {
                meters[link.Element.Label] = new(name, link.Phases.Length);
            }
        }

        NoteLoopsOfPhases(banks);
    }

    private void Add(DssBank bank, Transformer[] equivalents)
    {
        if (Array.ConvertAll(equivalents, unit => network.Add(unit)) is not [{ } name])
        {
            return;
        }

        foreach (var unit in bank.Units)
        {
            meters[unit.Element.Label] = new(name, bank.Phases, bank.WoundShare / bank.Units.Length);
        }

        foreach (var jumper in bank.Jumpers)
        {
            network.Note("Lines that take a phase past single-phase transformers are part of that bank", jumper.Element.Label);
            meters[jumper.Element.Label] = new(name, bank.Phases, (double)jumper.Phases.Length / bank.Phases);
        }
    }

    /// <summary>Phases that run side by side through different buses look like a loop once they are balanced.</summary>
    private void NoteLoopsOfPhases(List<DssBank> banks)
    {
        var (nodes, closed) = (network.Nodes, network.Lines.Where(line => line.Switch != SwitchState.Open));
        var sections = Circuit.Join(
            nodes.Count,
            closed.Select(line => new CircuitBranch("", nodes.IndexOf(line.From), nodes.IndexOf(line.To), 0, 0, null))
        );
        var partial = banks
            .Where(bank => bank.Phases < 3 && bank.First.Element.IsOn && bank.From != bank.To)
            .GroupBy(bank => (From: sections[nodes.IndexOf(bank.From)], To: sections[nodes.IndexOf(bank.To)]));
        foreach (var bank in partial.Where(same => same.Key.From == same.Key.To || same.Count() > 1).SelectMany(same => same))
        {
            network.Note(
                "These single-phase units may lie on a loop in the balanced equivalent, where unequal taps drive a current round it; "
                    + "put the units and jumpers of a bank between the same two buses",
                bank.First.Element.Label
            );
        }
    }

    private void AddShunts()
    {
        var controls = script
            .All("capcontrol")
            .Where(control => control.IsOn && script.RunsControls)
            .ToLookup(control => script.Named("capacitor", control.Required("capacitor")).Label);
        var reader = new DssCapControl(network, script, buses, meters);
        foreach (var shunt in shunts.Where(shunt => buses.Reaches(shunt.From, shunt.Element)))
        {
            var (label, steps) = (shunt.Element.Label, shunt.Shunts(buses));
            var control = controls[label].FirstOrDefault() is { } first ? reader.Of(first, shunt) : null;
            foreach (var (i, (takes, isOn)) in steps.Index().Where(step => step.Item.Takes != 0 && (step.Item.IsOn || control is not null)))
            {
                network.Shunts.Add(
                    new()
                    {
                        Name =
                            control is null ? ""
                            : steps.Length > 1 ? Invariant($"{label}-{i + 1}")
                            : label,
                        Node = shunt.From,
                        Kw = takes.Real,
                        Kvar = -takes.Imaginary,
                        Control = control is null ? null : control with { StartsOn = isOn },
                    }
                );
            }

            if (shunt.Earthed.Any())
            {
                network.Note("Neutrals that are earthed through an impedance are taken as solidly earthed", label);
            }

            if (shunt.HasOddSteps)
            {
                network.Note(
                    "Capacitor steps are taken as written, where OpenDSS reads only numsteps of them and makes each like the first",
                    label
                );
            }
        }

        var unused = controls.SelectMany(same => same.Skip(shunts.Exists(shunt => shunt.Element.Label == same.Key) ? 1 : 0));
        unused.ToList().ForEach(control => network.Note("These controls and protective devices are not run", control.Label));
    }

    private void AddPowers()
    {
        var power = new DssPower(script, network);
        foreach (var element in script.All("load", "generator", "pvsystem", "storage").Where(element => element.IsOn))
        {
            if (element.Required("bus1").Bus is var bus && !buses.Reaches(bus, element))
            {
                continue;
            }

            var (model, perUnit) = (element.Number("model", 1), PerUnitOfRating(element, bus));
            switch (element.Class)
            {
                case "load":
                    network.AddLoad(bus, power.Load(element));
                    break;
                case "generator":
                    var held = model == 3 ? element.Number("vpu", 1) / (perUnit ?? 1) : (double?)null;
                    network.AddInjection(bus, element.Label, power.Generator(element), held);
                    break;
                case "pvsystem":
                    network.AddInjection(bus, element.Label, power.Pv(element));
                    network.Note(
                        "PV systems give their snapshot's power in every step; to have them follow the sun, disable them and list them"
                            + " under a node's existing",
                        element.Label
                    );
                    break;
                default:
                    AddStorage(element, bus, DssPower.Storage(element));
                    break;
            }

            if (model != 1 && (model, element.Class) is not (3, "generator"))
            {
                network.Note(
                    $"{(element.Class == "load" ? "Loads" : "Generators")} that depend on the voltage are taken at constant power",
                    element.Label
                );
            }

            if (Math.Abs(perUnit - 1 ?? 0) > FarFromRating)
            {
                network.Note(
                    "These keep their stated power although their kv is far from their bus's, where OpenDSS would scale it",
                    element.Label
                );
            }
        }
    }

    private void AddStorage(DssElement storage, string bus, Complex gives)
    {
        network.AddInjection(bus, storage.Label, gives);
        var fate = gives == 0 ? "these idle, and are left out" : "these keep their power";
        network.Note($"Storage is not scheduled unless it is listed under a node's existing; {fate}", storage.Label);
    }

    /// <summary>The voltage across a load or generator at 1 pu of its bus, over the <c>kv</c> that it states.</summary>
    private double? PerUnitOfRating(DssElement element, string bus)
    {
        var nodes = element.Required("bus1").Nodes(2, 1);
        var across = element.Phases == 1 ? buses.KvBetween(bus, nodes[0], nodes[1]) : network.Nodes[bus];
        return element["kv"]?.Number is > 0 and var kv ? across / kv : null;
    }

    private void AddSources()
    {
        var sources = script.All("vsource").Where(source => source.IsOn).ToList();
        sources.ForEach(source => new DssSource(source).AddTo(network, script.Hertz));
        if (sources.DistinctBy(source => source.Number("angle", 0)).Count() > 1)
        {
            network.Note("The sources have different angles, which are not handled: all are taken as 0");
        }
    }
}
