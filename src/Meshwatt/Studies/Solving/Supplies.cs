using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Studies.Solving;

/// <summary>Totals a dispatch's renewables, fuels and loads.</summary>
internal static class Supplies
{
    public static Supply Of(Site site, IReadOnlyList<PlannedSize> sizes, Dispatch dispatch)
    {
        var schedule = dispatch.Schedule;
        double Total(IEnumerable<double> kw) =>
            schedule.Timeline.StepHours * kw.Zip(schedule.Weights, (value, weight) => value * weight).Sum();
        double Kwh(Func<TraceKey, bool> which) => dispatch.Traces.Where(trace => which(trace.Key)).Sum(trace => Total(trace.Value));
        Technology? Equipment(TraceKey key) => key.Element == Element.Device ? site.Technologies.GetValueOrDefault(key.Name) : null;

        var harvests =
            from size in sizes
            where size.Kw > 0 && site.Technologies[size.Technology].IsRenewable
            group size.Kw by size.Technology into same
            let source = site.Technologies[same.Key]
            let perKw = Total(schedule.Values(source.Resource!.Yield).Zip(schedule.Values(source.Available), (kw, share) => kw * share))
            let available = same.Sum() * Accounting.CashFlows.MeanCapacityShare(site.Finance, source) * perKw
            let given = Kwh(key => key is { Element: Element.Device, Quantity: Quantity.Injection } && key.Name == same.Key)
            select new Harvest(same.Key, source.GivesElectricity, available, available - given);
        var fuels =
            from fuel in site.Fuels
            let burnt = Kwh(key => key.Quantity == Quantity.Fuel && Equipment(key)?.Burner?.Fuel == fuel.Key)
            select new FuelUse(fuel.Key, burnt, fuel.Value.UnitName, fuel.Value.Content);
        var served =
            from trace in dispatch.Traces
            where trace.Key is { Element: Element.Load or Element.Unserved, Quantity: Quantity.Injection }
            group -Total(trace.Value) by trace.Key.Carrier into carrier
            select (carrier.Key, carrier.Sum());

        // A schedule may empty a battery of energy whose origin is not known.
        var drained = schedule.ReportsYear
            ? 0
            : Math.Max(
                0,
                Kwh(key =>
                    key is { Quantity: Quantity.Injection, Carrier: Carrier.Electricity }
                    && Equipment(key)?.Store is { HoldsElectricity: true }
                )
            );
        var electricity = Auditing.RenewableShare.Of(site, dispatch);
        var renewable = electricity.UsedKwh > 1e-6 ? (electricity with { OtherKwh = electricity.OtherKwh + drained }).Share : (double?)null;
        return new(renewable, [.. harvests], [.. fuels], [.. served]);
    }

    public static Supply Mean(IReadOnlyList<(double Weight, Supply Supply)> futures)
    {
        var harvests =
            from future in futures
            from harvest in future.Supply.Harvests
            group (future.Weight, Harvest: harvest) by harvest.Technology into same
            select same.First().Harvest with
            {
                AvailableKwh = same.Sum(each => each.Weight * each.Harvest.AvailableKwh),
                CurtailedKwh = same.Sum(each => each.Weight * each.Harvest.CurtailedKwh),
            };
        var fuels =
            from future in futures
            from fuel in future.Supply.Fuels
            group (future.Weight, Fuel: fuel) by fuel.Name into same
            select same.First().Fuel with
            {
                Kwh = same.Sum(each => each.Weight * each.Fuel.Kwh),
            };
        var served =
            from future in futures
            from load in future.Supply.Served
            group future.Weight * load.Kwh by load.Carrier into same
            select (same.Key, same.Sum());
        var share = futures.Aggregate((double?)0, (sum, future) => sum + (future.Weight * future.Supply.RenewableShare));
        return new(share, [.. harvests], [.. fuels], [.. served]);
    }
}
