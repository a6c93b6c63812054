using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Commitment;

/// <summary>What a period decides and carries, for the studies that join one solve to the next.</summary>
internal sealed class Operation
{
    public List<Units> Fleets { get; } = [];

    /// <summary>The whole-number decisions of commitment, by name.</summary>
    public OrderedDictionary<string, Linear> Decisions { get; } = [];

    public List<CapacityCover> Covers { get; } = [];

    /// <summary>No less than what is held in reserve beyond the need, but for the largest unit. Null where none is held.</summary>
    public Linear? MostSpareReserve { get; set; }

    /// <summary>Each carried state: its value before the first step, after each, and the one that it should end at.</summary>
    public OrderedDictionary<string, (Linear Before, Linear After, Linear Aim)> Carried { get; } = [];

    /// <summary>The carried states that need not end their stretch where they began it.</summary>
    public HashSet<string> OpenEnded { get; } = [];

    /// <summary>For each balance, a further load that is held at 0, and whose price is that of the balance.</summary>
    public OrderedDictionary<(string Place, string Carrier), Linear> PricingLoads { get; } = [];

    /// <summary>
    /// Whether a size that is still to be chosen made some rule looser than it is. The design must then be run again, with its sizes fixed.
    /// </summary>
    public bool IsLoose { get; set; }
}
