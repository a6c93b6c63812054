using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Technologies;

namespace Meshwatt.Auditing.Devices;

/// <summary>Checks that what a battery gives out as renewable is no more than it took in as such, after its losses.</summary>
internal static class StoredRenewableAudit
{
    /// <param name="books">The plan.</param>
    /// <param name="size">The battery's place and size.</param>
    /// <param name="store">Its technology.</param>
    /// <param name="floorKwh">What it never gives out.</param>
    public static void Run(Books books, PlannedSize size, Storage store, double floorKwh)
    {
        TraceKey Key(string quantity) => new(Element.Device, size.Node, size.Technology, quantity);
        if (!books.Has(Key(Quantity.Renewable)))
        {
            return;
        }

        var (kw, held) = (books.Read(Key(Quantity.Renewable)), books.Read(Key(Quantity.RenewableStored)));
        var (charge, discharge) = (books.Read(Key(Quantity.Charge)), books.Read(Key(Quantity.Discharge)));
        var stored = books.Read(Key(Quantity.Stored));
        var (checks, of) = (books.Checks, $"of {size.Technology} at {size.Node}");
        checks.AtMost($"the renewable charging {of}", step => -kw[step], step => charge[step], "all its charging");
        checks.AtMost($"the renewable discharging {of}", step => kw[step], step => discharge[step], "all its discharging");
        checks.FromZeroTo($"the renewable content {of}", step => held[step], step => stored[step] - floorKwh, "all that it can give");

        var (opening, stock) = (books.Boundary.Initial.Carried, RunState.StockOf(size.Node, size.Technology));
        var existing = books.Site.Nodes[size.Node].Existing.GetValueOrDefault(size.Technology);
        double? start =
            opening.TryGetValue(RunState.RenewablePartOf(stock), out var carried) ? carried
            : opening.ContainsKey(stock) || (existing?.InitialSoc ?? existing?.FinalSoc) is not null ? 0
            : null;
        var before = new List<double>();
        foreach (var stretch in books.Schedule.Stretches)
        {
            var steps = held.AsSpan(before.Count, stretch.Count);
            before.AddRange([start ?? steps[^1], .. steps[..^1]]);
        }

        var hours = books.Schedule.Timeline.StepHours;
        double Gain(int step) => -hours * kw[step] * (kw[step] < 0 ? store.ChargeEfficiency : 1 / store.DischargeEfficiency);
        checks.AtMost(
            $"the renewable content {of}",
            step => held[step],
            step => (Math.Pow(1 - store.SelfDischarge, hours) * before[step]) + Gain(step),
            "what it took from renewables and has not given out"
        );
    }
}
