using System.Collections.Immutable;
using System.Collections.ObjectModel;
using Meshwatt.Domain;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Modeling.Demand;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>Which question a model answers. By default: the cheapest design and dispatch that keep every limit of the case.</summary>
internal sealed record ModelSettings
{
    // What is minimised.

    public Objective Objective { get; init; } = Objective.Cost;

    public Penalties Penalties { get; init; } = new();

    // What is fixed.

    /// <summary>A design to run, in place of one to choose.</summary>
    public IReadOnlyList<PlannedSize>? FixedSizes { get; init; }

    /// <summary>How units are switched on and off; null where the study leaves that to the solver.</summary>
    public CommitmentSettings? Commitment { get; init; }

    public ZoneSettings Zones { get; init; } = new();

    // How the horizon begins and ends.

    public BoundaryConditions Boundary { get; init; } = BoundaryConditions.None;

    // How the constraints differ from the case's.

    /// <summary>The site without the plan, for goals that are measured against it.</summary>
    public BaselineReport? Baseline { get; init; }

    /// <summary>By goal, how far its limit is lowered, so that a plan on sampled days keeps it over the whole year.</summary>
    public IReadOnlyDictionary<string, double> GoalTightening { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The critical load that a contingency may shed and still count as survived.</summary>
    public double ToleratedKwh { get; init; }

    public Omissions Omitted { get; init; }

    /// <summary>Nodes that stay in the AC model, though they have no decision.</summary>
    public ImmutableHashSet<string> KeptNodes { get; init; } = [];

    // What only speeds up the search.

    public WarmStart WarmStart { get; init; } = new([]);

    /// <inheritdoc cref="Optimization.SolveOptions.IsBrief"/>
    public bool IsBrief { get; init; }

    /// <summary>Whether the same blocks may be searched again, so that their cuts are worth keeping.</summary>
    public bool KeepsCuts { get; init; }

    /// <summary>Minimises the load that goes unserved, whatever that costs.</summary>
    public static ModelSettings LeastShortfall(BoundaryConditions boundary) =>
        new()
        {
            Objective = Objective.Feasibility,
            Penalties = new(UnservedKwh: 1),
            Boundary = boundary,
        };

    public bool Omits(Omissions part) => Omitted.HasFlag(part);
}

/// <summary>What a model minimises beside its <see cref="Penalties"/>.</summary>
/// <param name="CountsCosts">Whether the yearly cost counts.</param>
/// <param name="Goal">A yearly goal whose sum is minimised, and not limited.</param>
internal sealed record Objective(bool CountsCosts, string? Goal)
{
    public static Objective Cost { get; } = new(CountsCosts: true, null);

    public static Objective Feasibility { get; } = new(CountsCosts: false, null);

    public static Objective Least(string goal) => new(CountsCosts: false, goal);
}

/// <summary>Makes hard constraints soft, to find where and when a design fails. No penalty is part of any cost.</summary>
/// <param name="UnservedKwh">For each kWh of a load without a price; null where such loads must be served.</param>
/// <param name="MissedGoal">For each unit by which a goal is missed; null where goals must be kept.</param>
internal sealed record Penalties(double? UnservedKwh = null, double? MissedGoal = null);

/// <summary>A design that is likely to be near the best.</summary>
/// <param name="Sizes">Its sizes, those of 0 too; none for a cold start.</param>
internal sealed record WarmStart(IReadOnlyList<PlannedSize> Sizes)
{
    /// <summary>What it decides about each candidate line, transformer and pipe.</summary>
    public IReadOnlyDictionary<string, BranchChoice> Branches { get; init; } = ReadOnlyDictionary<string, BranchChoice>.Empty;

    /// <summary>1 where worn equipment is bought again, as it is in a cold start, else 0.</summary>
    public double Keeps(string node, string technology) =>
        Sizes.Any(size => size.IsRetired && (size.Node, size.Technology) == (node, technology)) ? 0 : 1;
}

/// <summary>Parts of the case that a model leaves out.</summary>
[Flags]
internal enum Omissions
{
    None = 0,

    /// <summary>Failures with rates, where the plan has priced them already.</summary>
    Interruptions = 1,

    /// <summary>The need to pass the exact AC power flow.</summary>
    AcCheck = 2,
}
