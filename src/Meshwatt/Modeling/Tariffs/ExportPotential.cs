using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Tariffs;

/// <summary>
/// What limits a meter's net export over some steps, from the sizes alone: it is at most <paramref name="SupplyKwh"/> less
/// <paramref name="LoadKwh"/>. The search then knows without any cut how much it takes to reach a surplus.
/// </summary>
/// <param name="SupplyKwh">All that sun and wind could give, and that stores could run down.</param>
/// <param name="LoadKwh">What must be served.</param>
internal sealed record ExportPotential(Linear SupplyKwh, double LoadKwh)
{
    /// <summary>Null where anything else behind the meter can give power, or shed load.</summary>
    /// <param name="meter">The meter.</param>
    /// <param name="steps">Consecutive steps of the schedule.</param>
    public static ExportPotential? Of(MeterModel meter, IReadOnlyList<int> steps)
    {
        var (design, counted) = (meter.Design, steps.ToHashSet());
        if (meter.Tariff.SellAll || (meter.Node is null && (design.Site.Grid.Count > 1 || MeterDirections.MayGainPower(design))))
        {
            return null;
        }

        bool IsBehind(string node) => meter.Node is null || node == meter.Node;
        var assets = design.Assets.Where(asset => IsBehind(asset.Node) && asset.Technology.GivesElectricity && !asset.IsAbsent).ToList();
        var injections = meter
            .Periods.SelectMany(period => period.Traces, (period, trace) => (Period: period, trace.Key, Kw: trace.Value))
            .Where(each => each.Key is { Quantity: Quantity.Injection, Carrier: Carrier.Electricity } && IsBehind(each.Key.Node))
            .Where(each => each.Key.Element is not (Element.Grid or Element.Branch or Element.Device))
            .ToList();
        if (
            !assets.TrueForAll(asset => asset.Technology.IsRenewable || asset.Technology.Store is { HoldsElectricity: true })
            || !injections.TrueForAll(each => IsFixedLoad(each.Key, each.Period, each.Kw))
        )
        {
            return null;
        }

        double Kwh(Period period, Linear kw) =>
            Enumerable
                .Range(period.Block.FirstStep, period.Steps)
                .Where(counted.Contains)
                .Sum(step => meter.Calendar.Hours[step] * kw.Constant(step - period.Block.FirstStep));
        Linear Supply(Asset asset) =>
            asset.Technology.IsRenewable
                ? meter.Periods.Sum(period => Kwh(period, period.Values(asset.Technology.Resource!.Yield))) * asset.WorkingKw
                : TimesEmptied(meter, asset, counted) * asset.Kwh;
        return new(Linear.Sum(assets.Select(Supply)), -injections.Sum(each => Kwh(each.Period, each.Kw)));
    }

    private static bool IsFixedLoad(TraceKey key, Period period, Linear injection) =>
        key.Element == Element.Load && injection.IsConstant && period.Each(injection.Constant).Max() <= 0;

    /// <summary>
    /// A store gives no more than it takes and its contents, once in each stretch; and in one that is a whole cycle, no more.
    /// </summary>
    private static double TimesEmptied(MeterModel meter, Asset store, HashSet<int> counted)
    {
        var (design, first, times) = (meter.Design, 0, 0.0);
        var isCyclic = store.Existing is null && ReferenceEquals(design.Settings.Boundary, BoundaryConditions.None);
        foreach (var stretch in design.Schedule.Stretches)
        {
            var hours = Enumerable
                .Range(first, stretch.Count)
                .Select(step => counted.Contains(step) ? meter.Calendar.Hours[step] : 0)
                .ToList();
            var weights = hours.Select(each => each / design.Site.Timeline.StepHours).Distinct().ToList();
            times += isCyclic && weights.Count == 1 ? 0 : weights.Sum();
            first += stretch.Count;
        }

        return times;
    }
}
