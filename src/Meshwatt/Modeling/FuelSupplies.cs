using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>Each fuel's fixed charge, which a site pays if it has anything that burns the fuel.</summary>
internal static class FuelSupplies
{
    public static void Charge(Design design)
    {
        foreach (var (name, fuel) in design.Site.Fuels.Where(fuel => fuel.Value.FixedPerMonth > 0))
        {
            var sizes = design
                .Assets.Where(asset => asset.Technology.Burner?.Fuel == name)
                .SelectMany(asset => new[] { asset.NewKw, (asset.Existing?.Kw ?? 0) * asset.Kept })
                .Where(size => !size.IsZero)
                .ToList();
            if (sizes.Count > 0)
            {
                var isSupplied = sizes.Exists(size => size.IsConstant) ? 1 : design.Problem.Indicator(new($"{name}.supplied"), sizes);
                var months = design.Schedule.MonthWeight * design.Schedule.Steps.Select(design.Site.Timeline.MonthIndex).Distinct().Count();
                design.Pay(CostCategory.Fuel, months * fuel.FixedPerMonth * isSupplied);
            }
        }
    }
}
