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
        Kw = new double[stores.Length];
        for (var i = 0; i < stores.Length; i++)
        {
            Kwh += levels[i] = stores[i].Sized.InitialKwh(initial, start);
        }
    }

    public double Kwh { get; private set; }

    /// <summary>What each store gives in the step that was last shared out; negative where it charges.</summary>
    public double[] Kw { get; }

    /// <summary>Gives up to some kW or, if they are negative, takes them. Tells how many.</summary>
    public double Run(double kw, double hours)
    {
        var moved = Share(kw, hours);
        Advance(hours);
        return moved;
    }

    /// <summary>Shares out such a step, and does not yet run it.</summary>
    public double Share(double kw, double hours)
    {
        for (var i = 0; i < stores.Length; i++)
        {
            var (store, kwhPerKw) = (stores[i], hours * stores[i].RoundTrip);
            offers[i] =
                kw >= 0
                    ? (levels[i] / hours, store.Kw / hours, Math.Min(store.Kw, levels[i] / hours))
                    : (-levels[i] / kwhPerKw, store.Kw / kwhPerKw, Math.Min(store.ChargeKw, (store.FullKwh - levels[i]) / kwhPerKw));
        }

        var (level, moved) = (stores.Length == 1 ? 0 : LevelFor(Math.Abs(kw)), 0.0);
        for (var i = 0; i < stores.Length; i++)
        {
            var own = stores.Length == 1 ? Math.Min(Math.Abs(kw), offers[0].Limit) : KwAt(i, level);
            moved += Kw[i] = kw >= 0 ? own : -own;
        }

        return moved;
    }

    /// <summary>Runs the step that was last shared out.</summary>
    public void Advance(double hours)
    {
        Kwh = 0;
        for (var i = 0; i < stores.Length; i++)
        {
            var drawnKwh = hours * Kw[i] * (Kw[i] < 0 ? stores[i].RoundTrip : 1);
            Kwh += levels[i] = Math.Clamp(levels[i] - drawnKwh, 0, stores[i].FullKwh);
        }
    }

    private double KwAt(int i, double level) => Math.Clamp(offers[i].Kw - (offers[i].Rate * level), 0, offers[i].Limit);

    /// <summary>The level at which they move some kW together. That is linear between those at which one starts or is full.</summary>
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
