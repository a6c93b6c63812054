using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>
/// Prices for consecutive steps of an island's outage, where a shed kWh costs 1. By weak duality the outage sheds at least what its
/// load is worth at these prices, less the most that each source could earn at them. That holds for any prices from 0 to 1 and every
/// design, so a search for good ones cannot make a cut invalid. Losses, leaks, slow starts and the network's limits only shed more.
/// </summary>
/// <param name="Island">The island.</param>
/// <param name="First">The first step of the horizon that has a price.</param>
/// <param name="Energy">Of a kWh at the island's buses, in each step.</param>
/// <param name="Stored">Of a kWh that a store could deliver, in each step.</param>
/// <param name="Fuel">Of a kWh that the fuel on site could make.</param>
internal sealed record ShadowPrices(Island Island, int First, double[] Energy, double[] Stored, double Fuel)
{
    /// <summary>Whether the fuel counts once for each of the island's <see cref="Island.TankFedUnits"/>, and not once in all.</summary>
    public bool IsFuelByUnit { get; init; }

    /// <summary>Where and when they hold. Two for the same are nearly the same.</summary>
    public (Island Island, int First, int Count) Span => (Island, First, Energy.Length);

    /// <summary>The prices that ask only for enough power in one step.</summary>
    public static ShadowPrices OfPower(Island island, int step) => new(island, step, [1], [0], 0);

    /// <summary>What the island's load is worth.</summary>
    public double Demand()
    {
        var worth = 0.0;
        for (var i = 0; i < Energy.Length; i++)
        {
            worth += Energy[i] * Island.NetKw(StepAt(i));
        }

        return Island.Timeline.StepHours * worth;
    }

    /// <summary>The most that a kW of a source earns, if nothing but its fuel limits its energy.</summary>
    private double EarnedPerKw(Source source)
    {
        var cost = source.Tank is { } tank ? Fuel * Island.Tanks.First(best => best.Fuel == tank.Fuel).Efficiency / tank.Efficiency : 0;
        var earned = 0.0;
        for (var i = 0; i < Energy.Length; i++)
        {
            earned += Math.Max(0, Energy[i] - cost) * source.PerKw(StepAt(i));
        }

        return Island.Timeline.StepHours * earned;
    }

    /// <summary>The most that a store earns from each kW and kWh of its size, beside the worth of its initial charge.</summary>
    public (double PerKw, double PerKwh) EarnedByStore(Source store)
    {
        var (trade, rise, roundTrip, chargePerKw) = (0.0, 0.0, store.RoundTrip, store.ChargePerKw);
        for (var i = 0; i < Energy.Length; i++)
        {
            var (discharging, charging) = (Energy[i] - Stored[i], chargePerKw * ((roundTrip * Stored[i]) - Energy[i]));
            trade += Math.Max(0, Math.Max(discharging, charging)) * store.PerKw(StepAt(i));
            rise += i > 0 ? Math.Max(0, Stored[i] - Stored[i - 1]) : 0;
        }

        return (Island.Timeline.StepHours * trade, rise * store.FullPerKwh);
    }

    /// <summary>The most that the fuel and the sources earn, in the design and its state.</summary>
    /// <param name="initialKwh">What a store can deliver from the first step.</param>
    /// <param name="isLess">Where it is given, a store counts as firm if this finds what it then earns to be less.</param>
    public Linear Supply(Func<Source, Linear> initialKwh, Func<Linear, Linear, bool>? isLess = null)
    {
        Linear Earned(Source source)
        {
            var asFirm = Cleaned(EarnedPerKw(source)) * source.Kw;
            if (source.Store is null)
            {
                return asFirm;
            }

            var (perKw, perKwh) = EarnedByStore(source);
            var asStore = (Cleaned(perKw) * source.Kw) + (Cleaned(perKwh) * source.Kwh) + (Stored[0] * initialKwh(source));
            return isLess?.Invoke(asFirm, asStore) == true ? asFirm : asStore;
        }

        return (Fuel * Island.TankKwh * (IsFuelByUnit ? Island.TankFedUnits! : 1)) + Linear.Sum(Island.Sources.Select(Earned));
    }

    /// <summary>What only rounding keeps above 0 would be a badly scaled coefficient.</summary>
    private static double Cleaned(double earned) => earned < 1e-12 ? 0 : earned;

    private int StepAt(int i) => (First + i) % Island.Timeline.Steps;
}
