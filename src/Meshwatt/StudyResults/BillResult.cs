using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>The electricity bills of the loads as they are, over the horizon as it is.</summary>
public sealed record BillResult : StudyResult
{
    internal BillResult(Site site, IReadOnlyList<MeterBill> bills, EnergyTotals energy)
        : base(site) => (Bills, Energy) = (bills, energy);

    /// <summary>One for each meter.</summary>
    public IReadOnlyList<MeterBill> Bills { get; internal init; }

    /// <summary>All the bills, by category.</summary>
    public Costs Cost => new(Bills.SelectMany(each => Bill.Categories.Select(category => (category, each.Bill[category]))));

    /// <summary>What the grid connections import and export.</summary>
    public EnergyTotals Energy { get; internal init; }

    /// <summary>
    /// How much more the loads pay for demand at their files' own step than at the study's; null where the files are no finer.
    /// </summary>
    public double? HiddenDemandCharge { get; internal init; }
}
