using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Checks the loads that leave the plan a choice.</summary>
internal static class DemandAudit
{
    public static void Run(Books books)
    {
        foreach (var (name, node) in books.Site.Nodes)
        {
            if (node.Loads.TryGetValue(Carrier.Either, out var load))
            {
                CheckEither(books, name, books.Schedule.Values(load));
            }

            if (node.Flexibility is { } flexibility)
            {
                new FlexibilityAudit(books, name, node).Run(flexibility);
            }

            foreach (var (fleetName, fleet) in node.Vehicles)
            {
                new FleetAudit(books, name, fleetName, fleet).Run();
            }

            foreach (var zone in node.Zones.Keys)
            {
                new ZoneAudit(books, name, zone).Run();
            }
        }
    }

    /// <summary>Checks and charges what a zone or a fleet does not get, and gives it.</summary>
    public static double[] Unserved(Books books, string node, string part, string carrier, Func<int, double> asked)
    {
        var kw = books.Injection(Element.Unserved, node, part, carrier);
        var isPriced = books.Site.Nodes[node].LostLoadPerKwh.TryGetValue(carrier, out var price);
        books.Checks.FromZeroTo(
            $"the unserved {carrier} of {part} at {node}",
            step => kw[step],
            step => isPriced ? asked(step) : 0,
            isPriced ? "its load" : "what a load without a price may lack"
        );
        var kwh = books.Total(step => kw[step]);
        books.UnservedKwh += kwh;
        books.Charge(CostCategory.LostLoad, price * kwh);
        return kw;
    }

    private static void CheckEither(Books books, string node, double[] asked)
    {
        double[] Flow(string carrier) => books.Injection(Element.Either, node, "", carrier);
        var (electricity, heat, met) = (Flow(Carrier.Electricity), Flow(Carrier.Heat), Flow(Carrier.Either));
        var unserved = books.Injection(Element.Unserved, node, "", Carrier.Either);
        books.Checks.AtLeast($"the electricity for the either load at {node}", step => -electricity[step], 0, "zero");
        books.Checks.AtLeast($"the heat for the either load at {node}", step => -heat[step], 0, "zero");
        books.Checks.Same(
            $"the either load met at {node}",
            step => met[step],
            step => -electricity[step] - heat[step],
            "its electricity and heat come to"
        );
        books.Checks.Same(
            $"the either load met at {node}",
            step => met[step],
            step => asked[step] - unserved[step],
            "the load that is served is"
        );
    }
}
