using Meshwatt.Domain;

namespace Meshwatt;

/// <summary>The size of one technology at one node, existing equipment included.</summary>
public sealed record PlannedSize
{
    internal PlannedSize(string node, string technology) => (Node, Technology) = (node, technology);

    /// <summary>Where it stands.</summary>
    public string Node { get; internal init; }

    /// <summary>Its name in the case's catalogue.</summary>
    public string Technology { get; internal init; }

    /// <summary>The installed output in kW.</summary>
    public double Kw { get; internal init; }

    /// <summary>The installed capacity in kWh; null except for storage.</summary>
    public double? Kwh { get; internal init; }

    /// <summary>The installed units; null except for equipment that comes in units.</summary>
    public double? Units { get; internal init; }

    /// <summary>The part of <see cref="Kw"/> that the plan buys.</summary>
    public double NewKw { get; internal init; }

    /// <summary>The part of <see cref="Kwh"/> that the plan buys.</summary>
    public double? NewKwh { get; internal init; }

    /// <summary>What the new part costs to buy, before it is annualised.</summary>
    public double Investment { get; internal init; }

    /// <summary>The existing part wears out and is not bought again, so the size leaves it out.</summary>
    public bool IsRetired { get; internal init; }

    /// <summary>The equipment that a case already has.</summary>
    public static IEnumerable<PlannedSize> Existing(Site site) =>
        from node in site.Nodes
        from unit in node.Value.Existing
        let sized = unit.Value.SizedAs(site.Technologies[unit.Key])
        select new PlannedSize(node.Key, unit.Key) { Kw = sized.Kw ?? 0, Kwh = sized.Kwh };
}
