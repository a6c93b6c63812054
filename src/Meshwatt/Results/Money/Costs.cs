namespace Meshwatt.Results;

/// <summary>The parts of <c>cost.total</c>, named as in <c>result.json</c>.</summary>
public enum CostCategory
{
    Capital,
    Om,
    Fuel,
    Energy,
    Demand,
    Fixed,
    Export,
    Co2,
    LostLoad,
    Commitment,
    Flexibility,
    Comfort,
    Interruption,

    /// <summary>The prices put on SO₂ and NOx.</summary>
    Pollution,
}

/// <summary>Amounts by category; export is negative.</summary>
public sealed class Costs(IEnumerable<(CostCategory Category, double Amount)> items)
{
    private readonly Dictionary<CostCategory, double> amounts = items
        .GroupBy(item => item.Category)
        .ToDictionary(group => group.Key, group => group.Sum(item => item.Amount));

    public double Total => amounts.Values.Sum();

    public double this[CostCategory category] => amounts.GetValueOrDefault(category);
}
