using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>What failures do to a design.</summary>
/// <param name="Contingencies">Each failure, in the order of the case.</param>
/// <param name="Nodes">A year of the failures that have rates, for each node with customers or a load; empty where none has a rate.</param>
internal sealed record ReliabilityReport(IReadOnlyList<ContingencyReport> Contingencies, IReadOnlyList<Indices> Nodes)
{
    /// <summary>The goal whose index was put before money in choosing which load to drop; null for none.</summary>
    public string? Favours { get; init; }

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
/// <param name="Node">Where; empty for the whole site.</param>
/// <param name="Customers">The customers served.</param>
/// <param name="Interrupted">Their interruptions, summed.</param>
/// <param name="CustomerHours">Their hours out, summed.</param>
internal sealed record Indices(string Node, double Customers, double Interrupted, double CustomerHours)
{
    public double UnservedKwh { get; init; }

    public double CriticalKwh { get; init; }

    public double Cost { get; init; }

    public double? Saifi => Customers > 0 ? Interrupted / Customers : null;

    public double? Saidi => Customers > 0 ? CustomerHours / Customers : null;

    public double? Caidi => Interrupted > 1e-9 ? CustomerHours / Interrupted : null;

    public double? Weighted(WeightedIndex? weights) => (weights?.Saidi * Saidi) + (weights?.Saifi * Saifi);
}

/// <summary>One failure.</summary>
/// <param name="Failure">What fails.</param>
/// <param name="Trips">The nodes that are out until the switching is done.</param>
/// <param name="Dead">The nodes that no switch parts from the fault.</param>
/// <param name="Opens">The switches that open.</param>
/// <param name="Closes">The switches that close.</param>
internal sealed record ContingencyReport(
    Failure Failure,
    IReadOnlyList<string> Trips,
    IReadOnlyList<string> Dead,
    IReadOnlyList<string> Opens,
    IReadOnlyList<string> Closes
)
{
    /// <summary>How often it happens, to any of its units.</summary>
    public double PerYear { get; init; }

    /// <summary>For each node that loses electricity, its mean hours out in one failure; empty without a rate.</summary>
    public IReadOnlyList<(string Node, double Hours)> HoursOut { get; init; } = [];

    /// <summary>In a year.</summary>
    public double UnservedKwh { get; init; }

    /// <summary>In a year.</summary>
    public double Cost { get; init; }

    /// <summary>The part of <see cref="Cost"/> that it adds to the running cost.</summary>
    public double RunningCost { get; init; }

    /// <summary>Null for what N-1 does not cover.</summary>
    public ContingencyTest? Test { get; init; }
}

/// <summary>Whether the critical load survives a contingency.</summary>
/// <param name="Hours">For how long it was tried.</param>
/// <param name="WorstStart">The start that drops most or, where none drops any, that with the highest load.</param>
/// <param name="ShortKwh">The critical load that is dropped from there; +∞ where the network cannot be run at all.</param>
internal sealed record ContingencyTest(double Hours, string WorstStart, double ShortKwh)
{
    /// <summary>The worst start as a step of the horizon.</summary>
    public int WorstStep { get; init; }

    /// <summary>The load of which most is dropped.</summary>
    public (string Node, string Carrier)? Shortest { get; init; }

    /// <summary>The exact power flow from the worst start; its loadings are shares of the emergency ratings.</summary>
    public AcReport? Ac { get; init; }

    public bool Passed => ShortKwh == 0 && Ac is not { Passed: false };
}
