using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Demand;

/// <summary>A fleet that must leave with the energy that it needs.</summary>
internal static class Vehicles
{
    public static void Add(Period period, string node, string name, Fleet fleet)
    {
        var links = new PeriodLinks(period);
        var calendar = period.Design.Demand.CalendarOf(links.Stretch, fleet);
        var (part, unserved) = (
            new Component(period, Element.Load, node, DemandTraces.Fleet(name)),
            new Component(period, Element.Unserved, node, DemandTraces.Fleet(name))
        );
        if (fleet.Charging == Charging.AtOnce)
        {
            Linear kw = links.Own(calendar.AtOnceKw);
            part.Inject(Carrier.Electricity, -kw);
            unserved.Inject(Carrier.Electricity, Loads.Dropped(unserved, Carrier.Electricity, kw));
            return;
        }

        var plugged = links.Own(calendar.Plugged);
        var charge = part.Variable("charge", period.Each(step => plugged[step] * fleet.MostChargeKw), $"the chargers of {name} at {node}");
        var feedBack = fleet.FeedBackKw > 0 ? FeedBack(part, fleet, plugged, charge) : 0;

        // What the vehicles lack when they leave counts as load that is asked for, and not served, in that step.
        var missed = Loads.Dropped(
            unserved,
            Carrier.Electricity,
            (Linear)links.Own(calendar.MostMissedKwh) / (fleet.Efficiency * period.Hours)
        );
        var ahead = period.Block.Variable(
            part.Family("ahead", $"need_kwh of {name} at {node}"),
            links.Own(calendar.Ahead.Low),
            links.Own(calendar.Ahead.High)
        );
        double[]? start = calendar.Wraps ? null : [period.Boundary.InitialDemand?[DemandState.AheadKwh(node, name)] ?? 0];
        var before = links.Lagged(part.Family("ahead").Name, ahead, 1, calendar.Ahead, 1, start)[1];
        part.Require(
            "energy_balance",
            ahead
                == before
                    + (period.Hours * ((fleet.Efficiency * (charge + missed)) - (feedBack / fleet.Efficiency)))
                    - links.Own(calendar.DueKwh)
        );
        part.Inject(Carrier.Electricity, feedBack - charge - missed);
        unserved.Inject(Carrier.Electricity, missed);
    }

    /// <summary>Vehicles do not support a site that has lost its grid.</summary>
    private static Linear FeedBack(Component part, Fleet fleet, double[] plugged, Linear charge)
    {
        var period = part.Period;
        var feedBack = part.Variable("feed_back", fleet.MostFeedBackKw * (Linear)plugged * (1 - period.Grid.IsEmergency(part.Node)));
        part.RequireEither("one_way", charge, feedBack);
        part.Record(Quantity.Discharge, feedBack);
        period.CountSupply(feedBack);
        period.Pay(CostCategory.Flexibility, fleet.FeedBackCostPerKwh * feedBack);
        return feedBack;
    }
}
