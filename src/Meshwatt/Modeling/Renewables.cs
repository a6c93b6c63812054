using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>The electricity that comes from sun and wind, directly or through batteries that take nothing else.</summary>
internal static class Renewables
{
    /// <summary>Holds each node's renewable-only batteries, together, to what its PV and wind put out.</summary>
    public static void LimitCharging(Period period)
    {
        foreach (var stores in period.Design.Assets.Where(asset => IsRenewableStore(asset) && !asset.IsAbsent).GroupBy(asset => asset.Node))
        {
            var charge = Linear.Sum(stores.Select(asset => Trace(period, asset, Quantity.Charge, "")));
            period.Block.Require(
                new($"{stores.Key}.renewable_charge", $"charge_from: renewables of {stores.First().Name} at {stores.Key}"),
                charge <= Output(period, stores.Key)
            );
        }
    }

    /// <summary>What the PV and wind of a node put out, or of the whole site where <paramref name="node"/> is null.</summary>
    public static Linear Output(Period period, string? node) =>
        Injection(period, asset => (node is null || asset.Node == node) && asset.Technology.IsRenewable);

    /// <summary>What a tariff for renewables lets a node export, or the whole site where <paramref name="node"/> is null.</summary>
    public static Linear Exportable(Period period, string? node, Tariff tariff)
    {
        bool IsBehind(Asset asset) => node is null || asset.Node == node;
        var stores = period.Design.Assets.Where(asset => tariff.ExportsStoredRenewables && IsBehind(asset));
        return Injection(period, asset => IsBehind(asset) && (asset.Technology.IsRenewable || IsRenewableStore(asset)))
            + Linear.Sum(stores.Select(asset => Trace(period, asset, Quantity.Renewable, "")));
    }

    private static Linear Trace(Period period, Asset asset, string quantity, string carrier) =>
        period.Traces.GetValueOrDefault(asset.Key(quantity, carrier), Linear.Zero);

    private static bool IsRenewableStore(Asset asset) => asset.Technology.Store is { ChargesFromRenewables: true };

    private static Linear Injection(Period period, Func<Asset, bool> which) =>
        Linear.Sum(period.Design.Assets.Where(which).Select(asset => Trace(period, asset, Quantity.Injection, Carrier.Electricity)));
}
