using System.Collections.ObjectModel;

namespace Meshwatt.Domain;

/// <summary>A case as it was read: checked, with every series laid on the timeline. Maps keep the file's order.</summary>
public sealed record Site : IChecked
{
    internal Site() { }

    [Key("The version of the case format, which is 1.", Required = true)]
    public int Format { get; internal init; } = 1;

    [Key("A title for outputs; by default the file's name.")]
    public string Name { get; internal init; } = "";

    [Key("The label of every amount of money.")]
    public string Currency { get; internal init; } = "USD";

    [Key("The horizon, its steps and the days that are modelled.")]
    public TimeSettings Time { get; internal init; } = new();

    [Key("A weather file, or the figures for synthetic weather. Yields, COPs and synthetic loads may follow it.")]
    public Weather? Weather { get; internal init; }

    [Key("How costs at different times are weighed.")]
    public Finance Finance { get; internal init; } = new();

    [Key("Fuels by name.")]
    public IReadOnlyDictionary<string, Fuel> Fuels { get; internal init; } = ReadOnlyDictionary<string, Fuel>.Empty;

    [Key("Further grades of heat or cooling by name, such as steam.")]
    public IReadOnlyDictionary<string, Grade> Carriers { get; internal init; } = ReadOnlyDictionary<string, Grade>.Empty;

    [Key("Electricity tariffs by name.")]
    public IReadOnlyDictionary<string, Tariff> Tariffs { get; internal init; } = ReadOnlyDictionary<string, Tariff>.Empty;

    [Key("The catalogue of equipment by name.")]
    public IReadOnlyDictionary<string, Technology> Technologies { get; internal init; } = ReadOnlyDictionary<string, Technology>.Empty;

    [Key("The connection to the utility, or a list of them. Without it the site is isolated, unless `network.file` has a source.")]
    public IReadOnlyList<GridConnection> Grid { get; internal init; } = [];

    [Key("Buildings and junctions by name.", Required = true)]
    public IReadOnlyDictionary<string, Node> Nodes { get; internal init; } = ReadOnlyDictionary<string, Node>.Empty;

    [Key("Cables, transformers and pipes.")]
    public Network Network { get; internal init; } = new();

    [Key("How the thermostats of zones are set.")]
    public Hvac Hvac { get; internal init; } = new();

    [Key("Limits that the plan must keep.")]
    public Goals Goals { get; internal init; } = new();

    [Key("What savings are measured against.")]
    public Baseline Baseline { get; internal init; } = new();

    [Key("Plans what to build in which year, as loads and prices change.")]
    public Expansion? Expansion { get; internal init; }

    public required Timeline Timeline { get; init; }

    /// <summary>
    /// The case in each stage of its expansion, which a plan reads in place of this one. Every other study takes year 1, which this is.
    /// </summary>
    public IReadOnlyList<Stage> Stages { get; internal init; } = [];

    /// <summary>What the reader found doubtful but not wrong.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; internal init; } = [];

    /// <summary>What it was read from; null for a site that was made in code.</summary>
    internal ICaseSource? Inputs { get; init; }

    /// <summary>How each series was read from its file.</summary>
    public IReadOnlyList<FileRead> FilesRead { get; internal init; } = [];

    /// <summary>The same case on the steps of its electric load files; null where they are no shorter than its own.</summary>
    internal MeterStep? MeterStep { get; init; }

    /// <summary>How the inputs that the case does not give outright were worked out.</summary>
    public IReadOnlyList<Assumption> Assumptions { get; internal init; } = [];

    /// <summary>Whether it is a case reduced to one node, with one balance of each carrier for the whole site.</summary>
    public bool IsCollapsed { get; internal init; }

    /// <summary>The built-in carriers, then the case's own grades.</summary>
    public IReadOnlyList<Carrier> AllCarriers => [.. Carrier.BuiltInNames.Concat(Carriers.Keys).Select(CarrierOf)];

    /// <summary>The description of a carrier, or of <c>either</c>. A grade is like the carrier at the end of its chain.</summary>
    public Carrier CarrierOf(string name)
    {
        var carrier = Carrier.Named(BaseCarrier(name)) with { IsPooled = IsPooled(name) };
        return Carriers.TryGetValue(name, out var grade) ? carrier with { Name = name, Title = name, Feeds = grade.Feeds } : carrier;
    }

    /// <summary>Whether one carrier can meet a load of another: it is that carrier, or a higher grade of it.</summary>
    internal bool Serves(string output, string load) =>
        output == load || (Carriers.TryGetValue(output, out var grade) && Serves(grade.Feeds, load));

    /// <summary>The carrier at the end of a grade's chain: <c>heat</c> for steam.</summary>
    internal string BaseCarrier(string carrier)
    {
        for (var hops = 0; hops < Carriers.Count && Carriers.TryGetValue(carrier, out var grade); hops++)
        {
            carrier = grade.Feeds;
        }

        return carrier;
    }

    /// <summary>Whether all nodes share one lossless balance of the carrier.</summary>
    public bool IsPooled(string carrier) => carrier != Carrier.Either && (IsCollapsed || Network.Pools(BaseCarrier(carrier)));

    void IChecked.Check(Site site, IFindings findings)
    {
        FailureChecks.Run(site, findings);
        CommunityChecks.Run(site, findings);
        if (Nodes.Count == 0)
        {
            findings.Error("nodes", "nodes is empty; add one, as in nodes: {site: {loads: {electricity: 100}}}");
        }

        foreach (var (i, grid) in site.Grid.Index())
        {
            var earlier = site.Grid.Take(i).ToList();
            if (earlier.Exists(other => other.Name == grid.Name))
            {
                findings.Error($"grid.{i}.name", $"another connection is already called '{grid.Name}'; give each a name of its own");
            }

            if (Network.HasVoltages && earlier.Exists(other => other.Node == grid.Node))
            {
                findings.Error(
                    $"grid.{i}.node",
                    $"two connections at '{grid.Node}' leave the AC power flow no way to divide the power; "
                        + "give each a node of its own, joined by a line"
                );
            }
        }
    }
}
