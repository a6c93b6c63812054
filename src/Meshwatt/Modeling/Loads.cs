using Meshwatt.Domain;
using Meshwatt.Modeling.Demand;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>What the nodes ask for, and the part of it that may go unserved.</summary>
internal static class Loads
{
    public static void Add(Period period)
    {
        period.Feeders?.AddLoads();
        foreach (var (name, node) in period.Site.Nodes)
        {
            var isKept = period.Keeps(name);
            if (!isKept && node.Loads.Count == (node.Loads.ContainsKey(Carrier.Electricity) ? 1 : 0))
            {
                continue;
            }

            var (load, unserved) = (new Component(period, Element.Load, name, ""), new Component(period, Element.Unserved, name, ""));
            foreach (var (carrier, series) in node.Loads.Where(each => isKept || each.Key != Carrier.Electricity))
            {
                Linear kw = period.Values(series);
                var dropped = Dropped(unserved, carrier, kw);
                Serve(load, unserved, node, carrier, kw, dropped);
                if (carrier == Carrier.Electricity && node.Flexibility is { } flexibility)
                {
                    new FlexibleLoad(period, name, node).Add(flexibility, dropped);
                }
            }

            foreach (var (fleetName, fleet) in node.Vehicles)
            {
                Vehicles.Add(period, name, fleetName, fleet);
            }

            if (node.Zones.Count > 0)
            {
                new Zones(period, name).Add();
            }
        }
    }

    public static double KvarPerKw(Node node) => Math.Tan(Math.Acos(node.PowerFactor));

    /// <summary>No less than the electricity that a node's loads can take in each step.</summary>
    public static Linear MostElectric(Period period, string name)
    {
        var node = period.Site.Nodes[name];
        Linear Asked(string carrier) =>
            period.Values(node.Loads.GetValueOrDefault(carrier) ?? 0)
            * (period.IsFailure ? period.Values(node.CriticalShare(carrier)) : (Linear)1);
        var (plain, either) = (Asked(Carrier.Electricity), Asked(Carrier.Either));
        if (period.IsFailure)
        {
            return plain + either;
        }

        // A day has 25 hours at most, and all that moves in it could land in one step.
        var moved = node.Flexibility?.Shift is { } shift
            ? Math.Min(
                shift.MaxAddedKw ?? double.PositiveInfinity,
                shift.Share.Max * (node.Loads.GetValueOrDefault(Carrier.Electricity)?.Max ?? 0) * 25 / period.Hours
            )
            : 0;
        return plain + either + moved + node.Vehicles.Values.Sum(fleet => fleet.MostChargeKw);
    }

    /// <summary>The part of a load that goes unserved, at its node's price; 0 where it must be met.</summary>
    public static Linear Dropped(Component unserved, string carrier, Linear kw)
    {
        var (period, settings) = (unserved.Period, unserved.Period.Design.Settings);
        var isPriced = period.Site.Nodes[unserved.Node].LostLoadPerKwh.TryGetValue(carrier, out var price) && !settings.Zones.SeeksWaysBack;
        if (!isPriced && settings.Penalties.UnservedKwh is null)
        {
            return 0;
        }

        var dropped = unserved.Variable(carrier, kw);
        period.Pay(CostCategory.LostLoad, price * dropped);
        period.Block.Minimise(isPriced ? 0 : settings.Penalties.UnservedKwh!.Value * period.WeightedHours * dropped);
        return dropped;
    }

    /// <summary>Takes a load from its node's balances, less the part that is dropped.</summary>
    public static void Serve(Component load, Component unserved, Node node, string carrier, Linear kw, Linear dropped)
    {
        load.Inject(carrier, -kw);
        unserved.Inject(carrier, dropped);
        if (carrier == Carrier.Electricity)
        {
            var kvarPerKw = KvarPerKw(node);
            load.InjectReactive(-kvarPerKw * kw);
            unserved.InjectReactive(kvarPerKw * dropped);
        }
        else if (carrier == Carrier.Either)
        {
            MeetWithEither(new(load.Period, Element.Either, load.Node, ""));
        }
    }

    private static void MeetWithEither(Component choice)
    {
        var parts = Carrier.MeetEither.Select(carrier => (Carrier: carrier, Kw: choice.Variable(carrier))).ToList();
        parts.ForEach(part => choice.Inject(part.Carrier, -part.Kw));
        choice.Inject(Carrier.Either, Linear.Sum(parts.Select(part => part.Kw)));
    }
}
