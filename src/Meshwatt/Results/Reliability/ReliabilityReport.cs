using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>What failures do to a design.</summary>
public sealed record ReliabilityReport
{
    internal ReliabilityReport(IReadOnlyList<ContingencyReport> contingencies, IReadOnlyList<Indices> nodes) =>
        (Contingencies, Nodes) = (contingencies, nodes);

    /// <summary>Each failure, in the order of the case.</summary>
    public IReadOnlyList<ContingencyReport> Contingencies { get; internal init; }

    /// <summary>A year of the failures that have rates, for each node with customers or a load; empty where none has a rate.</summary>
    public IReadOnlyList<Indices> Nodes { get; internal init; }

    /// <summary>The goal whose index was put before money in choosing which load to drop; null for none.</summary>
    public string? Favours { get; internal init; }

    public Indices? Total =>
        Nodes.Count == 0
            ? null
            : new("", Nodes.Sum(node => node.Customers), Nodes.Sum(node => node.Interrupted), Nodes.Sum(node => node.CustomerHours))
            {
                UnservedKwh = Nodes.Sum(node => node.UnservedKwh),
                CriticalKwh = Nodes.Sum(node => node.CriticalKwh),
                Cost = Nodes.Sum(node => node.Cost) + RunningCost,
            };

    /// <summary>The part of the year's cost that failures add to the running cost. No node's cost has it.</summary>
    public double RunningCost => Contingencies.Sum(each => each.RunningCost);

    public IEnumerable<ContingencyReport> Tested => Contingencies.Where(each => each.Test is not null);

    public bool IsSecure => Tested.All(each => each.Test!.Passed);
}

/// <summary>A year of interruptions, by IEEE 1366.</summary>
public sealed record Indices
{
    internal Indices(string node, double customers, double interrupted, double customerHours) =>
        (Node, Customers, Interrupted, CustomerHours) = (node, customers, interrupted, customerHours);

    /// <summary>Where; empty for the whole site.</summary>
    public string Node { get; internal init; }

    /// <summary>The customers served.</summary>
    public double Customers { get; internal init; }

    /// <summary>Their interruptions, summed.</summary>
    public double Interrupted { get; internal init; }

    /// <summary>Their hours out, summed.</summary>
    public double CustomerHours { get; internal init; }

    public double UnservedKwh { get; internal init; }

    public double CriticalKwh { get; internal init; }

    public double Cost { get; internal init; }

    public double? Saifi => Customers > 0 ? Interrupted / Customers : null;

    public double? Saidi => Customers > 0 ? CustomerHours / Customers : null;

    public double? Caidi => Interrupted > 1e-9 ? CustomerHours / Interrupted : null;

    public double? Weighted(WeightedIndex? weights) => (weights?.Saidi * Saidi) + (weights?.Saifi * Saifi);
}

/// <summary>One failure.</summary>
public sealed record ContingencyReport
{
    internal ContingencyReport(
        Failure failure,
        IReadOnlyList<string> trips,
        IReadOnlyList<string> dead,
        IReadOnlyList<string> opens,
        IReadOnlyList<string> closes
    ) => (Failure, Trips, Dead, Opens, Closes) = (failure, trips, dead, opens, closes);

    /// <summary>What fails.</summary>
    public Failure Failure { get; internal init; }

    /// <summary>The nodes that are out until the switching is done.</summary>
    public IReadOnlyList<string> Trips { get; internal init; }

    /// <summary>The nodes that no switch parts from the fault.</summary>
    public IReadOnlyList<string> Dead { get; internal init; }

    /// <summary>The switches that open.</summary>
    public IReadOnlyList<string> Opens { get; internal init; }

    /// <summary>The switches that close.</summary>
    public IReadOnlyList<string> Closes { get; internal init; }

    /// <summary>How often it happens, to any of its units.</summary>
    public double PerYear { get; internal init; }

    /// <summary>For each node that loses electricity, its mean hours out in one failure; empty without a rate.</summary>
    public IReadOnlyList<(string Node, double Hours)> HoursOut { get; internal init; } = [];

    /// <summary>In a year.</summary>
    public double UnservedKwh { get; internal init; }

    /// <summary>In a year.</summary>
    public double Cost { get; internal init; }

    /// <summary>The part of <see cref="Cost"/> that it adds to the running cost.</summary>
    public double RunningCost { get; internal init; }

    /// <summary>Null for what N-1 does not cover.</summary>
    public ContingencyTest? Test { get; internal init; }
}

/// <summary>Whether the critical load survives a contingency.</summary>
public sealed record ContingencyTest
{
    internal ContingencyTest(double hours, string worstStart, double shortKwh) =>
        (Hours, WorstStart, ShortKwh) = (hours, worstStart, shortKwh);

    /// <summary>For how long it was tried.</summary>
    public double Hours { get; internal init; }

    /// <summary>The start that drops most or, where none drops any, that with the highest load.</summary>
    public string WorstStart { get; internal init; }

    /// <summary>The critical load that is dropped from there; +∞ where the network cannot be run at all.</summary>
    public double ShortKwh { get; internal init; }

    /// <summary>The worst start as a step of the horizon.</summary>
    public int WorstStep { get; internal init; }

    /// <summary>The load of which most is dropped.</summary>
    public (string Node, string Carrier)? Shortest { get; internal init; }

    /// <summary>The exact power flow from the worst start; its loadings are shares of the emergency ratings.</summary>
    public AcReport? Ac { get; internal init; }

    public bool Passed => ShortKwh == 0 && Ac is not { Passed: false };
}
