using Meshwatt.Cases;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>What the nodes ask for, and the part of it that may go unserved.</summary>
internal static class Loads
{
    public static void Add(Period period)
    {
        foreach (var (name, node) in period.Site.Nodes)
        {
            var (load, unserved) = (new Component(period, Element.Load, name, ""), new Component(period, Element.Unserved, name, ""));
            foreach (var (carrier, series) in node.Loads)
            {
                Linear kw = period.Values(series);
                Serve(load, unserved, node, carrier, kw, Dropped(unserved, node, carrier, kw));
            }
        }
    }

    /// <summary>Takes a load from its node's balances, less the part that is dropped.</summary>
    public static void Serve(Component load, Component unserved, Node node, string carrier, Linear kw, Linear dropped)
    {
        load.Inject(carrier, -kw);
        unserved.Inject(carrier, dropped);
        if (carrier == Carrier.Electricity)
        {
            var kvarPerKw = Math.Tan(Math.Acos(node.PowerFactor));
            load.InjectReactive(-kvarPerKw * kw);
            unserved.InjectReactive(kvarPerKw * dropped);
        }
        else if (carrier == Carrier.Either)
        {
            MeetWithEither(new(load.Period, Element.Either, load.Node, ""), kw - dropped);
        }
    }

    private static void MeetWithEither(Component choice, Linear kw)
    {
        var (electricity, heat) = (choice.Variable(Carrier.Electricity), choice.Variable(Carrier.Heat));
        choice.Inject(Carrier.Electricity, -electricity);
        choice.Inject(Carrier.Heat, -heat);
        choice.Inject(Carrier.Either, kw);
        choice.Require("met", electricity + heat == kw);
    }

    private static Linear Dropped(Component unserved, Node node, string carrier, Linear kw)
    {
        var period = unserved.Period;
        var isPriced = node.LostLoadPerKwh.TryGetValue(carrier, out var price);
        if (!isPriced && period.Design.Settings.ShortfallPenalty is null)
        {
            return 0;
        }

        var dropped = unserved.Variable(carrier, kw);
        period.Pay(CostCategory.LostLoad, price * dropped);
        period.Block.Minimise(isPriced ? 0 : period.Design.Settings.ShortfallPenalty!.Value * period.WeightedHours * dropped);
        return dropped;
    }
}
