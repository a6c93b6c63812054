using System.Collections.ObjectModel;

namespace Meshwatt.Domain;

/// <summary>The limits that a plan must keep.</summary>
public sealed record Goals : IChecked
{
    internal Goals() { }

    [Key("The most CO₂ in a year, from fuels and imports, in kg.", Allow = Allowed.NotNegative, Name = "max_co2_kg")]
    public double? MaxCo2Kg { get; internal init; }

    [Key("The most that may be invested at the start, before rebates, credits and loans.", Allow = Allowed.NotNegative)]
    public double? MaxCapital { get; internal init; }

    [Key("The longest payback against the baseline. Without `finance.years` it is simple payback.", Allow = Allowed.NotNegative)]
    public double? MaxPaybackYears { get; internal init; }

    [Key(
        "The least to buy of each technology over all nodes, in kW (kWh for storage).",
        To = Refers.Technology,
        Allow = Allowed.NotNegative
    )]
    public IReadOnlyDictionary<string, double> MinNew { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    [Key(
        "The most to buy of each technology over all nodes, in kW (kWh for storage).",
        To = Refers.Technology,
        Allow = Allowed.NotNegative
    )]
    public IReadOnlyDictionary<string, double> MaxNew { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    [Key("Whether the year's imports from the grid must be no more than its exports.")]
    public bool ZeroNetEnergy { get; internal init; }

    [Key(
        "The critical load survives an outage of the grid this long, from any step, starting from the planned charge.",
        Allow = Allowed.NotNegative
    )]
    public double? IslandHours { get; internal init; }

    [Key("Whether to plan for the critical loads alone, without the grid, in every step.")]
    public bool IslandAllYear { get; internal init; }

    [Key("The least share of the electricity used that comes neither from the grid nor from generators.", Allow = Allowed.Share)]
    public double? MinRenewableShare { get; internal init; }

    [Key(
        "The kW to hold ready on running generators and on batteries that have the energy, never the grid's. It binds `dispatch` too.",
        Allow = Allowed.NotNegative
    )]
    public Series? ReserveKw { get; internal init; }

    [Key("Further reserve, which follows the load, the sun, the wind and the largest running unit.")]
    public ReserveRule? Reserve { get; internal init; }

    [Key(
        "The critical load survives the loss of any one line, transformer, generating unit or grid connection this long, from any step.",
        Allow = Allowed.NotNegative,
        Name = "n_minus_1_hours"
    )]
    public double? NMinus1Hours { get; internal init; }

    [Key("The most hours that the mean customer is out in a year.", Allow = Allowed.NotNegative)]
    public double? MaxSaidi { get; internal init; }

    [Key("The most interruptions that the mean customer has in a year.", Allow = Allowed.NotNegative)]
    public double? MaxSaifi { get; internal init; }

    [Key("A weighted sum of SAIDI and SAIFI, and a limit on it.")]
    public WeightedIndex? WeightedIndex { get; internal init; }

    internal bool LimitsIndices => (MaxSaidi ?? MaxSaifi ?? WeightedIndex?.Max) is not null;

    /// <summary>The reserve alone, which is how the site runs with or without a plan.</summary>
    internal Goals ReserveAlone() => new() { ReserveKw = ReserveKw, Reserve = Reserve };

    internal bool HoldsReserve => ReserveKw is not null || Reserve is not null;

    internal bool ReliesOnIsland => IslandHours > 0 || IslandAllYear;

    void IChecked.Check(Site site, IFindings findings)
    {
        foreach (var (name, least) in MinNew.Where(each => each.Value > 0 && site.Technologies.ContainsKey(each.Key)))
        {
            if (least > MaxNew.GetValueOrDefault(name, least))
            {
                findings.Error($"min_new.{name}", $"min_new of '{name}' is above its max_new; lower the one or raise the other");
            }
            else if (!site.Nodes.Values.Any(node => node.Candidates.ContainsKey(name)))
            {
                findings.Error($"min_new.{name}", $"min_new asks for '{name}', which is not among any node's candidates; add it to one");
            }
        }
    }
}

/// <summary>What savings are measured against.</summary>
public sealed record Baseline
{
    internal Baseline() { }

    [Key("The technologies that the baseline may buy, where nodes list them as candidates.", To = Refers.Technology)]
    public IReadOnlyList<string>? Candidates { get; internal init; }

    [Key("The tariff that the baseline pays, at every meter that has one.", To = Refers.Tariff)]
    public string? Tariff { get; internal init; }
}
