namespace Meshwatt.Cases;

internal sealed record Network : IChecked
{
    [Key("`ac` has losses, reactive power and voltage limits. `transport` is lossless, with ratings only.")]
    public NetworkModel Model { get; init; } = NetworkModel.Ac;

    [Key("The line-to-line voltage in kV.", Allow = Allowed.Positive)]
    public double? Kv { get; init; }

    [Key("The lowest and highest voltage at any node, per unit.")]
    public VoltageBand Voltage { get; init; } = new(0.95, 1.05);

    [Key("Cables and overhead lines.")]
    public IReadOnlyList<Line> Lines { get; init; } = [];

    [Key("Transformers.")]
    public IReadOnlyList<Transformer> Transformers { get; init; } = [];

    [Key("Heat and cooling pipes.")]
    public IReadOnlyList<Pipe> Pipes { get; init; } = [];

    [Key("`shared` makes one lossless pool of each grade of heat, in place of pipes.")]
    public HeatSharing Heat { get; init; } = HeatSharing.Piped;

    public IEnumerable<Branch> Branches => Lines.Concat<Branch>(Transformers).Concat(Pipes);

    /// <summary>Whether it has an AC power flow, and so voltages.</summary>
    public bool HasVoltages => Model == NetworkModel.Ac && Lines.Count + Transformers.Count > 0;

    public void Check(Site site, IFindings findings)
    {
        if (!Voltage.IsSound)
        {
            findings.Error("voltage", "voltage is the lowest and then the highest allowed, per unit and below 2; write it as [0.95, 1.05]");
        }

        var names = new HashSet<string>();
        foreach (var (key, branches) in new (string, IEnumerable<Branch>)[] { ("lines", Lines), ("transformers", Transformers), ("pipes", Pipes) })
        {
            foreach (var (i, branch) in branches.Index().Where(entry => entry.Item.Name.Length > 0 && !names.Add(entry.Item.Name)))
            {
                findings.Error($"{key}.{i}.name", $"another branch is already called '{branch.Name}'; give each a name of its own");
            }
        }

        // One message, since a single key mends every line.
        if (Kv is null && Lines.FirstOrDefault(line => line.LacksKv(site)) is { } first)
        {
            findings.Error("kv", $"the line from '{first.From}' to '{first.To}' is given in ohms or amps, which need a voltage; add kv to the network, or to both nodes");
        }

        if (Heat == HeatSharing.Shared && Pipes.Any(pipe => site.BaseCarrier(pipe.Carries) == Carrier.Heat))
        {
            findings.Warning("heat", "heat is shared, so the limits and losses of the heat pipes do not apply; remove one or the other");
        }
    }
}

internal enum NetworkModel
{
    Ac,
    Transport,
}

internal enum HeatSharing
{
    Piped,
    Shared,
}

internal readonly record struct VoltageBand(double Min, double Max)
{
    public bool IsSound => Min < Max && Max < 2;
}
