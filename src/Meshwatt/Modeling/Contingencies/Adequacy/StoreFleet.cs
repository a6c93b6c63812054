using Meshwatt.Modeling.Contingencies.Subproblem;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>
/// An island's stores during one outage, in kWh that they deliver. Those that would last longest at full power discharge first and charge
/// last, which keeps the most power at hand.
/// </summary>
internal sealed class StoreFleet
{
    private readonly FirmStore[] stores;
    private readonly double[] levels;

    /// <summary>Each store moves this many kW, less its rate times a common level, from 0 up to its limit.</summary>
    private readonly (double Kw, double Rate, double Limit)[] offers;

    public StoreFleet(FirmStore[] stores, InitialState initial, int start)
    {
        (this.stores, levels, offers) = (stores, new double[stores.Length], new (double, double, double)[stores.Length]);
        for (var i = 0; i < stores.Length; i++)
        {
            Kwh += levels[i] = stores[i].Sized.InitialKwh(initial, start);
        }
    }

    public double Kwh { get; private set; }

    /// <summary>Gives up to some kW, and tells how many.</summary>
    public double Discharge(double kw, double hours)
    {
        for (var i = 0; i < stores.Length; i++)
        {
            offers[i] = (levels[i] / hours, stores[i].Kw / hours, Math.Min(stores[i].Kw, levels[i] / hours));
        }

        return Move(kw, hours, isCharge: false);
    }

    /// <summary>Takes up to some kW, and tells how many.</summary>
    public double Charge(double kw, double hours)
    {
        for (var i = 0; i < stores.Length; i++)
        {
            var (store, kwhPerKw) = (stores[i], hours * stores[i].RoundTrip);
            offers[i] = (-levels[i] / kwhPerKw, store.Kw / kwhPerKw, Math.Min(store.ChargeKw, (store.FullKwh - levels[i]) / kwhPerKw));
        }

        return Move(kw, hours, isCharge: true);
    }

    private double Move(double kw, double hours, bool isCharge)
    {
        var (level, moved) = (stores.Length == 1 ? 0 : LevelFor(kw), 0.0);
        Kwh = 0;
        for (var i = 0; i < stores.Length; i++)
        {
            var own = stores.Length == 1 ? Math.Min(kw, offers[0].Limit) : KwAt(i, level);
            levels[i] = Math.Clamp(levels[i] + (hours * own * (isCharge ? stores[i].RoundTrip : -1)), 0, stores[i].FullKwh);
            (moved, Kwh) = (moved + own, Kwh + levels[i]);
        }

        return moved;
    }

    private double KwAt(int i, double level) => Math.Clamp(offers[i].Kw - (offers[i].Rate * level), 0, offers[i].Limit);

    /// <summary>The level at which they move some kW together. That is straight between the levels at which one starts or is full.</summary>
    private double LevelFor(double kw)
    {
        var (low, high) = ((Level: double.NegativeInfinity, Kw: 0.0), (Level: double.PositiveInfinity, Kw: 0.0));
        for (var corner = 0; corner < 2 * offers.Length; corner++)
        {
            var offer = offers[corner / 2];
            var level = (offer.Kw - (corner % 2 * offer.Limit)) / offer.Rate;
            if (level <= low.Level || level >= high.Level)
            {
                continue;
            }

            var moved = 0.0;
            for (var i = 0; i < offers.Length; i++)
            {
                moved += KwAt(i, level);
            }

            (low, high) = moved > kw ? ((level, moved), high) : (low, (level, moved));
        }

        return double.IsInfinity(low.Level) || double.IsInfinity(high.Level)
            ? (double.IsInfinity(low.Level) ? low : high).Level
            : low.Level + ((high.Level - low.Level) * (low.Kw - kw) / (low.Kw - high.Kw));
    }
}

/// <summary>A store, with the power that it is sure of both ways.</summary>
internal sealed record FirmStore(SizedSource Sized, double Kw, double ChargeKw)
{
    public double FullKwh { get; } = Sized.FullKwh;

    public double RoundTrip { get; } = Sized.Source.RoundTrip;
}
