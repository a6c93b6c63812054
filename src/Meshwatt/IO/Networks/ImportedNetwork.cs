using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.IO.Networks;

/// <summary>What a network file holds, in the terms of a case. Powers are kW + j·kvar.</summary>
internal sealed class ImportedNetwork(string path, string kind)
{
    public const int MostNodes = 20_000;
    private const int MostNamed = 5;

    private readonly HashSet<string> branchNames = [];
    private readonly OrderedDictionary<string, List<string>> notes = [];

    /// <summary>What the file is, such as "MATPOWER case".</summary>
    public string Kind => kind;

    /// <summary>Each node's line-to-line voltage in kV.</summary>
    public OrderedDictionary<string, double> Nodes { get; } = [];

    public Dictionary<string, Complex> Loads { get; } = [];

    public List<Line> Lines { get; } = [];

    public List<Transformer> Transformers { get; } = [];

    public List<Shunt> Shunts { get; } = [];

    public List<Injection> Injections { get; } = [];

    /// <summary>The voltage of each node that the utility holds.</summary>
    public OrderedDictionary<string, double> Sources { get; } = [];

    /// <summary>The widest of its buses' voltage limits, where it states any.</summary>
    public VoltageBand? Band { get; set; }

    /// <summary>What was assumed, simplified or left out.</summary>
    public IEnumerable<string> Notes =>
        notes.Select(note =>
            note.Value.Count == 0
                ? note.Key
                : $"{note.Key}: "
                    + Wording.List([.. note.Value.Take(MostNamed)])
                    + (note.Value.Count > MostNamed ? Invariant($" and {note.Value.Count - MostNamed} more") : "")
        );

    /// <summary>Notes with the same words are joined, and list the elements that they are about.</summary>
    public void Note(string words, string? element = null)
    {
        notes.TryAdd(words, []);
        if (element is not null)
        {
            notes[words].Add(element);
        }
    }

    public void AddNode(string name, double kv)
    {
        Nodes[name] = kv;
        if (Nodes.Count > MostNodes)
        {
            throw new BadInputException(
                path,
                0,
                Invariant($"it has more than the limit of {MostNodes:N0} nodes; cut it down to the feeders that the study needs")
            );
        }
    }

    /// <summary>Adds a node that lies inside an element, under a name that is free.</summary>
    public string AddInnerNode(string stem, double kv)
    {
        var name = Unused(stem, name => !Nodes.ContainsKey(name));
        AddNode(name, kv);
        return name;
    }

    public void AddLoad(string node, Complex power) => Loads[node] = Loads.GetValueOrDefault(node) + power;

    public void AddShunt(string node, Complex takes)
    {
        if (takes != 0)
        {
            Shunts.Add(
                new()
                {
                    Node = node,
                    Kw = takes.Real,
                    Kvar = -takes.Imaginary,
                }
            );
        }
    }

    public void AddInjection(string node, string name, Complex power, double? voltage = null)
    {
        if (power != 0 || voltage is not null)
        {
            Injections.Add(
                new()
                {
                    Node = node,
                    Name = name,
                    Kw = power.Real,
                    Kvar = voltage is null ? power.Imaginary : 0,
                    Voltage = voltage,
                }
            );
        }

        if (voltage is not null)
        {
            Note("Generators that hold a voltage give whatever kvar that takes, without their reactive limits", name);
        }
    }

    /// <summary>
    /// Adds a branch, with a number after its name if that is taken. Gives that name, or null for a branch that is left out.
    /// </summary>
    public string? Add(Branch branch)
    {
        if (branch.From == branch.To)
        {
            Note("Branches with both ends on one bus are left out", branch.Name);
            return null;
        }

        var name = Unused(branch.Name, branchNames.Add);
        switch (branch with { Name = name })
        {
            case Line line:
                Lines.Add(line);
                break;
            case Transformer unit:
                Transformers.Add(unit);
                break;
        }

        return name;
    }

    /// <summary>Refuses what would make any answer meaningless.</summary>
    public ImportedNetwork Checked()
    {
        var numbers = Lines
            .Select(line => (line.Name, Sum: line.ROhm + line.XOhm + line.ChargingKvar + line.LeakageKw + (line.Kva ?? line.Amps ?? 0)))
            .Concat(
                Transformers.Select(unit =>
                    (
                        unit.Name,
                        Sum: (double?)unit.RPercent
                            + unit.XPercent
                            + unit.NoLoadKw
                            + unit.NoLoadKvar
                            + Math.Log(unit.Tap)
                            + Math.Log(unit.Kva)
                            + (unit.ShiftDegrees ?? 0)
                    )
                )
            )
            .Concat(Loads.Select(load => (Name: $"the load at {load.Key}", Sum: (double?)load.Value.Magnitude)))
            .Concat(Shunts.Select(shunt => (Name: $"the shunt at {shunt.Node}", Sum: (double?)shunt.Kw + shunt.Kvar)))
            .Concat(Injections.Select(injection => (injection.Name, Sum: (double?)injection.Kw.Max + injection.Kvar.Max)));
        var voltages = Sources
            .Select(source => (Node: source.Key, Voltage: (double?)source.Value))
            .Concat(Injections.Select(injection => (injection.Node, injection.Voltage)))
            .ToList();
        var mistake =
            Nodes.Count == 0 ? "it has no bus in service; export the network again"
            : Sources.Count == 0 ? "it has no source in service; give it a reference bus, an external grid or a Vsource"
            : numbers.FirstOrDefault(each => !double.IsFinite(each.Sum ?? 0)).Name is { } name
                ? $"the values of {Wording.Quote(name)} give no finite impedance or power; "
                    + "look there for a zero or missing rating, voltage or ratio"
            : voltages.Find(each => each.Voltage is not (null or (>= 0.5 and <= 1.5))) is { Node: not null } odd
                ? Invariant($"the voltage set at {Wording.Quote(odd.Node)} is {odd.Voltage} per unit; set it near 1")
            : Injections
                .Where(each => each.Voltage is not null)
                .GroupBy(each => each.Node)
                .FirstOrDefault(same => same.DistinctBy(each => each.Voltage).Count() > 1)
                is { } rivals
                ? $"the generators at {Wording.Quote(rivals.Key)} hold different voltages; give them the same one"
            : null;
        return mistake is null ? this : throw new BadInputException(path, 0, mistake);
    }

    /// <summary>
    /// The nodes with their voltages and nominal loads times <paramref name="shape"/>, and the part of those loads that a node cannot hold.
    /// </summary>
    public (OrderedDictionary<string, Node> Nodes, List<Injection> Others) Shaped(Series shape, int steps)
    {
        Series Times(double nominal) =>
            shape.IsConstant
                ? nominal * shape.Max
                : new Series([.. Enumerable.Range(0, steps).Select(step => nominal * shape[step])]) { IsSynthetic = shape.IsSynthetic };
        var (nodes, others) = (new OrderedDictionary<string, Node>(), new List<Injection>());
        foreach (var (name, kv) in Nodes)
        {
            var load = Loads.GetValueOrDefault(name);
            var lagging = load.Real > 0 ? new Complex(load.Real, Math.Max(load.Imaginary, 0)) : 0;
            nodes[name] =
                lagging == 0
                    ? new() { Kv = kv }
                    : new()
                    {
                        Kv = kv,
                        Loads = new Dictionary<string, Series> { [Carrier.Electricity] = Times(lagging.Real) },
                        PowerFactor = lagging.Real / lagging.Magnitude,
                    };
            if (lagging - load is var rest && rest != 0)
            {
                others.Add(
                    new()
                    {
                        Node = name,
                        Name = "load",
                        Kw = Times(rest.Real),
                        Kvar = Times(rest.Imaginary),
                    }
                );
            }
        }

        return (nodes, others);
    }

    private static string Unused(string stem, Func<string, bool> isFree) =>
        Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? stem : Invariant($"{stem}-{n}")).First(isFree);
}
