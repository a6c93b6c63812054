using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Technologies;

namespace Meshwatt.Modeling;

/// <summary>
/// Keeps count of what each battery holds from PV and wind, where a meter's <c>export_from</c> lets it export that and no more.
/// The meter's own row holds what batteries take, and what is exported, to what the renewables give.
/// </summary>
internal static class StoredRenewables
{
    public static void Count(Period period)
    {
        foreach (var asset in period.Design.Assets)
        {
            if (
                asset is { Technology: Battery { ChargeFrom: PowerSource.Any } battery, IsAbsent: false }
                && MayExport(period.Design, asset.Node)
            )
            {
                Count(new(period, asset), battery);
            }
        }
    }

    private static bool MayExport(Design design, string node)
    {
        var sources = design.Assets.Where(asset => asset is { Technology: Renewable and IElectricSource, IsAbsent: false });
        bool Allows(string? tariff) => tariff is not null && design.Site.Tariffs[tariff].ExportsStoredRenewables;
        return (Allows(design.Site.Nodes[node].Tariff) && sources.Any(source => source.Node == node))
            || (design.Site.Grid.Any(grid => Allows(grid.Tariff)) && sources.Any());
    }

    private static void Count(Device device, Battery battery)
    {
        var period = device.Period;
        var limit = $"export_from: renewables, under which {device.Asset.Name} exports only what it took from them";
        Linear Trace(string quantity) => Renewables.Trace(period, device.Asset, quantity, "");
        var taken = device.Variable("renewable_charge", Trace(Quantity.Charge));
        var given = device.Variable("renewable_discharge", Trace(Quantity.Discharge));
        var held = device.Variable("renewable_kwh", Trace(Quantity.Stored) - (battery.MinSoc * device.Kwh));

        // A stated charge is of unknown origin, and so is the first of a longer run, which never comes round to it again.
        // The count may always fall, so it can always end at 0.
        var stock = RunState.StockOf(device.Node, device.Asset.Name);
        var isStated =
            (device.Existing?.InitialSoc ?? device.Existing?.FinalSoc) is not null || period.Boundary.Initial.Carried.ContainsKey(stock);
        var opensAtZero = isStated || !period.Boundary.IsDemandCyclic;
        var room = (battery.MaxSoc - battery.MinSoc) * device.Kwh;
        var first = period.Carry(
            RunState.RenewablePartOf(stock),
            held,
            room,
            device.Asset.Scale,
            opensAtZero ? (0, 0, limit) : null,
            mayEndAnywhere: true
        );

        var kept = Math.Pow(1 - battery.SelfDischarge, period.Hours) * held.Previous(first);
        var gained = period.Hours * ((battery.ChargeEfficiency * taken) - (given / battery.DischargeEfficiency));
        device.Require("renewable_balance", held <= kept + gained, limit);
        device.Record(Quantity.Renewable, given - taken);
        device.Record(Quantity.RenewableStored, held);
    }
}
