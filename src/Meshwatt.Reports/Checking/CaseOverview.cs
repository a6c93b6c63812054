using System.Reflection;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.PowerFlow;

namespace Meshwatt.Reports.Checking;

/// <summary>What Meshwatt understood of a case.</summary>
internal sealed class CaseOverview
{
    public CaseOverview(Site site, ModelSize model)
    {
        Site = site;
        Model = model;
        Loads = [.. site.Nodes.SelectMany(node => node.Value.Loads.Select(load => Measure(node.Key, load.Key, load.Value)))];
        Equipment =
        [
            .. from node in site.Nodes
            from name in node.Value.Existing.Keys.Union(node.Value.Candidates.Keys)
            let type = site.Technologies[name].GetType().GetCustomAttribute<TechnologyTypeAttribute>()!.Type
            select new Placement(
                node.Key,
                name,
                type,
                node.Value.Existing.GetValueOrDefault(name),
                node.Value.Candidates.GetValueOrDefault(name)
            ),
        ];
        var circuit = new Circuit(site);
        Islands = circuit.Islands.Distinct().Count();
        Loops = circuit.Branches.Count - circuit.Buses.Count + Islands;
        Topology =
            circuit.Branches.Count == 0 ? Topology.SingleBus
            : Loops > 0 ? Topology.Meshed
            : Topology.Radial;
    }

    public Site Site { get; }

    public ModelSize Model { get; }

    public IReadOnlyList<LoadFigures> Loads { get; }

    public IReadOnlyList<Placement> Equipment { get; }

    public Topology Topology { get; }

    /// <summary>The parts of the electric network that no branch joins.</summary>
    public int Islands { get; }

    public int Loops { get; }

    private LoadFigures Measure(string node, string carrier, Series load)
    {
        var timeline = Site.Timeline;
        var steps = Enumerable.Range(0, timeline.Steps);
        var peak = steps.MaxBy(step => load[step]);
        return new(
            node,
            carrier,
            load[peak],
            timeline.Label(peak),
            steps.Sum(step => load[step]) * timeline.StepHours * timeline.TimesPerYear
        )
        {
            Critical = Site.Nodes[node].Critical is null ? null : Site.Nodes[node].CriticalShare(carrier),
        };
    }
}

internal enum Topology
{
    SingleBus,
    Radial,
    Meshed,
}

internal sealed record LoadFigures(string Node, string Carrier, double PeakKw, string PeakAt, double AnnualKwh)
{
    /// <summary>The share that is critical, where the node states any.</summary>
    public Series? Critical { get; init; }
}

/// <summary>A technology at a node, where it exists, may be bought, or both.</summary>
internal sealed record Placement(string Node, string Technology, string Type, Existing? Existing, Candidate? Candidate);
