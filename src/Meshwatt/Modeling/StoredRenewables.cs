using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>
/// Keeps count of what each store holds from PV and wind, where a meter's <c>export_from</c> lets it export that and no more.
/// The meter's own constraint holds what stores take, and what is exported, to what the renewables give.
/// </summary>
internal static class StoredRenewables
{
    public static void Count(Period period)
    {
        foreach (var asset in period.Design.Assets)
        {
            var store = asset.Technology.Store;
            if (
                store is { HoldsElectricity: true, ChargesFromRenewables: false }
                && !asset.IsAbsent
                && MayExport(period.Design, asset.Node)
            )
            {
                Count(new(period, asset), store);
            }
        }
    }

    private static bool MayExport(Design design, string node)
    {
        var sources = design.Assets.Where(asset => asset is { Technology.GivesRenewableElectricity: true, IsAbsent: false });
        bool Allows(string? tariff) => tariff is not null && design.Site.Tariffs[tariff].ExportsStoredRenewables;
        return (Allows(design.Site.Nodes[node].Tariff) && sources.Any(source => source.Node == node))
            || (design.Site.Grid.Any(grid => Allows(grid.Tariff)) && sources.Any());
    }

    private static void Count(Device device, Store store)
    {
        var period = device.Period;
        var limit = $"export_from: renewables, under which {device.Asset.Name} exports only what it took from them";
        var taken = device.Variable("renewable_charge", device.Trace(Quantity.Charge));
        var given = device.Variable("renewable_discharge", device.Trace(Quantity.Discharge));
        var held = device.Variable("renewable_kwh", device.Trace(Quantity.Stored) - (store.MinSoc * device.Kwh));

        // A stated charge is of unknown origin, and so is the first of a longer run, which never comes round to it again.
        // The count may always fall, so it can always end at 0.
        var stock = RunState.StockOf(device.Node, device.Asset.Name);
        var isStated =
            (device.Existing?.InitialSoc ?? device.Existing?.FinalSoc) is not null || period.Boundary.Initial.Carried.ContainsKey(stock);
        var opensAtZero = isStated || !period.Boundary.IsDemandCyclic;
        var room = (store.MaxSoc - store.MinSoc) * device.Kwh;
        var first = period.Carry(
            RunState.RenewablePartOf(stock),
            held,
            room,
            device.Asset.Scale,
            opensAtZero ? (0, 0, limit) : null,
            mayEndAnywhere: true
        );

        var kept = Math.Pow(1 - store.SelfDischarge, period.Hours) * held.Previous(first);
        var gained = period.Hours * ((store.ChargeEfficiency * taken) - (given / store.DischargeEfficiency));
        device.Require("renewable_balance", held <= kept + gained, limit);
        device.Record(Quantity.Renewable, given - taken);
        device.Record(Quantity.RenewableStored, held);
    }
}
