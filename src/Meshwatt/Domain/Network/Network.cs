namespace Meshwatt.Domain;

/// <summary>The cables, transformers and pipes between the nodes.</summary>
public sealed record Network : IChecked
{
    internal Network() { }

    [Key("`ac` has losses, reactive power and voltage limits. `transport` is lossless, with ratings only.")]
    public NetworkModel Model { get; internal init; } = NetworkModel.Ac;

    [Key("The line-to-line voltage in kV.", Allow = Allowed.Positive)]
    public double? Kv { get; internal init; }

    [Key("The lowest and highest voltage at any node, per unit.")]
    public VoltageBand Voltage { get; internal init; } = new(0.95, 1.05);

    [Key("A MATPOWER, pandapower or OpenDSS file that gives nodes, branches, sources and nominal loads.")]
    public string? File { get; internal init; }

    [Key("Multiplies the loads of `file`.", Allow = Allowed.NotNegative)]
    public Series? LoadShape { get; internal init; }

    [Key("`ignored` plans as if existing lines and transformers had no ratings. The result still says which of them overload.")]
    public Ratings Ratings { get; internal init; } = Ratings.Kept;

    [Key("Cables and overhead lines.")]
    public IReadOnlyList<Line> Lines { get; internal init; } = [];

    [Key("Transformers.")]
    public IReadOnlyList<Transformer> Transformers { get; internal init; } = [];

    [Key("Capacitor banks and reactors.")]
    public IReadOnlyList<Shunt> Shunts { get; internal init; } = [];

    [Key("Power that enters whatever the plan does, such as other owners' generators.")]
    public IReadOnlyList<Injection> Injections { get; internal init; } = [];

    [Key("Heat and cooling pipes.")]
    public IReadOnlyList<Pipe> Pipes { get; internal init; } = [];

    [Key("`shared` makes one lossless pool of each grade of heat, in place of pipes.")]
    public HeatSharing Heat { get; internal init; } = HeatSharing.Piped;

    [Key("The hours from a fault until it is isolated, open switches have closed and islands may start.", Allow = Allowed.NotNegative)]
    public double SwitchingHours { get; internal init; } = 1;

    [Key(
        "By the hours since a failure, the multiple of `lost_load_per_kwh` that a kWh then costs. By default 1 throughout.",
        Allow = Allowed.NotNegative
    )]
    public Curve? InterruptionFactor { get; internal init; }

    [Key("Whether `cost.interruption` also counts what generators cost in a failure beyond the supply that they stand in for.")]
    public bool FailureRunningCost { get; internal init; }

    public IEnumerable<Branch> Branches => Lines.Concat<Branch>(Transformers).Concat(Pipes);

    /// <summary>Each branch with its path in the case, such as <c>network.lines.0</c>.</summary>
    internal IEnumerable<(string Key, Branch Branch)> BranchesByKey => Keyed("network.");

    /// <summary>Whether it has an AC power flow, and so voltages.</summary>
    public bool HasVoltages => Model == NetworkModel.Ac && Lines.Count + Transformers.Count > 0;

    /// <summary>Whether a tap or a shunt follows the load.</summary>
    internal bool HasControls => Transformers.Any(unit => unit.TapControl is not null) || Shunts.Any(shunt => shunt.Control is not null);

    /// <summary>Whether a plan has branches to decide on.</summary>
    internal bool HasOpenChoices => Branches.Any(branch => branch is { IsCandidate: true, Choice: null });

    /// <summary>The same network with every candidate decided. Those that <paramref name="choices"/> does not name are not built.</summary>
    internal Network With(IReadOnlyDictionary<string, BranchChoice> choices)
    {
        IReadOnlyList<T> Decided<T>(IEnumerable<T> branches)
            where T : Branch =>
            [
                .. branches.Select(branch =>
                    branch.IsCandidate ? branch with { Choice = choices.GetValueOrDefault(branch.Name, BranchChoice.NotBuilt) } : branch
                ),
            ];

        return this with
        {
            Lines = Decided(Lines),
            Transformers = Decided(Transformers),
            Pipes = Decided(Pipes),
        };
    }

    /// <summary>The network as it is today: no candidate is built.</summary>
    internal Network WithoutPurchases() => With(new Dictionary<string, BranchChoice>());

    /// <summary>
    /// The branches that are there, not replaced and not open; with <paramref name="orMayBe"/>, also the candidates that are not yet
    /// decided.
    /// </summary>
    public IEnumerable<Branch> InService(bool orMayBe = false)
    {
        var replaced = Branches.Where(branch => branch.Choice is { Built: true }).Select(branch => branch.Replaces).ToHashSet();
        bool Exists(Branch branch) => branch.IsCandidate ? branch.Choice?.Built ?? orMayBe : !replaced.Contains(branch.Name);
        return Branches.Where(branch => branch.Switch != SwitchState.Open && Exists(branch));
    }

    /// <summary>Whether it leaves all nodes one lossless balance of a built-in carrier.</summary>
    internal bool Pools(string carrier) =>
        carrier == Carrier.Electricity ? Lines.Count + Transformers.Count == 0 : carrier == Carrier.Heat && Heat == HeatSharing.Shared;

    void IChecked.Check(Site site, IFindings findings)
    {
        if (LoadShape is not null && File is null)
        {
            findings.Error("load_shape", "load_shape multiplies the loads of a network file; add file, or give each node its own series");
        }
        else if (LoadShape?.Max > 10)
        {
            findings.Warning(
                "load_shape",
                Invariant($"load_shape peaks at {LoadShape.Max:G6}, but it multiplies each nominal load; ")
                    + "if it is a load in kW, add peak_kw: 1 to its file"
            );
        }

        if (!Voltage.IsSound)
        {
            findings.Error("voltage", "voltage is the lowest and then the highest allowed, per unit and below 2; write it as [0.95, 1.05]");
        }

        if (Injections.Any(injection => injection.Voltage is not null) && HasOpenChoices && HasVoltages)
        {
            var (today, atBest) = (Reached(site, orMayBe: false), Reached(site, orMayBe: true));
            var regulated = Injections.Where(injection => injection.Voltage is not null).Select(injection => injection.Node);
            foreach (var node in regulated.Intersect(atBest).Except(today))
            {
                findings.Error(
                    "injections",
                    $"an injection holds the voltage at '{node}', which only candidate branches join to the grid; "
                        + "give it kvar in place of voltage"
                );
            }
        }

        var names = new HashSet<string>();
        foreach (var (key, branch) in Keyed(""))
        {
            if (branch.Name.Length > 0 && !names.Add(branch.Name))
            {
                findings.Error($"{key}.name", $"another branch is already called '{branch.Name}'; give each a name of its own");
            }
        }

        // One message, since a single key mends every line.
        if (site.Network.Kv is null && Lines.FirstOrDefault(line => line.LacksKv(site)) is { } first)
        {
            findings.Error(
                "kv",
                $"the line from '{first.From}' to '{first.To}' is given in ohms or amps, which need a voltage; "
                    + "add kv to the network, or to both nodes"
            );
        }

        if (Heat == HeatSharing.Shared && Pipes.Any(pipe => site.BaseCarrier(pipe.Carries) == Carrier.Heat))
        {
            findings.Warning("heat", "heat is shared, so the limits and losses of the heat pipes do not apply; remove one or the other");
        }
    }

    private IEnumerable<(string Key, Branch Branch)> Keyed(string prefix)
    {
        (string Key, IEnumerable<Branch> All)[] kinds = [("lines", Lines), ("transformers", Transformers), ("pipes", Pipes)];
        return kinds.SelectMany(kind => kind.All.Select((branch, i) => (Invariant($"{prefix}{kind.Key}.{i}"), branch)));
    }

    /// <summary>The nodes that lines and transformers join to a grid.</summary>
    private HashSet<string> Reached(Site site, bool orMayBe)
    {
        var neighbours = InService(orMayBe)
            .Where(branch => branch is not Pipe)
            .SelectMany(branch => new[] { (branch.From, branch.To), (From: branch.To, To: branch.From) })
            .ToLookup(link => link.From, link => link.To);
        var reached = site.Grid.Select(grid => grid.Node).ToHashSet();
        for (var next = new Queue<string>(reached); next.TryDequeue(out var node); )
        {
            neighbours[node].Where(reached.Add).ToList().ForEach(next.Enqueue);
        }

        return reached;
    }
}

/// <summary>How power flows are modelled.</summary>
public enum NetworkModel
{
    Ac,
    Transport,
}

/// <summary>Whether a plan keeps the ratings of existing branches.</summary>
public enum Ratings
{
    Kept,
    Ignored,
}

/// <summary>Whether heat moves in pipes or is one pool.</summary>
public enum HeatSharing
{
    Piped,
    Shared,
}

/// <summary>The lowest and the highest voltage that is allowed, per unit.</summary>
public readonly record struct VoltageBand(double Min, double Max)
{
    internal bool IsSound => Min < Max && Max < 2;
}
