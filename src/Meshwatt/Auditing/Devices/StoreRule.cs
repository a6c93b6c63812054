using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Technologies;

namespace Meshwatt.Auditing.Devices;

/// <summary>The rule for a store. A new kind overrides <see cref="ContentAfter"/> where its losses differ.</summary>
/// <param name="usualInput">The carrier that it takes, unless the case names one.</param>
/// <param name="usualOutput">The carrier that it gives, where that is another.</param>
internal abstract class StoreRule<T>(string usualInput, string? usualOutput = null) : DeviceRule<T>
    where T : Storage
{
    protected override Func<int, double> Check(T store, DeviceAudit device)
    {
        var (checks, of) = (device.Checks, device.Of);
        var (charge, discharge) = (device.Trace(Quantity.Charge), device.Trace(Quantity.Discharge));
        var (input, output) = (store.Input ?? store.Output ?? usualInput, store.Output ?? store.Input ?? usualOutput ?? usualInput);
        device.Expect([new(input, step => -charge(step)), new(output, discharge)]);

        double Kw(double? rate, int step) => device.Available[step] * ((rate ?? store.CRate) * (device.Size.Kwh ?? 0) ?? device.Size.Kw);
        checks.FromZeroTo($"the charging {of}", charge, step => Kw(store.ChargeRate, step), "its power");
        checks.FromZeroTo($"the discharging {of}", discharge, step => Kw(store.DischargeRate, step), "its power");
        checks.Zero(
            $"the lesser of the charging and discharging {of}",
            step => Math.Min(charge(step), discharge(step)),
            "storage never does both in one step"
        );

        var (stored, floorKwh) = (device.Trace(Quantity.Stored), store.MinSoc * device.Kwh);
        checks.AtLeast($"the content {of}", stored, floorKwh, "min_soc");
        checks.AtMost($"the content {of}", stored, store.MaxSoc * device.Kwh, "max_soc");
        var before = CheckEnds(device, stored, floorKwh);
        double Expected(int step) => ContentAfter(store, device, before[step], charge(step), discharge(step));
        checks.Same($"the content {of}", stored, Expected, "its charging and losses leave");
        StoredRenewableAudit.Run(device.Books, device.Size, store, floorKwh);
        return discharge;
    }

    /// <summary>The kWh that it holds after a step, from those before it and the kW at its terminals.</summary>
    protected virtual double ContentAfter(T store, DeviceAudit device, double before, double charge, double discharge)
    {
        var kept = Math.Pow(1 - store.SelfDischarge, device.Hours) * before;
        return kept + (device.Hours * ((store.ChargeEfficiency * charge) - (discharge / store.DischargeEfficiency)));
    }

    /// <summary>Checks the content at the end of each stretch, and gives the content before each step.</summary>
    private static List<double> CheckEnds(DeviceAudit device, Func<int, double> stored, double floorKwh)
    {
        var (books, size) = (device.Books, device.Size);
        var existing = books.Site.Nodes[size.Node].Existing.GetValueOrDefault(size.Technology);
        var (ends, name) = (books.Boundary, RunState.StockOf(size.Node, size.Technology));
        double? Content(IReadOnlyDictionary<string, double> usable) => usable.TryGetValue(name, out var value) ? floorKwh + value : null;

        // What is bought beside existing storage ends where it began.
        var unmoved = (existing?.InitialSoc - existing?.FinalSoc ?? 0) * (size.NewKwh ?? 0) * books.Fitness(device.Technology);
        var statedFirst = (existing?.InitialSoc ?? existing?.FinalSoc) * device.Kwh;
        var statedLast = ((existing?.FinalSoc ?? existing?.InitialSoc) * device.Kwh) + unmoved;
        var opening = Content(ends.Initial.Carried);
        var closing = ends.IsEndFree ? null : statedLast ?? Content(ends.Targets) ?? opening;
        var before = new List<double>();
        foreach (var stretch in books.Schedule.Stretches)
        {
            var (first, last) = (before.Count, before.Count + stretch.Count - 1);
            before.Add(opening ?? statedFirst ?? stored(last));
            before.AddRange(Enumerable.Range(first, stretch.Count - 1).Select(stored));
            if (closing is { } final)
            {
                var time = books.Schedule.Timeline.Label(books.Schedule.Steps[last]);
                device.Checks.Same($"{time}: the final content {device.Of}", stored(last), final);
            }
        }

        return before;
    }
}

internal sealed class BatteryRule() : StoreRule<Battery>(Carrier.Electricity);

internal sealed class HeatStorageRule() : StoreRule<HeatStorage>(Carrier.Heat);

internal sealed class ColdStorageRule() : StoreRule<ColdStorage>(Carrier.Cooling);
