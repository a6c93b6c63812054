using Meshwatt.Modeling.Contingencies.Subproblem;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>
/// One design of an island without its network, over a run of steps. It finds where power, stored energy or fuel falls short,
/// and the <see cref="ShadowPrices"/> that show it. With one store on one bus, that is all that can fail.
/// </summary>
internal sealed class CopperPlate
{
    private readonly int first;
    private readonly double hours;
    private readonly double shareOfFuel;
    private readonly SizedSource[] stores;

    /// <summary>For each step, the load less all that is given without fuel on site or storage; and the kW that burn such fuel.</summary>
    private readonly double[] netKw;
    private readonly double[] tankKw;

    /// <param name="island">The island.</param>
    /// <param name="sources">Its sources, with their sizes.</param>
    /// <param name="first">The first step of the horizon, from which starts count.</param>
    /// <param name="count">The number of steps.</param>
    /// <param name="lossKw">What is added to the load of each. Its prices then prove less than its deficits.</param>
    public CopperPlate(Island island, SizedSource[] sources, int first, int count, double[]? lossKw = null)
    {
        (Island, this.first, hours, shareOfFuel) = (island, first, island.Timeline.StepHours, Island.ShareOfFuel(sources));
        stores = Array.FindAll(sources, each => each.Source.Store is not null && each.Kw > 0);
        (netKw, tankKw) = (new double[count], new double[count]);
        var others = Array.FindAll(sources, each => each.Source.Store is null && each.Kw > 0);
        for (var i = 0; i < count; i++)
        {
            var step = (first + i) % island.Timeline.Steps;
            netKw[i] = island.NetKw(step) + (lossKw?[i] ?? 0);
            foreach (var (source, kw, _) in others)
            {
                var most = kw * source.PerKw(step);
                netKw[i] -= source.Tank is null ? most : 0;
                tankKw[i] += source.Tank is null ? 0 : most;
            }
        }
    }

    private Island Island { get; }

    /// <summary>The step that lacks most power, of some in a row; null where none lacks any.</summary>
    public Deficit? OfPower(int from, int count)
    {
        var (worst, mostKw) = (from, 0.0);
        for (var i = from; i < from + count; i++)
        {
            var lackingKw = netKw[i] - tankKw[i];
            foreach (var store in stores)
            {
                lackingKw -= store.Kw * store.Source.PerKw((first + i) % Island.Timeline.Steps);
            }

            (worst, mostKw) = lackingKw > mostKw ? (i, lackingKw) : (worst, mostKw);
        }

        return mostKw > 0 ? new(hours * mostKw, ShadowPrices.OfPower(Island, first + worst), FromStart: false) : null;
    }

    /// <summary>The largest lack of stored energy in an outage; null where there is none.</summary>
    public Deficit? OfStorage(int start, int steps, InitialState initial) =>
        Pools(start, initial).Where(pool => pool.Kw > 0).Select(pool => OfStorage(start, steps, pool)).MaxBy(deficit => deficit?.Kwh);

    /// <summary>The largest lack of fuel in an outage; null where there is none.</summary>
    public Deficit? OfFuel(int start, int steps, InitialState initial) =>
        Island.Tanks.Count > 0 ? Pools(start, initial).Select(pool => OfFuel(start, steps, pool)).MaxBy(deficit => deficit?.Kwh) : null;

    /// <summary>
    /// All stores as one, and then without those that last longest, which count as firm. Those are limited by their power, and the
    /// others by their energy.
    /// </summary>
    private IEnumerable<Pool> Pools(int start, InitialState initial)
    {
        var pool = new Pool(0, 0, 0, 0, stores.Length == 0 ? 1 : stores.Max(store => store.Source.RoundTrip), stores.Sum(MostKw));
        if (stores.Length == 0)
        {
            yield return pool;
        }

        var charged = stores.Select(store => (Store: store, Kwh: store.InitialKwh(initial, start)));
        foreach (var (store, kwh) in charged.OrderBy(each => each.Kwh / each.Store.Kw))
        {
            var kw = MostKw(store);
            yield return pool = pool with
            {
                Kw = pool.Kw + kw,
                ChargeKw = pool.ChargeKw + (store.Source.ChargePerKw * kw),
                InitialKwh = pool.InitialKwh + kwh,
                FullKwh = pool.FullKwh + store.FullKwh,
                FirmKw = pool.FirmKw - kw,
            };
        }

        static double MostKw(SizedSource store) => store.Kw * store.Source.Asset.Technology.Available.Max;
    }

    /// <summary>With every generator at full output, the store is run down from its start, or from when it was last full.</summary>
    private Deficit? OfStorage(int start, int steps, Pool pool)
    {
        double LackingKw(int i) => netKw[i] - tankKw[i] - pool.FirmKw;
        var (level, since, lowest, from, to) = (pool.InitialKwh, start, 0.0, 0, 0);
        for (var i = start; i < start + steps; i++)
        {
            var kw = LackingKw(i);
            level -= hours * (kw > 0 ? kw : pool.RoundTrip * Math.Max(kw, -pool.ChargeKw));
            (level, since) = level > pool.FullKwh ? (pool.FullKwh, i + 1) : (level, since);
            (lowest, from, to) = level < lowest ? (level, since, i + 1) : (lowest, from, to);
        }

        if (lowest == 0)
        {
            return null;
        }

        double Price(int i) =>
            LackingKw(i) > 0 ? 1
            : LackingKw(i) > -pool.ChargeKw ? pool.RoundTrip
            : 0;
        double[] energy = [.. Enumerable.Range(from, to - from).Select(Price)];
        return new(-lowest, new(Island, first + from, energy, [.. energy.Select(_ => 1.0)], 0), from == start);
    }

    /// <summary>
    /// A stored kWh is worth nothing, or the fuel that it saves, or the fuel that it takes to store one. The best sequence of those three
    /// is a longest path, which dynamic programming finds.
    /// </summary>
    private Deficit? OfFuel(int start, int steps, Pool pool)
    {
        var fuel = pool.RoundTrip;
        double[] worths = [0, fuel, 1];
        double[] prices = [0, fuel * fuel, fuel, 1];
        (double Gain, double Price) Best(int i, double worth)
        {
            var best = (Gain: double.NegativeInfinity, Price: 0.0);
            foreach (var price in prices)
            {
                var traded = Math.Max(0, Math.Max(pool.Kw * (price - worth), pool.ChargeKw * ((pool.RoundTrip * worth) - price)));
                var gain = hours * ((price * (netKw[i] - pool.FirmKw)) - (tankKw[i] * Math.Max(0, price - fuel)) - traded);
                best = gain > best.Gain ? (gain, price) : best;
            }

            return best;
        }

        var totals = Array.ConvertAll(worths, worth => -worth * pool.InitialKwh);
        var (next, before) = (new double[worths.Length], new byte[steps, worths.Length]);
        for (var i = 0; i < steps; i++)
        {
            for (var to = 0; to < worths.Length; to++)
            {
                next[to] = double.NegativeInfinity;
                for (byte from = 0; from < worths.Length; from++)
                {
                    var total = totals[from] - (pool.FullKwh * Math.Max(0, worths[to] - worths[from]));
                    (next[to], before[i, to]) = total > next[to] ? (total, from) : (next[to], before[i, to]);
                }

                next[to] += Best(start + i, worths[to]).Gain;
            }

            (totals, next) = (next, totals);
        }

        var lacking = totals.Max() - (fuel * shareOfFuel * Island.TankKwh);
        if (lacking <= 0)
        {
            return null;
        }

        var (energy, stored) = (new double[steps], new double[steps]);
        for (var (i, state) = (steps - 1, Array.IndexOf(totals, totals.Max())); i >= 0; state = before[i--, state])
        {
            (energy[i], stored[i]) = (Best(start + i, worths[state]).Price, worths[state]);
        }

        // The dearest price is raised to that of a shed kWh.
        var dearest = Math.Max(fuel, Math.Max(energy.Max(), stored.Max()));
        double[] Scaled(double[] each) => Array.ConvertAll(each, price => price / dearest);
        var found = new ShadowPrices(Island, first + start, Scaled(energy), Scaled(stored), fuel / dearest)
        {
            IsFuelByUnit = shareOfFuel < 1,
        };
        return new(lacking / dearest, found, FromStart: true);
    }

    /// <summary>Stores as one, in kWh that they deliver, and the power of those that are left out.</summary>
    private readonly record struct Pool(double Kw, double ChargeKw, double InitialKwh, double FullKwh, double RoundTrip, double FirmKw);
}

/// <summary>What an island must shed at least.</summary>
/// <param name="Kwh">The amount.</param>
/// <param name="Prices">The prices that prove it.</param>
/// <param name="FromStart">Whether they begin with the outage. If not, stores count as full.</param>
internal sealed record Deficit(double Kwh, ShadowPrices Prices, bool FromStart);
