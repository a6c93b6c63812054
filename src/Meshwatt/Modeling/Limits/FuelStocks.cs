using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Limits;

/// <summary>Limits what is burnt while the grid is out to the fuel on site. The stock is full again whenever the grid is back.</summary>
internal static class FuelStocks
{
    /// <summary>The kWh that one outage can burn; null for no limit.</summary>
    public static double? InOutage(Fuel fuel) => fuel.OnSiteKwh ?? (fuel.AvailableInOutage ? null : 0);

    /// <summary>Comes after all equipment.</summary>
    public static void Limit(Period period)
    {
        if (!period.IsFailure && period.Site.Grid.All(connection => connection.Available.Min > 0))
        {
            return;
        }

        foreach (var (name, burnt) in period.Burnt)
        {
            var fuel = period.Site.Fuels[name];
            if (InOutage(fuel) is not { } stock)
            {
                continue;
            }

            var limit = fuel.OnSiteKwh is null
                ? $"the lack of {name} in an outage (available_in_outage)"
                : Invariant($"the {stock:G6} kWh of {name} in on_site_kwh");
            var left = period.Block.Variable(new($"{name}.left", limit), 0, stock);

            // Where the grid is never back, the stock cannot end where it began.
            (Linear, Linear, string)? ends = period.IsNeverConnected ? (stock, 0, limit) : null;
            var before = period.Before(new(StateKind.FuelKwh, "", name), left, stock, Math.Max(stock, 1), ends);
            period.Block.Require(new($"{name}.stock", limit), left + (period.Lengths * burnt) <= before, step =>
                period.IsFailure || period.IsGridOut(step)
            );
        }
    }
}
