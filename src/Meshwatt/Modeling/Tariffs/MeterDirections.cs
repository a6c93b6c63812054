using Meshwatt.Domain;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Tariffs;

/// <summary>
/// Tells the search in which steps a meter would gain by buying and selling at once, and what it really has to sell there.
/// </summary>
internal sealed class MeterDirections
{
    private readonly List<Action> pending = [];

    /// <summary>
    /// What the whole site gives beyond what it takes, without one connection. Branches only lose power, so that connection can export no
    /// more. Null where one <see cref="MayGainPower"/>.
    /// </summary>
    public static Linear? SurplusBehind(GridLink link)
    {
        if (MayGainPower(link.Period.Design))
        {
            return null;
        }

        var injections = link.Period.Traces.Where(trace =>
            trace.Key is { Element: not Element.Branch, Quantity: Quantity.Injection, Carrier: Carrier.Electricity }
        );
        return Linear.Sum(injections.Select(trace => trace.Value)) - (link.Import - link.Export);
    }

    /// <summary>Whether some branch gains power, as the equivalent circuit of a transformer may.</summary>
    public static bool MayGainPower(Design design) => design.Circuit.Branches.Any(branch => branch.R < 0 || branch.EndShunt.Real < 0);

    /// <summary>In each step, whether any meter that has a node behind it would gain by buying and selling at once.</summary>
    public static bool[] PaysBothWaysAt(Period period, string node)
    {
        var site = period.Site;
        var tariffs = site.Grid.Select(grid => grid.Tariff).Append(site.Nodes[node].Tariff).OfType<string>();
        var each = tariffs.Select(name => PaysBothWays(period, site.Tariffs[name])).ToList();
        return [.. Enumerable.Range(0, period.Steps).Select(step => each.Exists(pays => pays[step]))];
    }

    /// <summary>Takes a meter's period. The <paramref name="surplus"/> is asked for once the period has all its parts.</summary>
    public void Add(Component place, Tariff tariff, Linear import, Linear export, Func<Linear?> surplus) =>
        pending.Add(() =>
        {
            if (!export.IsZero && PaysBothWays(place.Period, tariff) is var pays && pays.Contains(true) && surplus() is { } known)
            {
                place.Period.Block.MarkNetFlow(place.Family("direction"), import, export, known, step => pays[step]);
            }
        });

    public void Mark() => pending.ForEach(mark => mark());

    private static bool[] PaysBothWays(Period period, Tariff tariff)
    {
        if (tariff is not { Export: { } rates, SellAll: false, NetMetering: null })
        {
            return new bool[period.Steps];
        }

        var cheapest = period.Values(tariff.Energy.HasTiers ? tariff.Energy.Range.Min : tariff.Energy.PerKwh);
        return [.. period.Values(rates.PerKwh).Zip(cheapest, (earned, price) => earned > (1 + tariff.TaxShare) * price)];
    }
}
