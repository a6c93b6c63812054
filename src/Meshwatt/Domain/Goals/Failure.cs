namespace Meshwatt.Domain;

/// <summary>The loss of one thing: a grid connection, a branch, or one unit of equipment.</summary>
public sealed record Failure
{
    internal Failure(FailureKind kind, string name, double perYear, double? repairHours) =>
        (Kind, Name, PerYear, RepairHours) = (kind, name, perYear, repairHours);

    /// <summary>What is lost.</summary>
    public FailureKind Kind { get; internal init; }

    /// <summary>The connection, branch or technology.</summary>
    public string Name { get; internal init; }

    /// <summary>How often it happens; for equipment, to each unit.</summary>
    public double PerYear { get; internal init; }

    /// <summary>How long it lasts, where the case says.</summary>
    public double? RepairHours { get; internal init; }

    /// <summary>Where the equipment is; empty for the others.</summary>
    public string Node { get; internal init; } = "";

    /// <summary>Whether <c>goals.n_minus_1_hours</c> covers it.</summary>
    internal bool IsContingency { get; init; }

    /// <summary>Whether it counts in the indices and in the cost of interruptions.</summary>
    public bool IsRated => PerYear > 0 && RepairHours > 0;

    public string Title =>
        Kind switch
        {
            FailureKind.Unit => $"{Name} at {Node}",
            FailureKind.Grid => Name == "grid" ? "the grid" : $"connection {Name}",
            _ => $"{Kind.ToString().ToLowerInvariant()} {Name}",
        };

    /// <summary>Every contingency and every failure with a rate, of what is there or may be.</summary>
    public static IEnumerable<Failure> All(Site site)
    {
        var grids = site.Grid.Select(grid => new Failure(FailureKind.Grid, grid.Name, grid.FailuresPerYear, grid.RepairHours)
        {
            IsContingency = true,
        });
        var branches = site
            .Network.InService(orMayBe: true)
            .Where(branch => !site.IsPooled((branch as Pipe)?.Carries ?? Carrier.Electricity))
            .Select(branch => new Failure(KindOf(branch), branch.Name, branch.FailuresPerYear, branch.RepairHours)
            {
                IsContingency = branch is not Pipe,
            });
        var units =
            from node in site.Nodes
            from name in node.Value.Existing.Keys.Union(node.Value.Candidates.Keys)
            let technology = site.Technologies[name]
            select new Failure(FailureKind.Unit, name, technology.FailuresPerYear, technology.RepairHours)
            {
                Node = node.Key,
                IsContingency = technology is { GivesElectricity: true, Store: null },
            };
        return grids.Concat(branches).Concat(units).Where(failure => failure.IsContingency || failure.IsRated);
    }

    internal static bool AnyIsRated(Site site) => All(site).Any(failure => failure.IsRated);

    /// <summary>Whether a failure with a rate can cost money.</summary>
    internal static bool AnyIsPriced(Site site) =>
        site.Nodes.Values.Any(node => node.LostLoadPerKwh.Values.Any(price => price > 0)) && AnyIsRated(site);

    /// <summary>Whether failures shape a plan, which then counts on islands.</summary>
    internal static bool ShapePlan(Site site) => site.Goals.NMinus1Hours > 0 || site.Goals.LimitsIndices || AnyIsPriced(site);

    /// <summary>The kW that one failure takes; null where it takes all.</summary>
    internal static double? UnitKwOf(Technology technology) => technology.Store is not null ? null : technology.UnitKw;

    /// <summary>The most units that may be bought; null for no limit.</summary>
    internal static int? MostUnits(Candidate candidate, double unitKw) =>
        new[] { candidate.MaxUnits, candidate.MaxKw is { } kw ? (int)((kw / unitKw) + 1e-9) : null }.Min();

    private static FailureKind KindOf(Branch branch) =>
        branch switch
        {
            Line => FailureKind.Line,
            Transformer => FailureKind.Transformer,
            _ => FailureKind.Pipe,
        };
}

/// <summary>What kind of thing fails.</summary>
public enum FailureKind
{
    Grid,
    Line,
    Transformer,
    Pipe,
    Unit,
}

/// <summary>A weighted sum of SAIDI and SAIFI.</summary>
public sealed record WeightedIndex
{
    internal WeightedIndex() { }

    [Key("The weight of SAIDI, per hour.", Allow = Allowed.NotNegative, Required = true)]
    public double Saidi { get; internal init; }

    [Key("The weight of SAIFI, per interruption.", Allow = Allowed.NotNegative, Required = true)]
    public double Saifi { get; internal init; }

    [Key("The most that the sum may be. Without it the sum is only reported.", Allow = Allowed.NotNegative)]
    public double? Max { get; internal init; }
}
